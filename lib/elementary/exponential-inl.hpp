// The exponentials and the hyperbolic functions.
#if defined(PINCER_ELEMENTARY_EXPONENTIAL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_EXPONENTIAL
#undef PINCER_ELEMENTARY_EXPONENTIAL
#else
#define PINCER_ELEMENTARY_EXPONENTIAL
#endif

#include "elementary/enclosure-inl.hpp"
#include "elementary/twofold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

/// 2^k·significand.
template <Vector V>
struct Scaled {
  V k;
  Twofold<V> significand;
};

/// e^(r + c), for |r| <= 0.3466 and |c| <= 2^-43 (Lemma Exp).
template <Vector V>
HWY_INLINE Twofold<V> exp_reduced(V r, V c) {
  const V half = r * 0.5;
  const V lead = fused(half, r, r);
  const V rest = fused(r * r * r, polynomial(r, exp_series), fused(half, r, r - lead));
  const auto [sum, error] = ordered_sum(lanes<V>(1), lead);
  return ordered_sum(sum, rest + fused(c, sum + rest, error));
}

/// e^x for |x| <= exp_reach.
template <Vector V>
HWY_INLINE Scaled<V> exp_scaled(Twofold<V> x) {
  const V k = fused(x.head, log2e_head, shifter) - shifter;
  return {k, exp_reduced(fused(k, -ln2_head, x.head), fused(k, -ln2_tail, x.tail))};
}

/// 2^k·x, rounded once, for |k| <= 2000. Where |k| > 1000, x is between 2^-20 and 2.
template <Vector V>
HWY_INLINE V times_power_of_two(V x, V k) {
  const V first = clamp(k, -1000, 1000);
  return x * power_of_two(first) * power_of_two(k - first);
}

/// Encloses a power, given its logarithm to some base above one, or just a number of the same sign.
template <Vector V>
HWY_INLINE Enclosure<V> around_power(V logarithm, Scaled<V> power) {
  const auto [lo, hi] = around_positive(times_power_of_two(power.significand.head, power.k));
  const V one = lanes<V>(1);
  const Enclosure<V> sided = {hn::IfThenElse(logarithm > 0, hn::Max(lo, one), lo),
                              hn::IfThenElse(logarithm < 0, hn::Min(hi, one), hi)};
  return infinite_where(power.k > 1024, sided);
}

template <Vector V>
HWY_INLINE Enclosure<V> exp(V x) {
  return exact_where(x == 0, 1.0, around_power(x, exp_scaled(twofold(clamp(x, -exp_reach, exp_reach)))));
}

template <Vector V>
HWY_INLINE Enclosure<V> exp2(V x) {
  const V near = clamp(x, -1100, 1100);
  const V k = (near + shifter) - shifter, fraction = near - k;
  const auto [r, error] = exact_product(fraction, lanes<V>(ln2_head));
  const Scaled<V> power = {k, exp_reduced(r, fused(fraction, ln2_tail, error))};
  const Mask<V> exact = clamp(k, -1074, 1023) == x;
  return exact_where(exact, times_power_of_two(lanes<V>(1), k), around_power(x, power));
}

template <Vector V>
HWY_INLINE Enclosure<V> expm1(V x) {
  // e^x - 1 = 2^k·(significand - 2^-k). Both clamps change it by a part in 2^70 at most.
  const auto [k, significand] = exp_scaled(twofold(clamp(x, -50, exp_reach)));
  const V difference = (significand + -power_of_two(-hn::Min(k, lanes<V>(100)))).head;
  const V estimate = times_power_of_two(difference, k);
  return infinite_where(k > 1024, within(-1, infinity, near_identity(x, 0.5, estimate)));
}

/// (e^|x| + sign·e^-|x|)/2 = 2^(k-1)·(significand + sign·2^-2k / significand).
template <Vector V>
HWY_INLINE V hyperbolic(V x, double sign) {
  const auto [k, significand] = exp_scaled(twofold(hn::Min(hn::Abs(x), lanes<V>(exp_reach))));
  const V weight = power_of_two(hn::Min(k, lanes<V>(50)) * -2) * sign;
  return times_power_of_two((significand + twofold(weight) / significand).head, k - 1);
}

template <Vector V>
HWY_INLINE Enclosure<V> sinh(V x) {
  return negated_where(x < 0, infinite_where(hn::Abs(x) > 711, size_near_identity(x, hyperbolic(x, -1))));
}

template <Vector V>
HWY_INLINE Enclosure<V> cosh(V x) {
  const Enclosure<V> e = within(1, infinity, around_positive(hyperbolic(x, 1)));
  return exact_where(x == 0, 1.0, infinite_where(hn::Abs(x) > 711, e));
}

template <Vector V>
HWY_INLINE Enclosure<V> tanh(V x) {
  // (e^2x - 1)/(e^2x + 1), which beyond x = 25 is within 2^-70 of 1.
  const auto [k, significand] = exp_scaled(twofold(hn::Min(hn::Abs(x), lanes<V>(25)) * 2));
  const V unit = power_of_two(-k);
  const V estimate = ((significand + -unit) / (significand + unit)).head;
  return negated_where(x < 0, within(0, 1, size_near_identity(x, estimate)));
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
