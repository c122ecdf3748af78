#include "linear/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr double feasibility_tolerance = 1e-10;
constexpr double least_pivot = 1e-11;
constexpr double cost_tolerance = 1e-12;

}  // namespace

void Simplex::reset(std::size_t variables) {
  columns_ = variables;
  tableau_.clear();
  basic_.clear();
  nonbasic_.resize(variables);
  std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
  lo_.assign(variables, -1);
  hi_.assign(variables, 1);
  values_.assign(variables, -1);
}

void Simplex::set_bounds(std::size_t variable, double lo, double hi) {
  lo_[variable] = lo;
  hi_[variable] = hi;
}

void Simplex::add_row(std::span<const double> coefficients, double lo, double hi) {
  double reach = 1;
  spend_flops(4 * columns_);
  require_memory(2 * tableau_.size() * sizeof(double));
  for (std::size_t j = 0; j < columns_; ++j) reach += std::abs(coefficients[j]) * std::max(-lo_[j], hi_[j]);
  tableau_.insert(tableau_.end(), coefficients.begin(), coefficients.end());
  basic_.push_back(lo_.size());
  lo_.push_back(std::min(std::max(lo, -reach), hi));
  hi_.push_back(std::max(std::min(hi, reach), lo));
  values_.push_back(0);
}

// Computes the reduced costs, and puts each nonbasic variable at the bound that makes the basis dual feasible.
void Simplex::price(std::span<const double> cost) {
  reduced_costs_.resize(columns_);
  for (std::size_t j = 0; j < columns_; ++j) reduced_costs_[j] = nonbasic_[j] < columns_ ? cost[nonbasic_[j]] : 0;
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    if (basic_[i] >= columns_ || cost[basic_[i]] == 0) continue;
    for (std::size_t j = 0; j < columns_; ++j) reduced_costs_[j] += cost[basic_[i]] * row(i)[j];
  }
  for (std::size_t j = 0; j < columns_; ++j) {
    const std::size_t v = nonbasic_[j];
    const bool is_tied = std::abs(reduced_costs_[j]) <= cost_tolerance;
    const bool is_low = is_tied ? values_[v] - lo_[v] <= hi_[v] - values_[v] : reduced_costs_[j] > 0;
    values_[v] = is_low ? lo_[v] : hi_[v];
  }
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    double sum = 0;
    for (std::size_t j = 0; j < columns_; ++j) sum += row(i)[j] * values_[nonbasic_[j]];
    values_[basic_[i]] = sum;
  }
}

// Follows a step of a nonbasic variable with the basic ones.
void Simplex::move(std::size_t column, double step) {
  for (std::size_t i = 0; i < basic_.size(); ++i) values_[basic_[i]] += row(i)[column] * step;
}

std::size_t Simplex::most_violated_row() const {
  std::size_t worst = basic_.size();
  double most = feasibility_tolerance;
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    const std::size_t v = basic_[i];
    const double violation = std::max(lo_[v] - values_[v], values_[v] - hi_[v]);
    if (violation > most) most = violation, worst = i;
  }
  return worst;
}

// The ratio test with bound flips: a column too short to cure the violation goes to its other bound, and the next is
// tried. Among ratios that are nearly equal the largest pivot wins. Gives `columns_` if the violation cannot be cured.
std::size_t Simplex::entering_column(std::size_t leaving, double direction, double violation) {
  candidates_.clear();
  for (std::size_t j = 0; j < columns_; ++j) {
    const std::size_t v = nonbasic_[j];
    const double size = direction * (values_[v] == lo_[v] ? row(leaving)[j] : -row(leaving)[j]);
    if (size > least_pivot && lo_[v] < hi_[v])
      candidates_.push_back({(std::abs(reduced_costs_[j]) + cost_tolerance) / size, size, j});
  }
  while (!candidates_.empty()) {
    spend_flops(4 * (candidates_.size() + basic_.size()));
    const auto first = std::min_element(candidates_.begin(), candidates_.end(),
                                        [](const Candidate& x, const Candidate& y) { return x.ratio < y.ratio; });
    const std::size_t v = nonbasic_[first->column];
    violation -= first->size * (hi_[v] - lo_[v]);
    if (violation <= feasibility_tolerance) return first->column;
    const double other = values_[v] == lo_[v] ? hi_[v] : lo_[v];
    move(first->column, other - values_[v]);
    values_[v] = other;
    *first = candidates_.back();
    candidates_.pop_back();
  }
  return columns_;
}

void Simplex::pivot(std::size_t leaving, std::size_t entering) {
  double* const source = row(leaving);
  const double inverse = 1 / source[entering];
  for (std::size_t j = 0; j < columns_; ++j) source[j] *= -inverse;
  source[entering] = inverse;
  const auto substitute = [&](double* target) {
    const double factor = target[entering];
    if (factor == 0) return;
    target[entering] = 0;
    for (std::size_t j = 0; j < columns_; ++j) target[j] += factor * source[j];
  };
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    if (i != leaving) substitute(row(i));
  }
  substitute(reduced_costs_.data());
  std::swap(basic_[leaving], nonbasic_[entering]);
}

void Simplex::read_multipliers(const double* weights, double factor) {
  multipliers_.assign(basic_.size(), 0);
  for (std::size_t j = 0; j < columns_; ++j) {
    if (nonbasic_[j] >= columns_) multipliers_[nonbasic_[j] - columns_] = factor * weights[j];
  }
}

Simplex::Result Simplex::solve(std::span<const double> cost) {
  price(cost);
  Result result = Result::failed;
  for (std::size_t steps = 20 + 4 * lo_.size(); steps > 0; --steps) {
    spend_flops(tableau_.size());
    const std::size_t leaving = most_violated_row();
    if (leaving == basic_.size()) {
      result = Result::optimal;
      break;
    }
    const std::size_t v = basic_[leaving];
    const double direction = values_[v] < lo_[v] ? 1 : -1;
    const double goal = direction > 0 ? lo_[v] : hi_[v];
    const std::size_t entering = entering_column(leaving, direction, std::abs(goal - values_[v]));
    if (entering == columns_) {
      read_multipliers(row(leaving), -direction);
      if (v >= columns_) multipliers_[v - columns_] = direction;
      return Result::infeasible;
    }
    const double step = (goal - values_[v]) / row(leaving)[entering];
    move(entering, step);
    values_[nonbasic_[entering]] += step;
    values_[v] = goal;
    pivot(leaving, entering);
  }
  read_multipliers(reduced_costs_.data(), 1);
  return result;
}

}  // namespace pincer::detail
