#include "terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "text.hpp"

namespace pincer::cli {
namespace {

constexpr const char* erase_line = "\r\033[K";

std::atomic<long> first_interrupt_ms{-1};

// `timeout` and process launchers may deliver one Ctrl-C twice, so only a later one counts as the second.
void on_interrupt(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  long first = -1;
  if (first_interrupt_ms.compare_exchange_strong(first, ms) || ms - first < 1000) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

bool interrupted() { return first_interrupt_ms >= 0; }

bool ProgressLine::is_visible() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void ProgressLine::show(const Progress& progress) {
  if (progress.seconds < 0.5) return;
  std::string line = fmt::format("{:.1f} s, {}, {}", progress.seconds, count_text(progress.boxes, "box", "boxes"),
                                 count_text(progress.open, "open", "open"));
  if (!progress.quantity.empty()) line += fmt::format(", {} in {}", progress.quantity, outer_text(progress.enclosure));
  winsize window{};
  const bool has_width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  std::fprintf(stderr, "%s%.*s", erase_line, has_width ? window.ws_col - 1 : 79, line.c_str());
  is_shown_ = true;
}

ProgressLine::~ProgressLine() {
  if (is_shown_) std::fputs(erase_line, stderr);
}

}  // namespace pincer::cli
