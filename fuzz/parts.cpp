// A parts list, or a file of statements. Each input is read as a table if a row names the columns.
#include "pincer/read.hpp"
#include "well_formed.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  pincer::fuzz::require_problem_or_refusal([=] { return pincer::ProblemFile({data, size}).problem(); });
  return 0;
}
