// pave() and image() for options that are written in braces.
#include "pincer/sets.hpp"

namespace pincer {
namespace {

SearchOptions search_options_of(const VolumeOptions& options) {
  // This does not compile unless it names every member of both.
  const auto& [rel, abs, timeout, max_boxes, threads, eq_tol, max_memory, cancelled, progress, peers, exact_eq_tol,
               statistics, checkpoint, checkpoint_interval] = options;
  return {rel,       abs,      timeout, max_boxes,    threads,    eq_tol,     max_memory,
          cancelled, progress, peers,   exact_eq_tol, statistics, checkpoint, checkpoint_interval};
}

}  // namespace

Paving pave(const Problem& problem, const VolumeOptions& options) { return pave(problem, search_options_of(options)); }

Paving image(const Problem& problem, const VolumeOptions& options) {
  return image(problem, search_options_of(options));
}

Paving image(std::span<const Function> functions, const Box& box, const VolumeOptions& options) {
  return image(functions, box, search_options_of(options));
}

}  // namespace pincer
