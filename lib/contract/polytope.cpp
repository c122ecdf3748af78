#include "contract/polytope.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "algebra/symbols.hpp"
#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

void Polytope::reset(std::span<const Interval> symbols, std::size_t most_entries) {
  symbols_.assign(symbols.begin(), symbols.end());
  required_ = 0;
  most_rows_ = most_entries / std::max<std::size_t>(symbols.size(), 1);
  is_empty_ = false;
  rows_.clear();
  columns_.clear();
  coefficients_.clear();
  multipliers_.clear();
  solver_->reset(symbols.size());
}

void Polytope::require(const Form& form, Interval target) {
  const std::size_t number = required_++;
  if (!(form.error < infinity)) return;
  const double lo = sub_down(sub_down(target.lo(), form.centre), form.error);
  const double hi = add_up(sub_up(target.hi(), form.centre), form.error);
  const double norm = norm_of(form), most = largest_magnitude(form.coefficients);
  const double reach = norm + rounding_allowance(form.variables.size(), norm);
  is_empty_ = is_empty_ || lo > reach || hi < -reach;
  if (is_empty_ || (lo <= -norm && hi >= norm) || !(most > 1e-300 && most < 1e300) || rows_.size() == most_rows_)
    return;
  const double scale = 1 / most;
  rows_.push_back({lo, hi, norm, scale, columns_.size(), columns_.size() + form.variables.size(), number});
  columns_.insert(columns_.end(), form.variables.begin(), form.variables.end());
  coefficients_.insert(coefficients_.end(), form.coefficients.begin(), form.coefficients.end());
  scaled_.clear();
  for (const double coefficient : form.coefficients) scaled_.push_back(coefficient * scale);
  solver_->add_row(form.variables, scaled_, lo * scale, hi * scale);
}

void Polytope::pass_bounds() {
  for (std::size_t j = 0; j < symbols_.size(); ++j) solver_->set_bounds(j, symbols_[j].lo(), symbols_[j].hi());
}

void Polytope::set_cost(const Form& form) {
  cost_.assign(symbols_.size(), 0);
  for (std::size_t k = 0; k < form.variables.size(); ++k) cost_[form.variables[k]] = form.coefficients[k];
}

void Polytope::take_multipliers(double factor) {
  const std::span<const double> found = solver_->multipliers();
  multipliers_.resize(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) multipliers_[i] = found[i] * rows_[i].scale * factor;
}

// Lemma Multipliers: for any y, c·α = Σ y_i·(a_i·α) + r·α with r = c - Σ y_i·a_i, and each part is bounded below. It
// turns the cost c into the reduced cost r, and cuts off parts where c·α > cap. Infinite if no point is left.
double Polytope::safe_bound(double cap) {
  spend_flops(4 * (cost_.size() + coefficients_.size()));
  double bound = 0, size = 0;
  for (const double cost : cost_) size += std::abs(cost);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    const double y = multipliers_[i], end = y > 0 ? row.lo : row.hi;
    if (y == 0 || std::isinf(end)) continue;
    bound += y * end;
    size += std::abs(y) * (std::abs(end) + row.norm);
    for (std::size_t k = row.first; k < row.end; ++k) cost_[columns_[k]] -= y * coefficients_[k];
  }
  if (!(size < largest / 4)) return -infinity;
  for (std::size_t j = 0; j < cost_.size(); ++j)
    bound += std::min(cost_[j] * symbols_[j].lo(), cost_[j] * symbols_[j].hi());
  bound -= rounding_allowance(2 * rows_.size() + cost_.size(), size);
  if (bound > cap) return infinity;
  for (std::size_t j = 0; j < cost_.size(); ++j) symbols_[j] = within_room(symbols_[j], cost_[j], cap - bound);
  return bound;
}

// From the solver's Farkas certificate: with no cost, a bound above 0 is a contradiction.
bool Polytope::is_proved_empty() {
  take_multipliers(1);
  cost_.assign(symbols_.size(), 0);
  return safe_bound(0) == infinity;
}

double Polytope::bound_objective(const Form& objective, double cutoff) {
  const double offset = sub_down(objective.centre, objective.error);
  if (offset == -infinity) return offset;
  const double bound = safe_bound(sub_up(cutoff, offset));
  return std::isinf(bound) ? bound : add_down(offset, bound);
}

double Polytope::minimise(const Form& objective, double cutoff) {
  if (is_empty_) return infinity;
  set_cost(objective);
  const double most = std::max(largest_magnitude(cost_), 1e-300);
  scaled_.clear();
  for (const double cost : cost_) scaled_.push_back(cost / most);
  pass_bounds();
  if (solver_->minimise(scaled_) == LpSolver::Result::infeasible) return is_proved_empty() ? infinity : -infinity;
  take_multipliers(most);
  return bound_objective(objective, cutoff);
}

double Polytope::minimise(const Form& objective, double cutoff, std::span<const double> multipliers) {
  if (is_empty_) return infinity;
  set_cost(objective);
  multipliers_.clear();
  for (const Row& row : rows_) multipliers_.push_back(multipliers[row.number]);
  return bound_objective(objective, cutoff);
}

void Polytope::read_multipliers(std::vector<double>& result) const {
  result.assign(required_, 0);
  for (std::size_t i = 0; i < multipliers_.size(); ++i) result[rows_[i].number] = multipliers_[i];
}

bool Polytope::tighten(const std::vector<bool>& wanted, double least_gain) {
  if (is_empty_) return false;
  pass_bounds();
  if (solver_->find_feasible_point() == LpSolver::Result::infeasible && is_proved_empty()) return false;
  reached_.assign(wanted.size(), Interval::empty());
  bool has_moved = true;
  for (const double sign : {1.0, -1.0}) {
    for (std::size_t j = 0; j < wanted.size() && solver_->work() < tuning::lp_work_limit; ++j) {
      // An end that some point of the polytope has come near cannot be moved far.
      const std::span<const double> point = solver_->point();
      for (std::size_t k = 0; has_moved && k < wanted.size(); ++k)
        reached_[k] = join(reached_[k], unchecked(point[k], point[k]));
      // This minimises sign·α_j, which lies in [least, most].
      const double least = sign > 0 ? symbols_[j].lo() : -symbols_[j].hi();
      const double most = sign > 0 ? symbols_[j].hi() : -symbols_[j].lo();
      has_moved = wanted[j] && (sign > 0 ? reached_[j].lo() : -reached_[j].hi()) > least + least_gain;
      if (!has_moved || solver_->move_toward(j, sign * (least + least_gain))) continue;
      take_multipliers(1);
      cost_.assign(symbols_.size(), 0);
      cost_[j] = sign;
      const double bound = safe_bound(most);
      if (bound == infinity) return false;
      symbols_[j] = meet(symbols_[j], sign > 0 ? unchecked(bound, infinity) : unchecked(-infinity, -bound));
      if (symbols_[j].is_empty()) return false;
    }
  }
  return true;
}

}  // namespace pincer::detail
