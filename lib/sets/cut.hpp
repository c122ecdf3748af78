// The share of a cube that lies between two parallel planes.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "pincer/interval.hpp"

namespace pincer::detail::sets {

/// The distribution of Σ a_j·α_j, for α uniform in [-1, 1]^n. The ends given to it may be infinite.
class Cut {
 public:
  /// The a_j must be finite. Answers hold for any function that stays within `error` of the sum.
  Cut(std::span<const double> coefficients, double error);

  /// At most this share of the cube has a value in [lo, hi].
  double at_most(double lo, double hi) const;
  /// At least this share has a value strictly between lo and hi.
  double at_least(double lo, double hi) const;

 private:
  static constexpr std::size_t max_terms = 8;

  Interval below(double t) const;
  Interval corners(Interval height, std::size_t first) const;

  std::size_t count_ = 0;
  std::array<double, max_terms> sizes_{};  // The largest |a_j|, descending. The others are in the error.
  double error_;
  Interval radius_, scale_;
};

}  // namespace pincer::detail::sets
