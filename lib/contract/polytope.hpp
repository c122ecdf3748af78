// Safe bounds over a polytope, by the method of Neumaier and Shcherbina (Lemma Multipliers). An LP solver suggests
// multipliers, and the bound is computed from them with all rounding counted, so the solver need not be right.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "algebra/lp_solver.hpp"
#include "plan/batch.hpp"

namespace pincer::detail {

/// The values of some symbols, each within [-1, 1], at which affine forms may lie in their targets. Scratch for one
/// thread.
class Polytope {
 public:
  /// Starts over with no rows. Once the rows have `most_entries` as a dense matrix, further ones are left out.
  void reset(std::span<const Interval> symbols, std::size_t most_entries);
  /// Adds that the form lies in `target`.
  void require(const Form& form, Interval target);
  std::size_t rows() const { return rows_.size(); }

  /// The ranges of the symbols, which the caller may narrow too.
  std::span<Interval> symbols() { return symbols_; }

  /// A lower bound of the objective; infinite if no point is left. Reduced costs narrow the symbols to where the
  /// objective may be at most `cutoff`.
  double minimise(const Form& objective, double cutoff);
  /// The same from given multipliers, one for each form required, with the signs of LpSolver::multipliers().
  double minimise(const Form& objective, double cutoff, std::span<const double> multipliers);
  /// After the first kind of minimise(): about where the objective is least, and the multipliers there.
  std::span<const double> point() const { return solver_->point(); }
  void read_multipliers(std::vector<double>& result) const;

  /// Minimises and maximises each wanted symbol, unless that would move an end by less than `least_gain`. False if no
  /// point is left.
  bool tighten(const std::vector<bool>& wanted, double least_gain);

 private:
  /// lo <= Σ coefficient·symbol <= hi, for the entries from `first` up to `end`.
  struct Row {
    double lo, hi;
    double norm;   // Σ |coefficient|.
    double scale;  // What the solver's copy is multiplied by.
    std::size_t first, end;
    std::size_t number;  // Among the forms required, of which some make no row.
  };

  void pass_bounds();
  void set_cost(const Form& form);
  void take_multipliers(double factor);
  double safe_bound(double cap);
  double bound_objective(const Form& objective, double cutoff);
  bool is_proved_empty();

  std::unique_ptr<LpSolver> solver_ = make_dense_simplex();
  std::size_t required_ = 0, most_rows_ = 0;
  bool is_empty_ = false;
  std::vector<Interval> symbols_, reached_;
  std::vector<Row> rows_;
  std::vector<std::uint32_t> columns_;
  std::vector<double> coefficients_, cost_, scaled_, multipliers_;
};

}  // namespace pincer::detail
