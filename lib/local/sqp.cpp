#include "local/sqp.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

namespace {
// Evaluating a model and its derivatives costs about so many operations on doubles for each node.
constexpr std::size_t step_work = 40;
}  // namespace

bool Sqp::solves(std::span<const double> cost) {
  const std::size_t before = lp_->work();
  const bool is_optimal = lp_->minimise(cost) == LpSolver::Result::optimal;
  work_ += lp_->work() - before;
  return is_optimal;
}

double Sqp::violation(bool is_cautious) const {
  double most = 0;
  for (std::size_t k = 0; k < model_.conditions.size(); ++k) {
    const LinearisedModel::Need need = linearised_.need(k, is_cautious);
    if (!need.is_met) most = std::max({most, need.lo, -need.hi, 1e-300});
  }
  return most;
}

void Sqp::reset_program(std::size_t variables) {
  std::size_t rows = 1;
  for (std::size_t k = 0; k < model_.conditions.size(); ++k)
    rows += linearised_.gradient(k + 1).columns.empty() ? 0 : 1;
  work_ += step_work * model_.graph.nodes.size();
  lp_ = rows * variables <= tuning::sqp_dense_entries ? dense_.get() : sparse_.get();
  lp_->reset(variables);
}

// The shortest step in the 1-norm, with a penalty on what it adds to the objective. The unknowns are its positive and
// negative parts and that rise, in units of the violation.
bool Sqp::step_to_constraints(std::span<double> point, double violation, bool is_cautious) {
  constexpr double longest = 1e5;
  const std::size_t n = point.size();
  reset_program(2 * n + 1);
  for (std::size_t j = 0; j < n; ++j) {
    lp_->set_bounds(j, 0, std::min(linearised_.room(j).hi() / violation, longest));
    lp_->set_bounds(n + j, 0, std::min(-linearised_.room(j).lo() / violation, longest));
  }
  lp_->set_bounds(2 * n, 0, longest * static_cast<double>(n));
  // The penalty may lengthen the step by its own size, and the square of that length must stay below the violation.
  cost_.assign(2 * n + 1, 1);
  cost_[2 * n] = std::min(0.3 / std::sqrt(violation), 1e4);
  for (std::size_t function = 0; function <= model_.conditions.size(); ++function) {
    const LinearisedModel::Need need =
        function == 0 ? LinearisedModel::Need{-infinity, 0, true} : linearised_.need(function - 1, is_cautious);
    const auto [columns, values] = linearised_.gradient(function);
    if (columns.empty() && need.is_met) continue;
    if (columns.empty() || need.lo > need.hi) return false;
    columns_.assign(columns.begin(), columns.end());
    row_.assign(values.begin(), values.end());
    for (std::size_t k = 0; k < columns.size(); ++k) columns_.push_back(n + columns[k]), row_.push_back(-values[k]);
    if (function == 0) columns_.push_back(2 * n), row_.push_back(-1);
    lp_->add_row(columns_, row_, need.lo / violation, need.hi / violation);
  }
  row_.resize(n);
  if (!solves(cost_)) return false;
  for (std::size_t j = 0; j < n; ++j) row_[j] = lp_->point()[j] - lp_->point()[n + j];
  return linearised_.step(row_, violation, point);
}

bool Sqp::restore(std::span<double> point) {
  bool is_cautious = true;
  double least = infinity;
  for (int steps = 0, setbacks = 0; steps < 16 && setbacks < 3 && !budget_.is_overdue(); ++steps) {
    if (!linearised_.move_to(point)) {
      linearised_.keep_off_bounds(true);
      return false;
    }
    const double now = violation(is_cautious);
    if (now == 0) return true;
    if (!(now < 1e100)) return false;
    setbacks += now > 0.7 * least ? 1 : 0;
    least = std::min(least, now);
    if (step_to_constraints(point, now, is_cautious)) continue;
    // The constraints may leave no room inside them.
    if (!is_cautious || now > 1e-9) return false;
    is_cautious = false;
  }
  return false;
}

bool Sqp::start(std::span<double> point) {
  origin_.assign(point.begin(), point.end());
  linearised_.keep_off_bounds(false);
  if (restore(point)) return true;
  if (!linearised_.keeps_off_bounds()) return false;
  std::copy(origin_.begin(), origin_.end(), point.begin());
  return restore(point);
}

// The best step of at most `radius` for the linearisation, and its multipliers. Gives what it promises to gain.
double Sqp::plan_linear_step(double radius) {
  const std::size_t n = model_.arity();
  reset_program(n);
  for (std::size_t j = 0; j < n; ++j)
    lp_->set_bounds(j, std::max(linearised_.room(j).lo() / radius, -1.0),
                    std::min(linearised_.room(j).hi() / radius, 1.0));
  rows_.clear();
  for (std::size_t k = 0; k < model_.conditions.size(); ++k) {
    const LinearisedModel::Need need = linearised_.need(k, true);
    const auto [columns, values] = linearised_.gradient(k + 1);
    if (columns.empty()) continue;
    lp_->add_row(columns, values, std::min(need.lo, 0.0) / radius, std::max(need.hi, 0.0) / radius);
    rows_.push_back(k);
  }
  if (!solves(linearised_.objective_gradient())) return 0;
  linear_step_.assign(lp_->point().begin(), lp_->point().end());
  weights_.assign(1 + model_.conditions.size(), 0);
  weights_[0] = 1;
  for (std::size_t i = 0; i < rows_.size(); ++i) weights_[rows_[i] + 1] = -lp_->multipliers()[i];
  keep_multipliers();
  return -linearised_.gradient(0).along(linear_step_) * radius * linearised_.norm(0);
}

