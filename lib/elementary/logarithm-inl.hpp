// The logarithms and the inverse hyperbolic functions.
#if defined(PINCER_ELEMENTARY_LOGARITHM) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_LOGARITHM
#undef PINCER_ELEMENTARY_LOGARITHM
#else
#define PINCER_ELEMENTARY_LOGARITHM
#endif

#include <bit>

#include "elementary/enclosure-inl.hpp"
#include "elementary/twofold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

/// log x = k·log 2 + 2·atanh s. The tail of s is below 2^-51 of its head.
template <Vector V>
struct LogReduction {
  V k, s, s_tail;
};

/// For positive x. Zero and infinity give finite numbers without meaning.
template <Vector V>
HWY_INLINE LogReduction<V> reduce_for_log(V x) {
  const Mask<V> subnormal = x < 0x1p-1022;
  const auto bits = bits_of(hn::IfThenElse(subnormal, x * 0x1p54, x));
  // x = 2^k·m with root_half <= m < 2·root_half, and `exponent` is k + 1023.
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  const auto exponent = hn::ShiftRight<52>(bits + words<V>(one - std::bit_cast<std::uint64_t>(root_half)));
  const V m = from_bits<V>(bits - hn::ShiftLeft<52>(exponent) + words<V>(one));
  const V bias = hn::IfThenElse(subnormal, lanes<V>(shifter + 1023 + 54), lanes<V>(shifter + 1023));
  const V k = from_bits<V>(exponent + bits_of(lanes<V>(shifter))) - bias;
  // s = f/(2 + f), where f = m - 1 and f - 2s are exact.
  const V f = m - 1, inverse = lanes<V>(1) / (m + 1), s = f * inverse;
  return {k, s, residual(fused(s, -2.0, f), s, f) * inverse};
}

/// Lemma Log. `extra`, which is below 2^-52, is added to the result.
template <Vector V>
HWY_INLINE Twofold<V> log_twofold(V x, V extra = lanes<V>(0)) {
  const auto [k, s, s_tail] = reduce_for_log(x);
  const V square = s * s, twice = s + s;
  const V rest = fused(s * square, polynomial(square, atanh_series), fused(s_tail, square, s_tail));
  const V lead = fused(k, ln2_head, twice);
  const V error = fused(k, ln2_head, -lead) + twice;
  return ordered_sum(lead, fused(rest, 2.0, error + fused(k, ln2_tail, extra)));
}

/// For |log x| >= 2^-30.
template <Vector V>
HWY_INLINE V log_rounded(Twofold<V> x) {
  return log_twofold(x.head, x.tail / x.head).head;
}

/// Lemma Precise Log: to 2^-66, which real powers need.
template <Vector V>
HWY_INLINE Twofold<V> log_precise(V x) {
  const auto [k, head, tail] = reduce_for_log(x);
  const Twofold<V> s = ordered_sum(head, tail), square = s * s;
  const V late = square.head * polynomial(square.head, atanh_late_series);
  const Twofold<V> series = twofold<V>(third_head, third_tail) + square * (twofold<V>(fifth_head, fifth_tail) + late);
  const Twofold<V> half = s + s * square * series;
  return twofold(k) * twofold<V>(ln2_head, ln2_tail) + Twofold<V>{half.head * 2, half.tail * 2};
}

/// Encloses the logarithm of x >= 0 to a base above one.
template <Vector V>
HWY_INLINE Enclosure<V> around_logarithm(V x, V estimate) {
  const Enclosure<V> size = infinite_where(hn::Or(x == 0, x == infinity), around_positive(hn::Abs(estimate)));
  return exact_where(x == 1, 0.0, negated_where(x < 1, size));
}

template <Vector V>
HWY_INLINE Enclosure<V> log(V x) {
  return around_logarithm(x, log_twofold(x).head);
}

template <Vector V>
HWY_INLINE Enclosure<V> log2(V x) {
  const auto [k, s, s_tail] = reduce_for_log(x);
  const Mask<V> exact = hn::And(s == 0, hn::And(x > 0, x < infinity));
  return exact_where(exact, k, around_logarithm(x, (log_twofold(x) * twofold<V>(log2e_head, log2e_tail)).head));
}

template <Vector V>
HWY_INLINE Enclosure<V> log10(V x) {
  const V estimate = (log_twofold(x) * twofold<V>(log10e_head, log10e_tail)).head;
  const Mask<V> may_be_exact = hn::And(clamp((estimate + shifter) - shifter, 1, 22) == estimate, x > 1);
  return undecided_where(may_be_exact, around_logarithm(x, estimate));
}

template <Vector V>
HWY_INLINE Enclosure<V> log1p(V x) {
  const Enclosure<V> e = near_identity(x, -0.5, log_rounded(exact_sum(x, lanes<V>(1))));
  return undecided_where(hn::Or(x == -1, x > 0x1p1000), e);
}

template <Vector V>
HWY_INLINE Enclosure<V> asinh(V x) {
  const V size = hn::Abs(x);
  const V estimate = log_rounded(square_root(exact_product(x, x) + lanes<V>(1)) + size);
  return undecided_where(size > 0x1p500, negated_where(x < 0, size_near_identity(x, estimate)));
}

template <Vector V>
HWY_INLINE Enclosure<V> acosh(V x) {
  const V estimate = log_rounded(square_root(exact_product(x, x) + lanes<V>(-1)) + x);
  return undecided_where(x > 0x1p500, exact_where(x == 1, 0.0, around_positive(estimate)));
}

template <Vector V>
HWY_INLINE Enclosure<V> atanh(V x) {
  const V size = hn::Abs(x), one = lanes<V>(1);
  const V estimate = log_rounded(ordered_sum(one, size) / ordered_sum(one, -size)) * 0.5;
  return negated_where(x < 0, infinite_where(size == 1, size_near_identity(x, estimate)));
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
