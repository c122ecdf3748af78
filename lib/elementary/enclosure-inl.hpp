// From a kernel's estimate to an enclosure, and the lanes that need another answer.
#if defined(PINCER_ELEMENTARY_ENCLOSURE) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_ENCLOSURE
#undef PINCER_ELEMENTARY_ENCLOSURE
#else
#define PINCER_ELEMENTARY_ENCLOSURE
#endif

#include <bit>
#include <cstdint>
#include <limits>

#include "elementary/constants.hpp"
#include "elementary/lanes-inl.hpp"
#include "rounding/directed.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

using namespace constants;

template <Vector V>
struct Enclosure {
  V lo, hi;
};

template <Vector V>
HWY_INLINE Enclosure<V> choose(Mask<V> mask, Enclosure<V> yes, Enclosure<V> no) {
  return {hn::IfThenElse(mask, yes.lo, no.lo), hn::IfThenElse(mask, yes.hi, no.hi)};
}

template <Vector V>
HWY_INLINE Enclosure<V> negated_where(Mask<V> mask, Enclosure<V> e) {
  return choose<V>(mask, {-e.hi, -e.lo}, e);
}

/// Lemma Ulps, for a positive value that `estimate` gives to within 1.4·2^-53 before its last rounding.
template <Vector V>
HWY_INLINE Enclosure<V> around_positive(V estimate) {
  // The doubles from zero to infinity are numbered by their bits.
  constexpr auto least = std::bit_cast<double>(std::uint64_t{steps});
  constexpr auto most = std::bit_cast<double>(std::bit_cast<std::uint64_t>(infinity) - steps);
  return {from_bits<V>(bits_of(hn::Max(estimate, lanes<V>(least))) - words<V>(steps)),
          from_bits<V>(bits_of(hn::Min(estimate, lanes<V>(most))) + words<V>(steps))};
}

/// For a value of the same sign as the estimate.
template <Vector V>
HWY_INLINE Enclosure<V> around(V estimate) {
  return negated_where(estimate < 0, around_positive(hn::Abs(estimate)));
}

template <Vector V>
HWY_INLINE Enclosure<V> within(double lo, double hi, Enclosure<V> e) {
  return {hn::Max(e.lo, lanes<V>(lo)), hn::Min(e.hi, lanes<V>(hi))};
}

template <Vector V, class Value>
HWY_INLINE Enclosure<V> exact_where(Mask<V> mask, Value value, Enclosure<V> e) {
  return choose<V>(mask, {lanes<V>(value), lanes<V>(value)}, e);
}

/// For lanes whose value is above every double.
template <Vector V>
HWY_INLINE Enclosure<V> infinite_where(Mask<V> mask, Enclosure<V> e) {
  return choose<V>(mask, {lanes<V>(largest), lanes<V>(infinity)}, e);
}

/// Leaves lanes to MPFR, by a NaN at one end. within() would lose it.
template <Vector V>
HWY_INLINE Enclosure<V> undecided_where(Mask<V> mask, Enclosure<V> e) {
  return {hn::IfThenElse(mask, lanes<V>(std::numeric_limits<double>::quiet_NaN()), e.lo), e.hi};
}

/// Encloses |f(x)| where f(x) = x + O(x^3), from an estimate of it that need not hold for tiny x (Lemma Tiny).
template <Vector V>
HWY_INLINE Enclosure<V> size_near_identity(V x, V estimate) {
  return exact_where(x == 0, 0.0, around_positive(hn::IfThenElse(hn::Abs(x) < tiny, hn::Abs(x), estimate)));
}

/// Encloses f(x) = x + curvature·x^2 + O(x^3), from an estimate that need not hold for tiny x (Lemma Tiny).
template <Vector V>
HWY_INLINE Enclosure<V> near_identity(V x, double curvature, V estimate) {
  return exact_where(x == 0, 0.0, around(hn::IfThenElse(hn::Abs(x) < tiny, fused(x * curvature, x, x), estimate)));
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
