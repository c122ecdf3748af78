// What the bindings of all searches share.
#pragma once

#include <optional>

#include "interpreter.hpp"
#include "pincer/plot.hpp"
#include "pincer/solve.hpp"

namespace pincer::python {

using Options = const SearchOptions&;

/// Runs a search so that Ctrl-C ends it.
template <class Search>
auto interruptible(SearchOptions options, Search search, bool releases_gil = true) {
  Signals signals;
  options.cancelled = [&signals] { return signals.have_raised(); };
  std::optional<decltype(search(options))> result;
  const std::function<void()> job = [&] { result = search(options); };
  try {
    releases_gil ? without_gil(job) : job();
  } catch (const Error&) {
    signals.rethrow();
    throw;
  }
  signals.rethrow();
  return std::move(*result);
}

struct Picture {
  std::function<std::string(const Captions&)> draw;
};

template <class... Parts>
Picture picture_of(Parts... parts) {
  return {[... parts = std::move(parts)](const Captions& captions) { return plot(parts..., captions); }};
}

py::list fields_of_obstacles(const std::vector<Obstacle>& obstacles);
py::tuple fields_of_solutions(const Problem& problem, const Solutions& x);

}  // namespace pincer::python
