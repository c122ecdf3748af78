// Reads the last problem of a file, by its name.
#include "pincer/read.hpp"
#include "well_formed.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  pincer::fuzz::require_problem_or_refusal([=] {
    const pincer::ProblemFile file({data, size});
    const std::vector<std::string> names = file.names();
    return file.problem(names.empty() ? "none" : names.back());
  });
  return 0;
}
