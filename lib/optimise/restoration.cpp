#include "optimise/restoration.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// The Jacobian is dense.
constexpr std::size_t max_entries = 1'000'000;

}  // namespace

Restoration::Restoration(const Task& task, std::span<const Interval> bounds, const Budget& budget)
    : task_(task),
      bounds_(bounds),
      budget_(budget),
      has_exact_equality_(std::any_of(task.conditions.begin(), task.conditions.end(),
                                      [](const Condition& condition) { return condition.is_exact_equality(); })),
      approximator_(task.graph) {}

std::span<const double> Restoration::gradient(std::size_t function) const {
  return std::span(gradients_).subspan(function * task_.arity(), task_.arity());
}

bool Restoration::linearise(std::span<const double> point) {
  const std::size_t n = point.size();
  const std::size_t functions = task_.graph.outputs.size();
  if (n * functions > max_entries || budget_.is_overdue()) return false;
  box_.resize(n);
  units_.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    box_[j] = unchecked(point[j], point[j]);
    units_[j] = std::min(bounds_[j].hi() - bounds_[j].lo(), std::max(std::abs(point[j]), 1.0));
  }
  evaluate_natural(task_.graph, box_, ranges_);
  approximator_.evaluate(point);
  value_ = approximator_.value(0);
  gradients_.resize(functions * n);
  norms_.assign(functions, 1e-300);
  sizes_.assign(functions, 0);
  for (std::size_t i = 0; i < functions; ++i) {
    if (!ranges_[task_.graph.outputs[i]].range.is_bounded()) return false;
    const std::span<double> row = std::span(gradients_).subspan(i * n, n);
    seed_.assign(i + 1, 0);
    seed_[i] = 1;
    approximator_.gradient(seed_, row);
    for (std::size_t j = 0; j < n; ++j) {
      if (!std::isfinite(row[j] * units_[j])) row[j] = 0;
      sizes_[i] += std::abs(row[j] * point[j]);
      row[j] *= units_[j];
      norms_[i] = std::max(norms_[i], std::abs(row[j]));
    }
    for (double& entry : row) entry /= norms_[i];
  }
  return true;
}

// With caution 1 it aims inside by more than the rounding of the next evaluation; with 0, at the very edge.
Restoration::Need Restoration::need_of(std::size_t k, double caution) const {
  const Condition& condition = task_.conditions[k];
  const Interval value = ranges_[task_.graph.outputs[k + 1]].range;
  const double size = sizes_[k + 1];
  const double norm = norms_[k + 1];
  const double noise = 0x1p-51 * size + std::min(value.hi() - value.lo(), 0x1p-40 * (size + norm));
  if (condition.needs_exact_solution(value)) {
    const double middle = value.mid();
    return {(-middle - caution * noise) / norm, (-middle + caution * noise) / norm,
            std::abs(middle) <= 4 * noise + 0x1p-60 * norm};
  }
  // A proof for exact equalities gives a small box, on all of which the inequalities must hold.
  const double clearance = has_exact_equality_ ? 0x1p-44 * (size + norm) : 0;
  const double room = (condition.target.hi() - condition.target.lo()) / 4;
  const double margin = caution * std::min(noise + 2 * clearance + 0x1p-70 * norm, room);
  const Interval cleared = unchecked(value.lo(), value.hi() + caution * clearance);
  return {(condition.target.lo() + margin - value.lo()) / norm, (condition.target.hi() - margin - value.hi()) / norm,
          condition.holds_for_all(cleared)};
}

