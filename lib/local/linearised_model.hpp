// The objective and the constraints of a model, linearised at a point, for local search. It proves nothing.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "model/jacobian.hpp"

namespace pincer::detail {

/// Scratch for one thread. All is scaled: a step is measured in the unit() of each variable, and a function is divided
/// by its norm(), so that its largest slope is 1. Function 0 is the objective, and k + 1 is constraint k.
class LinearisedModel {
 public:
  /// The model and the bounds must outlive it.
  LinearisedModel(const Model& model, std::span<const Interval> bounds);

  /// False if some function has no finite value there.
  bool move_to(std::span<const double> point);

  double value() const { return value_; }  ///< Of the objective, not scaled.
  double unit(std::size_t j) const { return units_[j]; }
  double norm(std::size_t function) const { return norms_[function]; }
  /// By the variables that can move.
  struct Gradient {
    std::span<const std::uint32_t> columns;
    std::span<const double> values;

    double along(std::span<const double> step) const;
  };
  Gradient gradient(std::size_t function) const;
  /// That of the objective, with an entry for every variable.
  std::span<const double> objective_gradient() const { return objective_gradient_; }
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

  /// Readies hessian_column() for Σ weights[i]·(function i).
  void weigh(std::span<const double> weights);
  /// Column j of its Hessian, by a difference of gradients.
  void hessian_column(std::size_t j, std::span<double> column);

 private:
  const Model& model_;
  std::span<const Interval> bounds_;
  bool has_exact_equality_, keeps_off_bounds_ = false;
  const Jacobian* jacobian_ = nullptr;
  Approximator approximator_;
  std::optional<Approximator> slopes_;  // Of the Jacobian.
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> columns_;
  std::vector<Decorated> ranges_;
  Box box_;
  std::vector<double> point_, units_, gradients_, norms_, sizes_, seed_, objective_gradient_, weighted_gradient_;
  double value_ = 0;
};

}  // namespace pincer::detail
