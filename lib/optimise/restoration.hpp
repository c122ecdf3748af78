// Local search under constraints by successive linear programs. A heuristic; it proves nothing.
#pragma once

#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "linear/simplex.hpp"
#include "optimise/task.hpp"
#include "search/driver.hpp"

namespace pincer::detail::optimise {

/// Scratch for one thread. The task, the bounds and the budget must outlive it.
class Restoration {
 public:
  Restoration(const Task& task, std::span<const Interval> bounds, const Budget& budget);

  /// Newton steps of least length, until the point is inside the inequalities by more than rounding, and as near to
  /// the exact equalities as rounding allows. False if they fail.
  bool restore(std::span<double> point);
  /// From a point just restored, through others, downhill until a step promises less than `least_gain`.
  void descend(std::span<double> point, double least_gain);
  /// The objective at the point last restored, roughly.
  double value() const { return value_; }

 private:
  /// What the linear part of a constraint should add to it.
  struct Need {
    double lo, hi;
    bool is_met;
  };

  bool linearise(std::span<const double> point);
  Need need_of(std::size_t k, double caution) const;
  bool step_to_constraints(std::span<double> point, double violation, double caution);
  double step_downhill(std::span<double> point, double radius);
  std::span<const double> gradient(std::size_t function) const;

  const Task& task_;
  std::span<const Interval> bounds_;
  const Budget& budget_;
  bool has_exact_equality_;
  Approximator approximator_;
  Simplex simplex_;
  std::vector<Decorated> ranges_;
  Box box_;
  // Gradients are by the variables in their units, and are divided by their norms.
  std::vector<double> units_, gradients_, norms_, sizes_, seed_, row_, cost_, trial_;
  double value_ = 0;
};

}  // namespace pincer::detail::optimise
