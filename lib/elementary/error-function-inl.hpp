// The error function and its complement.
#if defined(PINCER_ELEMENTARY_ERROR_FUNCTION) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_ERROR_FUNCTION
#undef PINCER_ELEMENTARY_ERROR_FUNCTION
#else
#define PINCER_ELEMENTARY_ERROR_FUNCTION
#endif

#include "elementary/exponential-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

/// erfc of |x| or of erfc_reach, whichever is less (Lemma Erfc).
template <Vector V>
HWY_INLINE Scaled<V> erfc_scaled(V x) {
  const V size = hn::Min(hn::Abs(x), lanes<V>(erfc_reach));
  const Twofold<V> t = exact_sum(size, lanes<V>(-4)) / exact_sum(size, lanes<V>(4));
  Twofold<V> series = twofold(polynomial(t.head, erfc_late_series));
  for (std::size_t i = erfc_early_heads.size(); i-- > 0;) {
    series = series * t + twofold<V>(erfc_early_heads[i], erfc_early_tails[i]);
  }
  const auto [k, significand] = exp_scaled(exact_product(size, -size));
  return {k, significand * (series / exact_sum(size * 2, lanes<V>(1)))};
}

/// Estimates whole - part, where whole is 1 or 2 and part is at most half of it.
template <Vector V>
HWY_INLINE V complement(double whole, Scaled<V> part) {
  const V scale = -power_of_two(hn::Max(part.k, lanes<V>(-100)));
  return (Twofold<V>{part.significand.head * scale, part.significand.tail * scale} + lanes<V>(whole)).head;
}

template <Vector V>
HWY_INLINE Enclosure<V> erf(V x) {
  const V size = hn::Abs(x), square = x * x;
  const Mask<V> small = size < 0.5;
  V estimate = fused(size, erf_slope_head, size * fused(square, polynomial(square, erf_series), erf_slope_tail));
  if (!hn::AllTrue(hn::DFromV<V>(), small)) estimate = hn::IfThenElse(small, estimate, complement(1, erfc_scaled(x)));
  return exact_where(x == 0, 0.0, negated_where(x < 0, within(0, 1, around_positive(estimate))));
}

template <Vector V>
HWY_INLINE Enclosure<V> erfc(V x) {
  const Scaled<V> tail = erfc_scaled(x);
  const Enclosure<V> left = within(1, 2, around_positive(complement(2, tail)));
  const Enclosure<V> right = within(0, 1, around_positive(times_power_of_two(tail.significand.head, tail.k)));
  return exact_where(x == 0, 1.0, choose(x < 0, left, right));
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
