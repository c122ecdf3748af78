// The linear relaxation that affine forms give of a problem on a box, and safe bounds from it (Lemma Multipliers).
#pragma once

#include <span>
#include <vector>

#include "linear/simplex.hpp"
#include "plan/batch.hpp"

namespace pincer::detail::optimise {

/// Scratch for one thread. It works on the symbols of the box, and narrows them.
class Relaxation {
 public:
  /// Starts over, with no constraints. The symbols must stay in place while it is used.
  void reset(std::span<Interval> symbols);
  /// Adds that the form lies in `target`.
  void require(const Form& form, Interval target);

  /// A lower bound of the objective where the constraints hold; infinite if that is nowhere. It also cuts off parts
  /// where the objective is above `cutoff`.
  double minimise(const Form& objective, double cutoff);
  /// After minimise(): about where the relaxation is least.
  std::span<const double> point() const { return point_; }

  /// Right after minimise(): for each form required, in order, the y for which the objective plus Σ y·form is about
  /// stationary.
  void multipliers(std::vector<double>& result) const;

  /// After minimise(): minimises and maximises each wanted symbol, unless the program is large. False if no point is
  /// left.
  bool tighten(const std::vector<bool>& wanted);

 private:
  /// lo <= Σ coefficient·symbol <= hi.
  struct Row {
    double lo, hi;
    double norm;         // Σ |coefficient|.
    double scale;        // What the simplex method's copy is multiplied by.
    std::size_t number;  // Among the forms required, of which some make no row.
  };

  double least(double cap);
  double bound_from_multipliers(double cost_weight, double multiplier_weight);
  void cross_off_reached_ends();

  std::span<Interval> symbols_;
  Simplex simplex_;
  std::size_t required_ = 0;
  std::vector<Row> rows_;
  std::vector<double> coefficients_, cost_, scaled_, residual_, point_;
  std::vector<bool> untried_;  // Two for each symbol.
};

}  // namespace pincer::detail::optimise
