// The objective and the constraints of a model, linearised at a point, for local search. It proves nothing.
#pragma once

#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "model/model.hpp"

namespace pincer::detail {

/// Scratch for one thread. All is scaled: a step is measured in the unit() of each variable, and a function is divided
/// by its norm(), so that its largest slope is 1. Function 0 is the objective, and k + 1 is constraint k.
class LinearisedModel {
 public:
  /// The model and the bounds must outlive it.
  LinearisedModel(const Model& model, std::span<const Interval> bounds);

  /// False if some function has no finite value there, or the model is too large.
  bool move_to(std::span<const double> point);

  double value() const { return value_; }  ///< Of the objective, not scaled.
  double unit(std::size_t j) const { return units_[j]; }
  double norm(std::size_t function) const { return norms_[function]; }
  std::span<const double> gradient(std::size_t function) const;
  /// Whether steps go only most of the way to a bound, at which some function may have no value.
  bool keeps_off_bounds() const { return keeps_off_bounds_; }
  void keep_off_bounds(bool keeps_off) { keeps_off_bounds_ = keeps_off; }
  /// The steps that a variable may take.
  Interval room(std::size_t j) const;
  /// The point after a step, within the bounds. False if it is not finite.
  bool step(std::span<const double> step, double length, std::span<double> point) const;

  /// What a step should add to a constraint.
  struct Need {
    double lo, hi;
    bool is_met;
  };
  /// A cautious need aims inside by more than the rounding of the next evaluation; otherwise it aims at the very edge.
  Need need(std::size_t k, bool is_cautious) const;

  /// Column j of the Hessian of Σ weights[i]·(function i), by a difference of gradients.
  void hessian_column(std::span<const double> weights, std::size_t j, std::span<double> column);

 private:
  const Model& model_;
  std::span<const Interval> bounds_;
  bool has_exact_equality_, keeps_off_bounds_ = false;
  Approximator approximator_;
  std::vector<Decorated> ranges_;
  Box box_;
  std::vector<double> point_, units_, gradients_, norms_, sizes_, seed_;
  double value_ = 0;
};

}  // namespace pincer::detail
