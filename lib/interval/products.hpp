// The commonest products of intervals, for hot code that has FMA to inline. Each is tightest in any environment.
#pragma once

#include "interval/outward.hpp"

namespace pincer::detail {

[[gnu::noinline]] Interval any_product(Interval x, Interval y) noexcept;
[[gnu::noinline]] Interval any_product(Interval x, double y);
[[gnu::noinline]] Interval any_square(Interval x) noexcept;

/// The functions with a `result` may decline, and return false, unless the ends are moderate.
namespace plain {

/// Lemma Plain: both products are far from underflow. 0·inf is NaN.
inline bool holds(Pair product) { return signs_of(less(both(0x1p-900), magnitudes(product))) == 3; }

/// The same, and both are finite.
PINCER_WITH_FMA inline bool holds_finite(Pair product) {
  return signs_of(less(product_excess(Pair{}, product, both(-0x1p-900)), magnitudes(product))) == 3;
}

/// Bit 1 is set if the ends differ in sign, as those of the empty interval do.
inline int sign_change(Pair x) { return (signs_of(x) + 1) & 2; }

PINCER_WITH_FMA inline Pair reversed_by(Pair factor, Pair x) { return by_sign(factor, Pair{x[1], x[0]}, x); }

/// a·b, with the first lane rounded down and the second up.
PINCER_WITH_FMA inline Interval rounded(Pair a, Pair b) {
  const Pair p = a * b;
  return IntervalAccess::make(step_outward_where(less(Pair{}, outward_excess(a, b, p)), p));
}

/// For moderate ends of any signs.
PINCER_WITH_FMA inline Interval moderate_product(Interval x, Interval y) {
  // For each t among ±x.lo and ±x.hi, t·y is largest at y.hi if t >= 0, and at y.lo otherwise.
  const Pair a = negate_first(both(x.lo())), b = negate_first(both(x.hi()));
  const Pair p = mul_up(a, a < 0 ? both(y.lo()) : both(y.hi()));
  const Pair q = mul_up(b, b < 0 ? both(y.lo()) : both(y.hi()));
  return from_outward(p > q ? p : q);
}

PINCER_WITH_FMA inline Interval moderate_square(Interval x) {
  const Interval size = absolute_value(x);
  return from_outward(mul_up(outward(size), IntervalAccess::ends(size)));
}

PINCER_WITH_FMA inline bool product(Interval x, Interval y, Interval& result) {
  // Where neither changes sign, the ends multiply in pairs, and a negative factor reverses the other's.
  const Pair p = IntervalAccess::ends(x), q = IntervalAccess::ends(y);
  const Pair a = reversed_by(q, p), b = reversed_by(p, q);
  if ((sign_change(p) | sign_change(q)) == 0 && holds(a * b)) [[likely]] {
    result = rounded(a, b);
    return true;
  }
  if (!are_moderate(p, q)) return false;
  result = moderate_product(x, y);
  return true;
}

PINCER_WITH_FMA inline bool product(Interval x, double y, Interval& result) {
  const Pair b{y, y}, a = reversed_by(b, IntervalAccess::ends(x));
  if (!holds_finite(a * b)) [[unlikely]] {
    if (!are_moderate(a, b)) return false;
  }
  result = rounded(a, b);
  return true;
}

PINCER_WITH_FMA inline bool square(Interval x, Interval& result) {
  const Pair p = IntervalAccess::ends(x), a = reversed_by(p, p);
  if (sign_change(p) == 0 && holds(a * a)) [[likely]] {
    result = rounded(a, a);
    return true;
  }
  if (!are_moderate(p, p)) return false;
  result = moderate_square(x);
  return true;
}

template <class Operand>
[[gnu::flatten]] PINCER_WITH_FMA inline Interval times(Interval x, Operand y) {
  Interval result;
  return product(x, y, result) ? result : any_product(x, y);
}

[[gnu::flatten]] PINCER_WITH_FMA inline Interval squared(Interval x) {
  Interval result;
  return square(x, result) ? result : any_square(x);
}

}  // namespace plain

inline Interval times(Interval x, Interval y) { return has_fma() ? plain::times(x, y) : any_product(x, y); }
inline Interval times(Interval x, double y) { return has_fma() ? plain::times(x, y) : any_product(x, y); }
inline Interval squared(Interval x) { return has_fma() ? plain::squared(x) : any_square(x); }

}  // namespace pincer::detail
