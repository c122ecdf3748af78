// Lower bounds of a whole model from easier ones. They are tried when a search drags on.
#pragma once

#include <span>

#include "optimise/extrema.hpp"

namespace pincer::detail {

/// Under constraints it minimises the Lagrangian, which is nowhere above the objective on the feasible points. That has
/// no constraints and often separates; and for a convex model and the multipliers of its optimum, it has the same
/// infimum.
///
/// Otherwise it looks for modules. A module is a subexpression through which alone its variables reach the objective,
/// as r = x² + y² in sin(r)/r. The minimisers then fill curves or surfaces, which take many boxes to cover. With each
/// module as a variable over its own range they do not (Lemma Modules).
class SurrogateBound {
 public:
  /// Each search takes about `allowance` boxes at the most. The model and the budget must outlive it.
  SurrogateBound(const Model& model, std::span<const double> multipliers, Tolerance tolerance, std::uint64_t allowance,
                 Budget& budget);

  /// False once it has ended.
  bool step();
  /// Minus infinity stands for no bound.
  double bound() const { return bound_; }

 private:
  void start_lagrangian(std::span<const double> multipliers);
  void start_next_module();
  void start_minimising(Graph graph, std::vector<Bounds> bounds);

  const Model& model_;
  Tolerance tolerance_;
  std::uint64_t allowance_;
  Budget& budget_;
  std::vector<NodeId> modules_;
  std::vector<Bounds> module_ranges_;  // Of those that have been searched.
  std::unique_ptr<ExtremaSearch> search_;
  double bound_ = -HUGE_VAL;
};

}  // namespace pincer::detail
