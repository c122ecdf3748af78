// What passes between a running search and the person at the terminal.
#pragma once

#include "pincer/search.hpp"

namespace pincer::cli {

/// From now on Ctrl-C or SIGTERM only makes interrupted() true. Another, a second or more later, ends the program.
void catch_interrupts();
bool interrupted();

/// One line on standard error, if that is a terminal and the search is long. It is erased at the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  static bool is_visible();
  void show(const Progress& progress);

 private:
  bool is_shown_ = false;
};

}  // namespace pincer::cli
