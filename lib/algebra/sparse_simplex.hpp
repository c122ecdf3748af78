// Large linear programs, by Clp. No bound rests on its answers.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "algebra/lp_solver.hpp"

class ClpSimplex;

namespace pincer::detail {

/// lo <= x <= hi and row_lo <= row·x <= row_hi. Any end may be infinite.
struct SparseProgram {
  std::vector<double> lo, hi, row_lo, row_hi;
  std::vector<int> starts{0}, columns;  ///< Row after row, with no column twice in one.
  std::vector<double> values;

  std::size_t rows() const { return row_lo.size(); }
  /// Ends the row whose entries have been appended.
  void close_row(double least, double most);
  void clear_rows();
};

/// Its answers depend only on the calls since it was made.
class SparseSimplex {
 public:
  using Result = LpSolver::Result;
  /// Of a variable or a row in a basis. A new row is basic.
  enum Place : std::uint8_t { basic = 1, at_upper = 2, at_lower = 3 };

  SparseSimplex();
  ~SparseSimplex();

  /// `basis` has a place for each variable and then for each row, or is empty.
  void load(const SparseProgram& program, std::span<const std::uint8_t> basis = {});
  void set_bounds(std::size_t variable, double lo, double hi);
  void set_row_bounds(std::size_t row, double lo, double hi);

  /// By the dual method, or by the primal one, which suits a basis that is still feasible.
  Result minimise(std::span<const double> cost, bool is_primal = false, int most_iterations = 1 << 20);
  double objective() const;
  std::span<const double> point() const;
  /// As LpSolver::multipliers(), but for an infeasible program they may have the other sign, or be missing.
  std::span<const double> multipliers() const { return multipliers_; }
  std::vector<std::uint8_t> basis() const;
  void set_basis(std::span<const std::uint8_t> basis);
  /// About the number of arithmetic operations so far.
  std::size_t work() const { return work_; }

 private:
  std::unique_ptr<ClpSimplex> clp_;
  std::vector<double> multipliers_;
  std::size_t work_ = 0;
};

/// The multipliers that minimise the total violation of the rows: a Farkas certificate if the program is infeasible.
std::vector<double> multipliers_of_violation(const SparseProgram& program);

}  // namespace pincer::detail