void Sqp::keep_multipliers() {
  for (std::size_t k = 0; k < multipliers_.size(); ++k)
    multipliers_[k] = weights_[k + 1] * linearised_.norm(0) / linearised_.norm(k + 1);
}

// The Newton equations [H A'; A 0]·[step; y] = [-gradient; need] for the free variables and the active constraints.
bool Sqp::solve_stationarity() {
  const std::size_t size = free_.size() + active_.size();
  constexpr std::uint32_t held = -1;
  columns_.assign(model_.arity(), held);
  for (std::size_t i = 0; i < free_.size(); ++i) columns_[free_[i]] = i;
  entries_.clear();
  solution_.resize(size);
  row_.resize(model_.arity());
  linearised_.weigh(weights_);
  work_ += 2 * free_.size() * model_.graph.nodes.size();
  for (std::uint32_t i = 0; i < free_.size(); ++i) {
    linearised_.hessian_column(free_[i], row_);
    for (std::uint32_t l = 0; l < free_.size(); ++l) {
      if (row_[free_[l]] != 0 || l == i) entries_.push_back({i, l, row_[free_[l]] + (l == i ? 1e-8 : 0)});
    }
    solution_[i] = -linearised_.objective_gradient()[free_[i]] - dot(row_, newton_step_);
  }
  for (std::uint32_t i = free_.size(); i < size; ++i) {
    const std::size_t k = active_[i - free_.size()];
    const LinearisedModel::Gradient gradient = linearised_.gradient(k + 1);
    for (std::size_t e = 0; e < gradient.columns.size(); ++e) {
      const std::uint32_t l = columns_[gradient.columns[e]];
      if (l != held) entries_.insert(entries_.end(), {{i, l, gradient.values[e]}, {l, i, gradient.values[e]}});
    }
    entries_.push_back({i, i, -1e-12});  // Constraints may depend on each other.
    const LinearisedModel::Need need = linearised_.need(k, true);
    solution_[i] = (weights_[k + 1] < 0 && need.lo > -infinity ? need.lo : need.hi) - gradient.along(newton_step_);
  }
  if (!lu_.factor(entries_, size)) return false;
  lu_.solve(solution_);
  return is_finite(solution_);
}

// A step to the stationary point on the constraints and bounds that the linear step met. Gives what it promises to
// gain, or NaN if there is none.
double Sqp::plan_newton_step(double radius) {
  free_.clear();
  active_.clear();
  newton_step_.assign(model_.arity(), 0);
  for (std::size_t j = 0; j < model_.arity(); ++j) {
    const Interval room = linearised_.room(j);
    const bool is_held = linear_step_[j] <= room.lo() / radius || linear_step_[j] >= room.hi() / radius;
    if (is_held) newton_step_[j] = linear_step_[j] * radius;
    if (!is_held) free_.push_back(j);
  }
  for (const std::size_t k : rows_) {
    if (weights_[k + 1] != 0 || model_.conditions[k].is_equality()) active_.push_back(k);
  }
  if (free_.empty() || !solve_stationarity()) return std::nan("");
  for (std::size_t i = 0; i < free_.size(); ++i) newton_step_[free_[i]] = solution_[i];
  for (std::size_t i = 0; i < active_.size(); ++i) weights_[active_[i] + 1] = solution_[free_.size() + i];
  return -linearised_.gradient(0).along(newton_step_) * linearised_.norm(0);
}

// Moves the point if that leads to a lower one. Either way the tangent ends up at it.
bool Sqp::try_step(std::span<const double> step, double length, std::span<double> point) {
  const double before = value();
  trial_.resize(point.size());
  const bool is_lower = linearised_.step(step, length, trial_) && restore(trial_) && value() < before;
  if (is_lower) std::copy(trial_.begin(), trial_.end(), point.begin());
  if (!is_lower) linearised_.move_to(point);
  return is_lower;
}

void Sqp::descend(std::span<double> point, double least_gain) {
  multipliers_.assign(model_.conditions.size(), 0);
  double radius = 0.1;
  for (int steps = 0; steps < 40 && !budget_.is_overdue(); ++steps) {
    const double before = value();
    const double linear_promise = plan_linear_step(radius);
    if (!(linear_promise > least_gain)) return;
    const double newton_promise = plan_newton_step(radius);
    const auto has_right_sign = [this](std::size_t k) {
      return weights_[k + 1] >= 0 || model_.conditions[k].is_equality();
    };
    if (std::abs(newton_promise) <= least_gain && std::all_of(active_.begin(), active_.end(), has_right_sign)) {
      keep_multipliers();
      try_step(newton_step_, 1, point);
      return;
    }
    if (newton_promise > least_gain) {
      double longest = 0;
      for (const double component : newton_step_) longest = std::max(longest, std::abs(component));
      if (try_step(newton_step_, std::min(1.0, 8 * radius / longest), point)) {
        radius = std::clamp(longest / 2, radius / 4, 2 * radius);
        continue;
      }
    }
    radius *= !try_step(linear_step_, radius, point) ? 0.25 : before - value() > linear_promise / 2 ? 2 : 0.5;
  }
}

}  // namespace pincer::detail
