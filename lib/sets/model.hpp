// A problem as pave() and image() use it.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "pincer/problem.hpp"
#include "plan/batch.hpp"

namespace pincer::detail::sets {

/// Immutable. The outputs of the graph are the formulas, then the functions of the constraints.
struct Model {
  /// Throws Error for a variable that the constraints are not seen to bound either.
  Model(const Problem& problem, double eq_tol);

  /// Whether a constraint, by the number of its output, is proved to hold on the whole box of the form.
  bool holds(std::size_t output, const Form& form) const;

  Graph graph;
  std::shared_ptr<const Program> program;
  std::size_t formulas;
  std::vector<Interval> targets;  ///< Of each output; entire for a formula.
  std::vector<bool> is_strict;    ///< The upper end of the target is no part of it.
  Box outer, inner;               ///< Around and within the variables' ranges. A side of `inner` may be empty.
  std::optional<Box> core;        ///< Bounded, and holds all points that meet the targets. Absent if there is none.
};

Interval volume_of(std::span<const Interval> box);

/// The width of a side over that of the whole, for choosing where to cut; 0 if it cannot be cut.
double relative_width(Interval side, Interval whole);

/// The lower or the upper half.
Interval half_of(Interval side, bool is_upper);

}  // namespace pincer::detail::sets