// The shortest step in the 1-norm, with a penalty on what it adds to the objective. The unknowns are its positive and
// negative parts and that rise, in units of the violation.
bool Restoration::step_to_constraints(std::span<double> point, double violation, double caution) {
  constexpr double longest = 1e5;
  const std::size_t n = point.size();
  simplex_.reset(2 * n + 1);
  simplex_.set_bounds(2 * n, 0, longest * static_cast<double>(n));
  // The penalty may lengthen the step by its own size, and the square of that length must stay below the violation.
  cost_.assign(2 * n + 1, 1);
  cost_[2 * n] = std::min(0.3 / std::sqrt(violation), 1e4);
  row_.resize(2 * n + 1);
  for (std::size_t j = 0; j < n; ++j) {
    const double unit = std::max(units_[j] * violation, 1e-300);
    simplex_.set_bounds(j, 0, std::min((bounds_[j].hi() - point[j]) / unit, longest));
    simplex_.set_bounds(n + j, 0, std::min((point[j] - bounds_[j].lo()) / unit, longest));
  }
  const auto add_row = [&](std::size_t function, double lo, double hi) {
    for (std::size_t j = 0; j < n; ++j) {
      row_[j] = gradient(function)[j];
      row_[n + j] = -row_[j];
    }
    row_[2 * n] = function == 0 ? -1 : 0;
    simplex_.add_row(row_, lo, hi);
  };
  add_row(0, -infinity, 0);
  for (std::size_t k = 0; k < task_.conditions.size(); ++k) {
    const Need need = need_of(k, caution);
    if (need.lo > need.hi) return false;
    add_row(k + 1, need.lo / violation, need.hi / violation);
  }
  if (simplex_.solve(cost_) != Simplex::Result::optimal) return false;
  for (std::size_t j = 0; j < n; ++j) {
    const double moved = point[j] + (simplex_.point()[j] - simplex_.point()[n + j]) * violation * units_[j];
    if (!std::isfinite(moved)) return false;
    // What is left of a step onto a bound, or onto zero, is rounding.
    const bool has_vanished = std::abs(moved) < 0x1p-50 * std::abs(point[j]);
    point[j] = std::clamp(has_vanished ? 0 : moved, bounds_[j].lo(), bounds_[j].hi());
  }
  return true;
}

bool Restoration::restore(std::span<double> point) {
  double caution = 1;
  double least_violation = infinity;
  for (int steps = 0, setbacks = 0; steps < 16 && setbacks < 3 && linearise(point); ++steps) {
    const auto violation_at = [this](double level) {
      double most = 0;
      for (std::size_t k = 0; k < task_.conditions.size(); ++k) {
        const Need need = need_of(k, level);
        if (!need.is_met) most = std::max({most, need.lo, -need.hi, 1e-300});
      }
      return most;
    };
    const double violation = violation_at(caution);
    if (violation == 0) return true;
    if (!(violation < 1e100)) return false;
    setbacks += violation > 0.7 * least_violation ? 1 : 0;
    least_violation = std::min(least_violation, violation);
    if (step_to_constraints(point, violation, caution)) continue;
    // The constraints may leave no room inside them.
    if (caution == 0) return false;
    caution = 0;
    if (violation_at(0) == 0) return true;
    if (!step_to_constraints(point, violation, 0)) return false;
  }
  return false;
}

// The best step of at most `radius` units for the linearisation. Gives what it promises to gain.
double Restoration::step_downhill(std::span<double> point, double radius) {
  const std::size_t n = point.size();
  simplex_.reset(n);
  for (std::size_t j = 0; j < n; ++j) {
    const double unit = std::max(units_[j] * radius, 1e-300);
    simplex_.set_bounds(j, std::max((bounds_[j].lo() - point[j]) / unit, -1.0),
                        std::min((bounds_[j].hi() - point[j]) / unit, 1.0));
  }
  for (std::size_t k = 0; k < task_.conditions.size(); ++k) {
    const Need need = need_of(k, 1);
    simplex_.add_row(gradient(k + 1), std::min(need.lo, 0.0) / radius, std::max(need.hi, 0.0) / radius);
  }
  if (simplex_.solve(gradient(0)) != Simplex::Result::optimal) return 0;
  double gain = 0;
  for (std::size_t j = 0; j < n; ++j) {
    const double step = simplex_.point()[j] * radius;
    if (!std::isfinite(point[j] + step * units_[j])) return 0;
    gain -= gradient(0)[j] * step * norms_[0];
    point[j] = std::clamp(point[j] + step * units_[j], bounds_[j].lo(), bounds_[j].hi());
  }
  return gain;
}

void Restoration::descend(std::span<double> point, double least_gain) {
  double radius = 0.1;
  for (int steps = 0; steps < 30; ++steps) {
    const double before = value_;
    trial_.assign(point.begin(), point.end());
    const double promise = step_downhill(trial_, radius);
    if (!(promise > least_gain)) return;
    if (restore(trial_) && value_ < before) {
      std::copy(trial_.begin(), trial_.end(), point.begin());
      radius *= before - value_ > promise / 2 ? 2 : 0.5;
    } else {
      radius /= 4;
      if (!linearise(point)) return;
    }
  }
}

}  // namespace pincer::detail::optimise
