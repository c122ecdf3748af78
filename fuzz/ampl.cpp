// An .nl file, text or binary. Some get names for their rows, and some a statement beside them.
#include "pincer/read.hpp"
#include "well_formed.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  pincer::fuzz::require_problem_or_refusal([=] {
    pincer::Input input{.files = {pincer::ProblemFile({data, size}, "model.nl", "", size % 2 == 0 ? "a\nb\nc" : "")}};
    if (size % 3 == 0) input.statements = {"v0 in [0, 2]"};
    return read_input(input).problem;
  });
  return 0;
}
