// The oracle for linear systems.
#pragma once

#include <vector>

#include "support/real.hpp"

namespace pincer::test {

/// Gauss elimination at the precision of Real, on a regular matrix that is given row after row.
inline std::vector<Real> solve_exactly(std::vector<Real> a, std::vector<Real> b) {
  const std::size_t n = b.size();
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < n; ++i) pivot = abs(a[i * n + k]) > abs(a[pivot * n + k]) ? i : pivot;
    for (std::size_t j = 0; j < n; ++j) std::swap(a[k * n + j], a[pivot * n + j]);
    std::swap(b[k], b[pivot]);
    for (std::size_t i = k + 1; i < n; ++i) {
      const Real factor = a[i * n + k] / a[k * n + k];
      for (std::size_t j = k; j < n; ++j) a[i * n + j] -= factor * a[k * n + j];
      b[i] -= factor * b[k];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) b[k] -= a[k * n + j] * b[j];
    b[k] /= a[k * n + k];
  }
  return b;
}

/// As holds(), but for the rounding of solve_exactly(), which would otherwise miss a solution that is a double.
inline bool holds_solution(Interval enclosure, const Real& x) {
  const Real slack = (abs(x) + 1e-200) * 1e-70;
  return Real(enclosure.lo()) <= x + slack && x - slack <= Real(enclosure.hi());
}

}  // namespace pincer::test
