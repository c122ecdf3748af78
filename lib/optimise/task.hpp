// One minimisation: what every search for an end of a range comes down to.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "expression/graph.hpp"
#include "search/driver.hpp"

namespace pincer::detail::optimise {

/// What a constraint asks of its function.
struct Condition {
  Interval target;         ///< [-inf, 0] for an inequality, [-eq_tol, eq_tol] for an equality.
  bool is_strict = false;  ///< The upper end is left out.

  bool is_equality() const { return std::isfinite(target.lo()); }
  bool is_exact_equality() const { return target.lo() == target.hi(); }
  /// The end for which multiplier·(value - end) <= 0 wherever it holds.
  double end_for(double multiplier) const { return multiplier > 0 ? target.hi() : target.lo(); }
  /// Whether an equality allows less than the blur of its value at a point, so that evaluation cannot prove it.
  bool needs_exact_solution(Interval value) const {
    return is_equality() && 2 * (value.hi() - value.lo()) >= target.hi();
  }
  /// Whether all of these values meet it, of which there must be some.
  bool holds_for_all(Interval values) const {
    return target.lo() <= values.lo() && (is_strict ? values.hi() < target.hi() : values.hi() <= target.hi());
  }
  bool fails_for_all(Interval values) const {
    return values.hi() < target.lo() || (is_strict ? values.lo() >= target.hi() : values.lo() > target.hi());
  }
};

/// Minimise output 0 of the graph, where output k + 1 meets condition k.
struct Task {
  Graph graph;
  std::vector<Bounds> bounds;
  std::vector<Condition> conditions{};

  std::size_t arity() const { return bounds.size(); }
  bool has_equalities() const {
    return std::any_of(conditions.begin(), conditions.end(), [](const Condition& one) { return one.is_equality(); });
  }
  Box outer_box() const {
    Box box;
    for (const Bounds& range : bounds) box.push_back(range.outer());
    return box;
  }
};

/// A tiny box that holds a feasible point, at which the objective has a value in `value`.
struct Witness {
  Box box;
  Interval value;
};

struct Tolerance {
  double rel = 0, abs = 0;

  bool allows(Interval enclosure) const { return is_narrow(enclosure, {.rel = rel, .abs = abs}); }
  /// The width allowed to an enclosure of about this number.
  double near(double value) const { return std::isfinite(value) ? std::max(abs, rel * std::abs(value)) : abs; }
};

}  // namespace pincer::detail::optimise
