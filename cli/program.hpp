// The whole command line but main(), so that another program can run the same commands in its own way.
#pragma once

#include <functional>
#include <string_view>

#include "invocation.hpp"

namespace pincer::cli {

struct Program {
  std::string_view name = "pincer";
  /// Prints nothing and writes no plot, as befits all but one of several processes.
  bool silent = false;
  /// Has the last word on the options of the search.
  std::function<void(SearchOptions&)> adjust{};
};

/// Returns the exit status: 0 finished, 1 failed, 2 bad input, 3 stopped short.
int run(int argc, const char* const* argv, const Program& program = {});

}  // namespace pincer::cli
