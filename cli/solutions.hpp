// The output that `solve` and `verify` share.
#pragma once

#include "invocation.hpp"
#include "pincer/solve.hpp"

namespace pincer::cli {

/// Adds "status" and "solutions" to the JSON, and a line for each solution to the text.
void write_solutions(Invocation& call, const Problem& problem, const Solutions& result, bool with_nature);

}  // namespace pincer::cli
