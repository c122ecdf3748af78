// The commonest products of intervals, for hot code that has FMA to inline. Each is tightest in any environment.
#pragma once

#include "interval/access.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {

[[gnu::noinline]] Interval any_product(Interval x, Interval y) noexcept;
[[gnu::noinline]] Interval any_product(Interval x, double y);
[[gnu::noinline]] Interval any_square(Interval x) noexcept;

namespace plain {

/// Lemma Plain: both products are finite and far from underflow. 0·inf is NaN.
PINCER_WITH_FMA inline bool holds(Pair product) {
  return signs_of(less(product_excess(Pair{}, product, Pair{-0x1p-900, -0x1p-900}), magnitudes(product))) == 3;
}

/// Bit 1 is set if the ends differ in sign, as those of the empty interval do.
inline int sign_change(Pair x) { return (signs_of(x) + 1) & 2; }

PINCER_WITH_FMA inline Pair reversed_by(Pair factor, Pair x) { return by_sign(factor, Pair{x[1], x[0]}, x); }
PINCER_WITH_FMA inline Interval rounded(Pair a, Pair b) { return IntervalAccess::make(negate_first(mul_up(a, b))); }

/// Where neither changes sign, the ends multiply in pairs, and a negative factor reverses the other's.
PINCER_WITH_FMA inline Interval product(Interval x, Interval y) {
  const Pair p = IntervalAccess::ends(x), q = IntervalAccess::ends(y);
  const Pair a = negate_first(reversed_by(q, p)), b = reversed_by(p, q);
  if ((sign_change(p) | sign_change(q)) != 0 || !holds(a * b)) [[unlikely]] {
    return any_product(x, y);
  }
  return rounded(a, b);
}

PINCER_WITH_FMA inline Interval product(Interval x, double y) {
  const Pair b{y, y}, a = negate_first(reversed_by(b, IntervalAccess::ends(x)));
  if (!holds(a * b)) [[unlikely]] {
    return any_product(x, y);
  }
  return rounded(a, b);
}

PINCER_WITH_FMA inline Interval square(Interval x) {
  const Pair p = IntervalAccess::ends(x), b = reversed_by(p, p), a = negate_first(b);
  if (sign_change(p) != 0 || !holds(a * b)) [[unlikely]] {
    return any_square(x);
  }
  return rounded(a, b);
}

}  // namespace plain

inline Interval times(Interval x, Interval y) { return has_fma() ? plain::product(x, y) : any_product(x, y); }
inline Interval times(Interval x, double y) { return has_fma() ? plain::product(x, y) : any_product(x, y); }
inline Interval squared(Interval x) { return has_fma() ? plain::square(x) : any_square(x); }

}  // namespace pincer::detail
