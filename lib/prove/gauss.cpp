#include "prove/gauss.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

/// The row, from k on, whose entry in column k is farthest from zero.
std::size_t pivot_row(std::span<const Interval> a, std::size_t n, std::size_t k) {
  std::size_t best = k;
  for (std::size_t i = k + 1; i < n; ++i) {
    if (a[i * n + k].mignitude() > a[best * n + k].mignitude()) best = i;
  }
  return best;
}

}  // namespace

// Each step encloses the same step of real elimination on any member system, whose pivots are therefore not zero.
bool eliminate(std::span<Interval> a, std::span<Interval> b) {
  const std::size_t n = b.size();
  const auto row = [&](std::size_t i) { return a.subspan(i * n, n); };
  for (std::size_t k = 0; k < n; ++k) {
    spend(n);
    if (const std::size_t best = pivot_row(a, n, k); best != k) {
      std::ranges::swap_ranges(row(k), row(best));
      std::swap(b[k], b[best]);
    }
    const std::span<const Interval> pivots = row(k);
    if (pivots[k].contains(0.0)) return false;
    for (std::size_t i = k + 1; i < n; ++i) {
      const std::span<Interval> target = row(i);
      if (is_zero(target[k])) continue;
      spend(n - k);
      const Interval factor = target[k] / pivots[k];
      for (std::size_t j = k + 1; j < n; ++j) {
        if (!is_zero(pivots[j])) target[j] -= factor * pivots[j];
      }
      b[i] -= factor * b[k];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) {
      if (!is_zero(row(k)[j])) b[k] -= row(k)[j] * b[j];
    }
    b[k] /= row(k)[k];
  }
  return true;
}

}  // namespace pincer::detail
