#include "program.hpp"

int main(int argc, char** argv) { return pincer::cli::run(argc, argv); }
