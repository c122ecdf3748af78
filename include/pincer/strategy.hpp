// The searches of minimize() and solve(), with parts of your own. See docs/search.md.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "pincer/contractor.hpp"
#include "pincer/minimize.hpp"
#include "pincer/solve.hpp"

namespace pincer {

/// The parts of a search that can be replaced. Those left out are pincer's own.
struct Strategy {
  std::optional<Contractor> contractor{};
  /// Chooses the cut of a box that was contracted; nothing gives the box up, and the answer then counts it as it is.
  /// It may be called from several threads at once.
  std::function<std::optional<Split>(const Subproblem&)> brancher{};
  /// Asked on the calling thread before each round. True ends the search, as the tolerances do.
  std::function<bool(const Progress&)> stop{};

  // The rest is for branch_and_bound() alone.

  /// Only points at which the objective is at most this are sought.
  double cutoff = std::numeric_limits<double>::infinity();
  /// Without local search, the incumbent comes from the guesses of the contractor, or else from midpoints.
  bool local_search = true;
  /// Called on the calling thread with each better point that is proved feasible, and an enclosure of its value.
  std::function<void(const Box& point, Interval value)> on_incumbent{};
};

struct BranchAndBoundResult : Optimum {
  /// The boxes that were not discarded, the lowest first. Unless `point` is optimal, or nothing is as low as the
  /// cutoff, one of them holds a global minimiser.
  std::vector<Subproblem> open{};
};

/// The search of minimize() on the problem as it is given, which is not split into independent parts. The status is
/// `converged` also if the stopping rule ends it, and `complete` if no feasible point is as low as the cutoff.
BranchAndBoundResult branch_and_bound(const Problem& problem, const Strategy& strategy = {},
                                      const SearchOptions& options = {});

/// The search of solve(). Boxes that are still open at a limit, or when the stopping rule ends it, are among the
/// undecided solutions, and the status is `limit`. The boxes that the strategy sees have a further side for each
/// parameter. Throws Error for a contractor that keeps only one minimiser.
Solutions branch_and_prune(const Problem& problem, const Strategy& strategy = {}, const SearchOptions& options = {});

}  // namespace pincer
