// Plain floating-point vector arithmetic, for heuristics.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail::optimise {

inline double dot(std::span<const double> x, std::span<const double> y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

inline void add_multiple(std::span<double> sum, double factor, std::span<const double> x) {
  for (std::size_t j = 0; j < sum.size(); ++j) sum[j] += factor * x[j];
}

inline std::vector<double> middle_of(const Box& box) {
  std::vector<double> point;
  for (const Interval side : box) point.push_back(side.mid());
  return point;
}

}  // namespace pincer::detail::optimise
