// An interval as the pair (-lo, hi), in which both ends are rounded the same way: up.
#pragma once

#include "interval/access.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {

inline Pair outward(Interval x) noexcept { return negate_first(IntervalAccess::ends(x)); }
inline Interval from_outward(Pair x) noexcept { return IntervalAccess::make(negate_first(x)); }

/// -x, inline.
inline Interval negative(Interval x) noexcept { return IntervalAccess::make(-Pair{x.hi(), x.lo()}); }
/// x + y, inline, for operands that are not empty and on which add_up() holds.
inline Interval quick_sum(Interval x, Interval y) noexcept { return from_outward(add_up(outward(x), outward(y))); }

inline Interval absolute_value(Interval x) noexcept {
  return unchecked(std::max({x.lo(), -x.hi(), 0.0}), std::max(-x.lo(), x.hi()));
}

/// Factors that need no multiplication.
struct Plus {};
struct Minus {};
inline double operator*(Plus /*sign*/, double x) noexcept { return x; }
inline double operator*(Minus /*sign*/, double x) noexcept { return -x; }
inline Interval operator*(Plus /*sign*/, Interval x) noexcept { return x; }
inline Interval operator*(Minus /*sign*/, Interval x) noexcept { return negative(x); }

/// outward(±x).
inline Pair outward(Plus /*sign*/, Interval x) noexcept { return outward(x); }
inline Pair outward(Minus /*sign*/, Interval x) noexcept { return negate_second(Pair{x.hi(), x.lo()}); }
inline Pair outward(Plus /*sign*/, double x) noexcept { return negate_first(both(x)); }
inline Pair outward(Minus /*sign*/, double x) noexcept { return negate_second(both(x)); }

/// The sum of two results of outward(), on which add_up() holds.
inline Interval rounded_sum(Pair a, Pair b) noexcept { return from_outward(add_up(a, b)); }

}  // namespace pincer::detail
