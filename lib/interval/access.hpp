// Inline construction and set operations for code in lib/, which already runs in the standard environment.
#pragma once

#include <algorithm>

#include "pincer/interval.hpp"

namespace pincer::detail {

struct IntervalAccess {
  using Ends = Interval::Ends;
  static Ends ends(Interval x) noexcept { return x.ends_; }
  static constexpr Interval make(Ends ends) noexcept { return {ends, Interval::Unchecked{}}; }
};

/// [lo, hi], which the caller knows to meet the invariant.
constexpr Interval unchecked(double lo, double hi) noexcept {
  return IntervalAccess::make(IntervalAccess::Ends{lo, hi});
}

/// intersect(), inline.
inline Interval meet(Interval x, Interval y) noexcept {
  const double lo = std::max(x.lo(), y.lo());
  const double hi = std::min(x.hi(), y.hi());
  return lo <= hi ? unchecked(lo, hi) : Interval::empty();
}

/// hull(), inline.
inline Interval join(Interval x, Interval y) noexcept {
  return unchecked(std::min(x.lo(), y.lo()), std::max(x.hi(), y.hi()));
}

inline bool is_zero(Interval x) noexcept { return x.lo() == 0 && x.hi() == 0; }
inline bool holds_zero(Interval x) noexcept { return x.lo() <= 0 && 0 <= x.hi(); }

}  // namespace pincer::detail
