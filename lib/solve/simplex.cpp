#include "solve/simplex.hpp"

#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"
#include "linear/dense.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::solving {
namespace {

constexpr double least_pivot = 1e-11;
// By so much a bound may be overstepped, which lets the ratio test prefer large pivots.
constexpr double leeway = 1e-13;

}  // namespace

void Simplex::start(std::span<const double> matrix, std::size_t rows, std::size_t columns) {
  columns_ = columns;
  work_ = 0;
  tableau_.assign(matrix.begin(), matrix.begin() + rows * columns);
  values_.assign(columns + rows, 0);
  lower_.assign(columns, -1);
  upper_.assign(columns, 1);
  lower_.resize(columns + rows, -infinity);
  upper_.resize(columns + rows, infinity);
  basic_.resize(rows);
  free_.resize(columns);
  places_.resize(columns + rows);
  for (std::size_t k = 0; k < columns; ++k) places_[free_[k] = k] = {false, k};
  for (std::size_t i = 0; i < rows; ++i) places_[basic_[i] = columns + i] = {true, i};
}

void Simplex::confine(std::size_t variable, Interval range) {
  lower_[variable] = range.lo();
  upper_[variable] = range.hi();
}

void Simplex::pivot(std::size_t row, std::size_t column) {
  double* const source = &tableau_[row * columns_];
  const double inverse = 1 / source[column];
  source[column] = -1;
  for (std::size_t k = 0; k < columns_; ++k) source[k] *= -inverse;
  for (std::size_t i = 0; i < basic_.size(); ++i) {
    double* const target = &tableau_[i * columns_];
    const double factor = target[column];
    if (i == row || factor == 0) continue;
    target[column] = 0;
    add_multiple(target, factor, source, columns_);
    work_ += columns_;
  }
  std::swap(basic_[row], free_[column]);
  places_[basic_[row]] = {true, row};
  places_[free_[column]] = {false, column};
}

// Moves the variable of a column by `most`, or until a basic variable meets a bound and changes places with it.
void Simplex::move(std::size_t column, double direction, double most) {
  const std::size_t rows = basic_.size();
  std::size_t blocking = rows;
  double length = most;
  for (std::size_t i = 0; i < rows; ++i) {
    const double rate = direction * tableau_[i * columns_ + column];
    const double space = std::max(room(basic_[i], rate), 0.0) + leeway;
    if (space < length * std::abs(rate) && std::abs(rate) > least_pivot) {
      length = space / std::abs(rate);
      blocking = i;
    }
  }
  values_[free_[column]] += direction * length;
  for (std::size_t i = 0; i < rows; ++i) values_[basic_[i]] += direction * length * tableau_[i * columns_ + column];
  work_ += 4 * (rows + columns_);
  spend_flops(tableau_.size());
  if (blocking < rows) pivot(blocking, column);
}

bool Simplex::push(std::size_t variable, double goal) {
  const double sign = goal > values_[variable] ? 1 : -1;
  for (std::size_t moves = 0; moves < 4 * values_.size(); ++moves) {
    const double distance = sign * (goal - values_[variable]);
    if (distance <= leeway) return true;
    const auto [is_basic, index] = places_[variable];
    if (!is_basic) {
      move(index, sign, distance);
      continue;
    }
    const double* const rates = &tableau_[index * columns_];
    std::size_t best = columns_;
    double best_gain = 1e-4 * distance;
    for (std::size_t k = 0; k < columns_; ++k) {
      const double gain = std::abs(rates[k]) * room(free_[k], sign * rates[k]);
      if (gain > best_gain) {
        best_gain = gain;
        best = k;
      }
    }
    if (best == columns_) break;
    const double direction = sign * rates[best] > 0 ? 1 : -1;
    move(best, direction, std::min(room(free_[best], direction), distance / std::abs(rates[best])));
  }
  return false;
}

void Simplex::explain(std::size_t variable, std::span<double> weights) const {
  std::fill(weights.begin(), weights.end(), 0);
  const auto [is_basic, index] = places_[variable];
  if (!is_basic) return;
  if (variable >= columns_) weights[variable - columns_] = -1;
  for (std::size_t k = 0; k < columns_; ++k) {
    if (free_[k] >= columns_) weights[free_[k] - columns_] = tableau_[index * columns_ + k];
  }
}

}  // namespace pincer::detail::solving
