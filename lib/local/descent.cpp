#include "local/descent.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "algebra/dense.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

constexpr std::array<double, 1> objective_only{1};

}  // namespace

// The two-loop recursion, on the variables that no bound holds back.
void Descent::find_direction(std::span<const double> point, std::span<const Interval> bounds, double reach) {
  const auto is_held = [&](std::size_t j) {
    return !std::isfinite(gradient_[j]) || (gradient_[j] > 0 ? point[j] <= bounds[j].lo() : point[j] >= bounds[j].hi());
  };
  double steepest = 0;
  for (std::size_t j = 0; j < point.size(); ++j) {
    direction_[j] = is_held(j) ? 0 : -gradient_[j];
    steepest = std::max(steepest, std::abs(direction_[j]));
  }
  for (std::size_t k = secants_.size(); k-- > 0;) {
    Secant& secant = secants_[k];
    secant.weight = dot(secant.step, direction_) / secant.product;
    add_multiple(direction_, -secant.weight, secant.change);
  }
  const double scale = secants_.empty() ? reach / steepest
                                        : secants_.back().product / dot(secants_.back().change, secants_.back().change);
  for (double& component : direction_) component *= scale;
  for (const Secant& secant : secants_)
    add_multiple(direction_, secant.weight - dot(secant.change, direction_) / secant.product, secant.step);
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (is_held(j) || !std::isfinite(direction_[j])) direction_[j] = 0;
  }
}

// Leaves a lower point in trial_ and in the approximator, if it finds one.
bool Descent::search_line(std::span<const double> point, std::span<const Interval> bounds, double value) {
  double length = 1;
  for (int tries = 0; tries < 20; ++tries) {
    double predicted = 0;
    for (std::size_t j = 0; j < point.size(); ++j) {
      trial_[j] = std::clamp(point[j] + length * direction_[j], bounds[j].lo(), bounds[j].hi());
      if (trial_[j] != point[j]) predicted += gradient_[j] * (trial_[j] - point[j]);
    }
    if (std::equal(trial_.begin(), trial_.end(), point.begin())) return false;
    approximator_.evaluate(trial_);
    const double change = approximator_.value(0) - value;
    if (std::isfinite(change) && change < std::min(0.0, 1e-4 * predicted)) return true;
    // To the vertex of the parabola through what is known.
    const double vertex = predicted / (2 * (predicted - change));
    length *= vertex > 0.1 ? std::min(vertex, 0.5) : 0.1;
  }
  return false;
}

void Descent::remember(std::span<const double> point) {
  Secant secant{trial_, gradient_};
  for (std::size_t j = 0; j < point.size(); ++j) {
    secant.step[j] -= point[j];
    secant.change[j] = secant.step[j] == 0 ? 0 : secant.change[j] - previous_gradient_[j];
  }
  secant.product = dot(secant.step, secant.change);
  if (!(secant.product > 0) || std::isinf(secant.product)) return secants_.clear();
  if (secants_.size() == tuning::bfgs_memory) secants_.erase(secants_.begin());
  secants_.push_back(std::move(secant));
}

void Descent::run(std::span<double> point, std::span<const Interval> bounds, double reach, double least_gain) {
  const std::size_t n = point.size();
  for (std::vector<double>* vector : {&gradient_, &previous_gradient_, &direction_, &trial_}) vector->resize(n);
  secants_.clear();
  approximator_.evaluate(point);
  approximator_.gradient(objective_only, gradient_);
  double value = approximator_.value(0);
  int idle = 0;
  for (std::size_t steps = 60 + 12 * n; steps > 0 && idle < 3 && !budget_.is_overdue(); --steps) {
    find_direction(point, bounds, reach);
    if (!search_line(point, bounds, value)) {
      if (secants_.empty()) return;
      secants_.clear();
      ++idle;
      continue;
    }
    idle = value - approximator_.value(0) > least_gain ? 0 : idle + 1;
    value = approximator_.value(0);
    gradient_.swap(previous_gradient_);
    approximator_.gradient(objective_only, gradient_);
    remember(point);
    reach = 0;
    for (std::size_t j = 0; j < n; ++j) reach = std::max(reach, 4 * std::abs(trial_[j] - point[j]));
    std::copy(trial_.begin(), trial_.end(), point.begin());
  }
}

}  // namespace pincer::detail
