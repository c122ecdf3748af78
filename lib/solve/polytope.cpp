#include "solve/polytope.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "interval/access.hpp"
#include "linear/dense.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::solving {
namespace {

// Bounds nearer than this to the ends of a side are not worth finding.
constexpr double near_end = 0.9;
// Arithmetic operations for one polytope, about a tenth of a second.
constexpr std::size_t most_work = 200'000'000;

// Lemma Sums: twice the relative error of a sum of this many rounded terms.
double rounding_of(std::size_t terms) { return static_cast<double>(terms + 8) * 0x1p-52; }

}  // namespace

void Polytope::clear(std::size_t columns) {
  columns_ = columns;
  is_empty_ = false;
  matrix_.clear();
  ranges_.clear();
}

void Polytope::add_row(std::span<const double> row, Interval range) {
  double norm = 0;
  for (const double entry : row) norm += std::abs(entry);
  if (!(norm < 0x1p900)) return;
  const double reach = norm * (1 + rounding_of(columns_));
  if (range.lo() > reach || range.hi() < -reach) is_empty_ = true;
  if (is_empty_ || norm < 0x1p-900 || (range.lo() <= -norm && norm <= range.hi())) return;
  // By a power of two, to a norm in [1/2, 1). Only underflow makes that inexact, and apply() allows for it.
  const double scale = std::bit_cast<double>((2045 - (std::bit_cast<std::uint64_t>(norm) >> 52)) << 52);
  const std::size_t start = matrix_.size();
  matrix_.resize(start + columns_);
  add_multiple(&matrix_[start], scale, row.data(), columns_);
  ranges_.push_back(unchecked(std::max(range.lo(), -reach) * scale, std::min(range.hi(), reach) * scale));
}

// Adds up the rows with the weights that stopped a variable, to r·z ∈ [lo, hi], and narrows that variable's side.
bool Polytope::apply(std::size_t variable) {
  weights_.resize(ranges_.size());
  simplex_.explain(variable, weights_);
  sum_.assign(columns_, 0);
  double lo = 0;
  double hi = 0;
  double size = 0;
  for (std::size_t i = 0; i < ranges_.size(); ++i) {
    const double weight = weights_[i];
    if (weight == 0) continue;
    add_multiple(sum_.data(), weight, &matrix_[i * columns_], columns_);
    lo += weight * (weight > 0 ? ranges_[i].lo() : ranges_[i].hi());
    hi += weight * (weight > 0 ? ranges_[i].hi() : ranges_[i].lo());
    size += std::abs(weight);
  }
  if (!(size > 0x1p-500 && size < 0x1p500)) return true;
  for (std::size_t k = 0; k < columns_; ++k) {
    if (k == variable) continue;
    lo -= std::max(sum_[k] * sides_[k].lo(), sum_[k] * sides_[k].hi());
    hi -= std::min(sum_[k] * sides_[k].lo(), sum_[k] * sides_[k].hi());
  }
  // Rows, ranges and sides are all of a size of about one at most, so the terms add up to less than 3·size.
  const double error = 3 * size * rounding_of(ranges_.size() + columns_);
  const Interval rest = unchecked(lo - error, hi + error);
  if (variable >= columns_) return holds_zero(rest);
  if (sum_[variable] == 0) return true;
  sides_[variable] = meet(sides_[variable], rest / sum_[variable]);
  return !sides_[variable].is_empty();
}

bool Polytope::enclose(std::span<Interval> sides) {
  if (is_empty_) return false;
  const std::size_t rows = ranges_.size();
  sides_.assign(columns_, unchecked(-1, 1));
  simplex_.start(matrix_, rows, columns_);
  for (std::size_t i = 0; i < rows && simplex_.work() < most_work; ++i) {
    const double value = simplex_.value(columns_ + i);
    if (simplex_.push(columns_ + i, std::clamp(value, ranges_[i].lo(), ranges_[i].hi()))) {
      simplex_.confine(columns_ + i, ranges_[i]);
    } else if (!apply(columns_ + i)) {
      return false;
    }
  }
  // Each point that the simplex method stops at may show other bounds to be not worth finding.
  reached_.assign(sides.size(), Interval::empty());
  for (const double sign : {-1.0, 1.0}) {
    for (std::size_t j = 0; j < sides.size() && simplex_.work() < most_work; ++j) {
      for (std::size_t k = 0; k < sides.size(); ++k)
        reached_[k] = join(reached_[k], unchecked(simplex_.value(k), simplex_.value(k)));
      if ((sign < 0 ? -reached_[j].lo() : reached_[j].hi()) >= near_end) continue;
      if (!simplex_.push(j, sign * near_end) && !apply(j)) return false;
    }
  }
  std::copy_n(sides_.begin(), sides.size(), sides.begin());
  return true;
}

}  // namespace pincer::detail::solving
