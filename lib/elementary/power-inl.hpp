// Roots and powers.
#if defined(PINCER_ELEMENTARY_POWER) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_POWER
#undef PINCER_ELEMENTARY_POWER
#else
#define PINCER_ELEMENTARY_POWER
#endif

#include <bit>
#include <cstdint>

#include "elementary/exponential-inl.hpp"
#include "elementary/logarithm-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

/// The doubles next to a finite x > 0 where `down` and `up` are set, and x itself elsewhere.
template <Vector V>
HWY_INLINE Enclosure<V> stepped(V x, Mask<V> down, Mask<V> up) {
  return {hn::IfThenElse(down, from_bits<V>(bits_of(x) - words<V>(1)), x),
          hn::IfThenElse(up, from_bits<V>(bits_of(x) + words<V>(1)), x)};
}

template <Vector V>
HWY_INLINE Enclosure<V> sqrt(V x) {
  // Scaling keeps the residual from underflow, and its root is exact to undo.
  const Mask<V> small = x < 0x1p-900;
  const V scaled = hn::IfThenElse(small, x * 0x1p200, x), root = hn::Sqrt(scaled);
  const V lack = residual(scaled, root, root);
  return infinite_where(x == infinity, stepped(hn::IfThenElse(small, root * 0x1p-100, root), lack<0, lack> 0));
}

template <Vector V>
HWY_INLINE Enclosure<V> cbrt(V x) {
  const V size = hn::Abs(x);
  const auto [k, significand] = exp_scaled(log_twofold(size) * twofold<V>(third_head, third_tail));
  const V root = significand.head * power_of_two(k);
  const auto [square, error] = exact_product(root, root);
  const Mask<V> exact = hn::And(error == 0, residual(size, square, root) == 0);
  const Enclosure<V> e = undecided_where(size < 0x1p-900, exact_where(exact, root, around_positive(root)));
  return exact_where(x == 0, 0.0, negated_where(x < 0, infinite_where(size == infinity, e)));
}

template <Vector V>
HWY_INLINE Enclosure<V> hypot(V x, V y) {
  const Twofold<V> xx = exact_product(x, x), yy = exact_product(y, y), sum = xx + yy;
  const V root = square_root(sum).head;
  const V inexact = hn::Abs(xx.tail) + hn::Abs(yy.tail) + hn::Abs(sum.tail) + hn::Abs(residual(sum.head, root, root));
  const V longer = hn::Max(hn::Abs(x), hn::Abs(y));
  const auto [lo, hi] = exact_where(inexact == 0, root, around_positive(root));
  const Enclosure<V> e = exact_where<V>(hn::Or(x == 0, y == 0), longer, {hn::Max(lo, longer), hi});
  return undecided_where(hn::Or(is_extreme(x), is_extreme(y)), e);
}

template <Vector V>
HWY_INLINE Enclosure<V> pow(V x, V y) {
  // Unless x = 1, an exponent of 2^80 takes the power far beyond the doubles.
  const Twofold<V> t = log_precise(x) * twofold(clamp(y, -0x1p80, 0x1p80));
  const V near = clamp(t.head, -exp_reach, exp_reach);
  const Scaled<V> power = exp_scaled<V>({near, hn::IfThenElseZero(near == t.head, t.tail)});
  // An exact power is hit by its estimate. Those of at most 26 bits are left to MPFR, which can tell.
  const Mask<V> is_short =
      hn::RebindMask(hn::DFromV<V>(), hn::ShiftLeft<37>(bits_of(power.significand.head)) == words<V>(0));
  Enclosure<V> e = undecided_where(is_short, around_power(t.head, power));
  e = exact_where(y == 1, x, e);
  const Mask<V> limit = hn::Or(x == 0, x == infinity);
  e = infinite_where(hn::And(limit, hn::Xor(x == 0, y > 0)), exact_where(limit, 0.0, e));
  return exact_where(hn::Or(x == 1, y == 0), 1.0, e);
}

/// x^n for x >= 0 and n other than zero, by repeated squaring (Lemma Integer Power).
template <Vector V>
HWY_INLINE Enclosure<V> pown(V x, int n) {
  const auto count = std::uint32_t(std::abs(std::int64_t{n}));
  Twofold<V> power = twofold(x);
  V inexact = lanes<V>(0);  // A product errs only if a factor has a tail.
  for (std::uint32_t bit = std::bit_floor(count) / 2; bit != 0; bit /= 2) {
    inexact = inexact + hn::Abs(power.tail);
    power = power * power;
    if ((count & bit) == 0) continue;
    inexact = inexact + hn::Abs(power.tail);
    power = power * twofold(x);
  }
  const Mask<V> ordinary = clamp(power.head, 0x1p-800, 0x1p800) == power.head;
  if (n < 0) {
    inexact = inexact + hn::Abs(power.tail);
    power = twofold<V>(1) / power;
  }
  const V doubt = hn::IfThenZeroElse(inexact == 0, power.head * 0x1p-68);
  const Enclosure<V> e =
      undecided_where(hn::Not(ordinary), stepped(power.head, power.tail < doubt, -doubt < power.tail));
  return n > 0 ? exact_where(x == 0, 0.0, e) : infinite_where(x == 0, e);
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
