// Local search under constraints, through feasible points: linear programs restore feasibility and pick the active
// constraints, and Newton steps follow them. A heuristic; it proves nothing.
#pragma once

#include <span>
#include <vector>

#include "algebra/lp_solver.hpp"
#include "algebra/sparse_lu.hpp"
#include "local/linearised_model.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// Scratch for one thread. The model, the bounds and the budget must outlive it.
class Sqp {
 public:
  Sqp(const Model& model, std::span<const Interval> bounds, const Budget& budget)
      : model_(model), budget_(budget), linearised_(model, bounds) {}

  /// Newton steps of least length, until the point is inside the inequalities by more than rounding, and as near to
  /// the exact equalities as rounding allows. False if they fail.
  bool start(std::span<double> point);
  /// After start(): the objective there, roughly.
  double value() const { return linearised_.value(); }

  /// After start(), from its point downhill until a step promises less than `least_gain`.
  void descend(std::span<double> point, double least_gain);
  /// After descend(): the y for which the objective plus Σ y[k]·(constraint k) is about stationary.
  const std::vector<double>& multipliers() const { return multipliers_; }
  /// About the number of operations so far, in the unit of LpSolver::work().
  std::size_t work() const { return work_; }

 private:
  bool solves(std::span<const double> cost);
  void reset_program(std::size_t variables);
  bool restore(std::span<double> point);
  double violation(bool is_cautious) const;
  bool step_to_constraints(std::span<double> point, double violation, bool is_cautious);
  double plan_linear_step(double radius);
  double plan_newton_step(double radius);
  bool solve_stationarity();
  void keep_multipliers();
  bool try_step(std::span<const double> step, double length, std::span<double> point);

  const Model& model_;
  const Budget& budget_;
  std::size_t work_ = 0;
  LinearisedModel linearised_;
  std::unique_ptr<LpSolver> dense_ = make_dense_simplex(), sparse_ = make_sparse_simplex();
  LpSolver* lp_ = nullptr;
  std::vector<std::uint32_t> columns_, rows_;  // Of one row; and the constraint of each row.
  std::vector<MatrixEntry> entries_;
  SparseLu lu_;
  std::vector<double> weights_;  // The multipliers of the scaled functions, with 1 for the objective.
  std::vector<std::size_t> free_, active_;
  std::vector<double> linear_step_, newton_step_, multipliers_, row_, cost_, trial_, origin_, solution_;
};

}  // namespace pincer::detail
