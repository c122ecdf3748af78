#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"
#include "pincer/obstacle.hpp"
#include "pincer/problem.hpp"
#include "pincer/record.hpp"
#include "pincer/search.hpp"

namespace pincer {

/// What branch and bound proves about a global optimum. A point is feasible if it lies within the variables' bounds,
/// meets the constraints, and gives the formula a value. With parameters, all of this holds for each of their values.
struct Optimum {
  Status status = Status::limit;  ///< converged, infeasible, stalled or limit.
  /// Encloses the infimum or supremum over the feasible points; empty if there is proved to be none.
  Interval value = Interval::entire();
  /// A tiny box, mostly a point, that holds a feasible point at which the formula's value lies in `value`.
  std::optional<Box> point{};
  std::uint64_t boxes = 0;  ///< How many were examined.
  double seconds = 0;
  std::vector<Obstacle> obstacles{};  ///< If it has stalled.
};

/// The least value of the one formula of a problem. `start`, if given, is a guess of where it is reached, with one
/// number for each variable; it may save time, and the answer is global all the same. Throws Error if the problem has
/// another number of formulas.
Optimum minimize(const Problem& problem, const SearchOptions& options = {}, std::span<const double> start = {},
                 SearchRecord* record = nullptr);
Optimum maximize(const Problem& problem, const SearchOptions& options = {}, std::span<const double> start = {},
                 SearchRecord* record = nullptr);

Optimum minimize(const Function& f, const Box& box, const SearchOptions& options = {});
Optimum maximize(const Function& f, const Box& box, const SearchOptions& options = {});

}  // namespace pincer
