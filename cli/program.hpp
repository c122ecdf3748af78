// The whole command line but main(), so that another program can run the same commands in its own way.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "invocation.hpp"

namespace pincer::cli {

enum ExitStatus { finished = 0, failed = 1, bad_input = 2, stopped_short = 3, refuted = 4 };

struct Program {
  std::string_view name = "pincer";
  /// The commands that it offers, if not all.
  std::vector<std::string_view> commands{};
  /// Prints nothing and writes no plot, as befits all but one of several processes.
  bool silent = false;
  /// Has the last word on the options of the search.
  std::function<void(SearchOptions&)> adjust{};
  FileOpener open = ProblemFile::open;
};

ExitStatus run(int argc, const char* const* argv, const Program& program = {});

}  // namespace pincer::cli
