#include "sets/cut.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::sets {

Cut::Cut(std::span<const double> coefficients, double error) : error_(error) {
  for (const double coefficient : coefficients) {
    double size = std::abs(coefficient);
    for (std::size_t k = 0; k < count_; ++k) {
      if (size > sizes_[k]) std::swap(size, sizes_[k]);
    }
    if (count_ < max_terms && size > 0) {
      sizes_[count_++] = size;
    } else {
      error_ = add_up(error_, size);
    }
  }
  // The sum over corners cancels about as many digits as the product of the relative sizes has zeros.
  constexpr double least_product = 1e-10;
  std::size_t kept = 0;
  for (double product = 1; kept < count_ && (product *= sizes_[kept] / sizes_[0]) >= least_product;) ++kept;
  while (count_ > kept) error_ = add_up(error_, sizes_[--count_]);

  scale_ = 1;
  for (std::size_t k = 0; k < count_; ++k) {
    radius_ += sizes_[k];
    scale_ *= Interval(sizes_[k]) / sizes_[0] * static_cast<double>(k + 1);
  }
}

// Σ (-1)^|S|·(max(0, height - Σ_S size) / largest size)^count, over the sets S of terms from `first` on.
Interval Cut::corners(Interval height, std::size_t first) const {
  const Interval base = unchecked(std::max(0.0, div_down(height.lo(), sizes_[0])), div_up(height.hi(), sizes_[0]));
  Interval sum = base;
  for (std::size_t k = 1; k < count_; ++k) sum *= base;
  for (std::size_t k = first; k < count_; ++k) {
    if (height.hi() > sizes_[k]) sum -= corners(height - sizes_[k], k + 1);
  }
  return sum;
}

// Encloses the share in which the sum is below t, and that in which it is at most t.
Interval Cut::below(double t) const {
  if (std::abs(t) > radius_.hi()) return t > 0 ? 1 : 0;
  if (count_ == 0 || std::isinf(t)) return unchecked(0, 1);
  // Lemma Cut, from the nearer corner of the cube.
  const Interval share = meet(corners((radius_ - std::abs(t)) * 0.5, 0) / scale_, unchecked(0, 1));
  return t > 0 ? 1 - share : share;
}

double Cut::at_most(double lo, double hi) const {
  if (std::isinf(error_)) return 1;
  return sub_up(below(add_up(hi, error_)).hi(), below(sub_down(lo, error_)).lo());
}

double Cut::at_least(double lo, double hi) const {
  if (std::isinf(error_)) return 0;
  return std::max(0.0, sub_down(below(sub_down(hi, error_)).lo(), below(add_up(lo, error_)).hi()));
}

}  // namespace pincer::detail::sets
