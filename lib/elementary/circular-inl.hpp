// Sine, cosine and tangent, and their inverses.
#if defined(PINCER_ELEMENTARY_CIRCULAR) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_CIRCULAR
#undef PINCER_ELEMENTARY_CIRCULAR
#else
#define PINCER_ELEMENTARY_CIRCULAR
#endif

#include "elementary/enclosure-inl.hpp"
#include "elementary/twofold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

/// x = k·pi/2 + r, with the sine and cosine of r.
template <Vector V>
struct Turned {
  V shifted;  ///< k + shifter.
  Twofold<V> sine, cosine;
  Mask<V> undecided;
};

/// Lemmas Turn and Sine.
template <Vector V>
HWY_INLINE Turned<V> turn(V x) {
  const V shifted = fused(x, two_over_pi, shifter), k = shifted - shifter;
  const V rough = fused(k, -half_pi_head, x);
  const V r = rough - k * half_pi_tail;
  const V r_tail = fused(k, -half_pi_rest, fused(k, -half_pi_tail, rough - r));
  const V square = r * r, half = r * 0.5;
  const V lead = residual(lanes<V>(1), half, r);
  const V lead_error = residual(lanes<V>(1) - lead, half, r);
  const V sine_rest = fused(r * square, polynomial(square, sin_series), r_tail * lead);
  const V cosine_rest = fused(square * square, polynomial(square, cos_series), residual(lead_error, r, r_tail));
  const Mask<V> undecided = hn::Or(hn::Abs(x) > periodic_reach, hn::Abs(r) < hn::Abs(k) * 0x1p-70);
  return {shifted, ordered_sum(r, sine_rest), ordered_sum(lead, cosine_rest), undecided};
}

template <Vector V>
HWY_INLINE Mask<V> is_odd(V shifted) {
  return hn::RebindMask(hn::DFromV<V>(), hn::TestBit(bits_of(shifted), words<V>(1)));
}

/// Encloses sin(x + quarters·pi/2). That is `at_zero` where x = 0.
template <Vector V>
HWY_INLINE Enclosure<V> wave(V x, double quarters, double at_zero) {
  const auto [shifted, sine, cosine, undecided] = turn(x);
  const V quadrant = shifted + quarters;
  const V sign = hn::And(from_bits<V>(hn::ShiftLeft<62>(bits_of(quadrant))), lanes<V>(-0.0));
  const V estimate = hn::Xor(hn::IfThenElse(is_odd(quadrant), cosine.head, sine.head), sign);
  return undecided_where(undecided, exact_where(x == 0, at_zero, within(-1, 1, around(estimate))));
}

template <Vector V>
HWY_INLINE Enclosure<V> sin(V x) {
  return wave(x, 0, 0);
}
template <Vector V>
HWY_INLINE Enclosure<V> cos(V x) {
  return wave(x, 1, 1);
}

template <Vector V>
HWY_INLINE Enclosure<V> tan(V x) {
  const auto [shifted, sine, cosine, undecided] = turn(x);
  const Mask<V> odd = is_odd(shifted);
  const Twofold<V> above = {hn::IfThenElse(odd, -cosine.head, sine.head), hn::IfThenElse(odd, -cosine.tail, sine.tail)};
  const Twofold<V> below = {hn::IfThenElse(odd, sine.head, cosine.head), hn::IfThenElse(odd, sine.tail, cosine.tail)};
  return undecided_where(undecided, near_identity(x, 0, (above / below).head));
}

/// Estimates the angle of the point (x, y), or of (-x, y) where `left`, for x, y >= 0 (Lemma Angle).
template <Vector V>
HWY_INLINE V angle(Twofold<V> y, Twofold<V> x, Mask<V> left) {
  // Turning the point back by 0, pi/4 or pi/2 leaves it with a slope t of at most tan(pi/8).
  const Mask<V> flat = y.head < x.head * tan_eighth_pi, steep = x.head < y.head * tan_eighth_pi;
  const auto [t, t_tail] = (zero_where(steep, y) + -zero_where(flat, x)) / (zero_where(steep, x) + zero_where(flat, y));
  const V square = t * t;
  const V rest = fused(t * square, polynomial(square, atan_series), residual(t_tail, t_tail, square));
  const V turned = hn::IfThenZeroElse(flat, hn::IfThenElse(steep, lanes<V>(1), lanes<V>(0.5)));
  const V quarters = hn::IfThenElse(left, lanes<V>(2) - turned, turned);
  const V sign = hn::IfThenElse(left, lanes<V>(-1), lanes<V>(1));
  const auto [lead, error] = ordered_sum(quarters * half_pi_head, sign * t);
  return lead + fused(sign, rest, fused(quarters, half_pi_tail, error));
}

constexpr double half_pi_up = half_pi_head + 0x1p-52;

/// Encloses atan or asin at x, given the sides of a triangle with that angle.
template <Vector V>
HWY_INLINE Enclosure<V> acute_angle(V x, V opposite, Twofold<V> adjacent) {
  const V estimate = angle(twofold(opposite), adjacent, hn::FirstN(hn::DFromV<V>(), 0));
  return negated_where(x < 0, within(0, half_pi_up, size_near_identity(x, estimate)));
}

template <Vector V>
HWY_INLINE Enclosure<V> atan(V x) {
  return acute_angle(x, hn::Min(hn::Abs(x), lanes<V>(0x1p100)), twofold<V>(1));
}

/// sqrt(1 - x^2).
template <Vector V>
HWY_INLINE Twofold<V> other_leg(V x) {
  return square_root(exact_product(x, -x) + lanes<V>(1));
}

template <Vector V>
HWY_INLINE Enclosure<V> asin(V x) {
  return acute_angle(x, hn::Abs(x), other_leg(x));
}

template <Vector V>
HWY_INLINE Enclosure<V> acos(V x) {
  const V estimate = angle(other_leg(x), twofold(hn::Abs(x)), x < 0);
  return exact_where(x == 1, 0.0, within(0, 2 * half_pi_up, around_positive(estimate)));
}

template <Vector V>
HWY_INLINE Enclosure<V> atan2(V y, V x) {
  const V estimate = angle(twofold(hn::Abs(y)), twofold(hn::Abs(x)), x < 0);
  // A point that is not left of the axis has an angle of at most pi/2.
  const auto [lo, hi] = around_positive(estimate);
  const Enclosure<V> size = {lo, hn::Min(hi, hn::IfThenElse(x < 0, lanes<V>(2 * half_pi_up), lanes<V>(half_pi_up)))};
  const Enclosure<V> e = exact_where(hn::And(y == 0, x > 0), 0.0, negated_where(y < 0, size));
  return undecided_where(hn::Or(is_extreme(x), is_extreme(y)), e);
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
