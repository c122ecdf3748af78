#pragma once

#include <cstdint>
#include <optional>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"
#include "pincer/obstacle.hpp"
#include "pincer/plan.hpp"
#include "pincer/problem.hpp"
#include "pincer/record.hpp"
#include "pincer/search.hpp"

namespace pincer {

/// What branch and bound proves about the range of a function. `inner` is given when the function is proved continuous
/// along a feasible path between the two witnesses, or points near them; `continuous` speaks of the whole box.
struct Range : Estimate {
  /// converged, stalled or limit; or empty, if the function has no value at any point that meets the constraints.
  Status status = Status::limit;
  /// Tiny boxes, mostly points. Each holds a feasible point, at which the value is at most min.hi() or at least
  /// max.lo().
  std::optional<Box> min_witness{}, max_witness{};
  std::uint64_t boxes = 0;  ///< How many were examined.
  double seconds = 0;
  std::vector<Obstacle> obstacles{};  ///< If it has stalled.
};

/// Narrows the enclosures of the infimum and the supremum of f over the box until both meet the tolerances.
Range range(const Function& f, const Box& box, const SearchOptions& options = {}, SearchRecord* record = nullptr);

/// The same for the one formula of a problem, over the points that meet its constraints. Throws Error if it has
/// another number of formulas.
Range range(const Problem& problem, const SearchOptions& options = {}, SearchRecord* record = nullptr);

}  // namespace pincer
