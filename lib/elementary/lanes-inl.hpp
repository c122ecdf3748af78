// Arithmetic on vectors of doubles. It gives the same bits on every target, so one error analysis serves them all.
#if defined(PINCER_ELEMENTARY_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_LANES
#undef PINCER_ELEMENTARY_LANES
#else
#define PINCER_ELEMENTARY_LANES
#endif

#include <hwy/highway.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

namespace hn = hwy::HWY_NAMESPACE;

template <class V>
concept Vector = std::is_same_v < hn::TFromV<V>,
double > ;

template <Vector V>
using Mask = hn::Mask<hn::DFromV<V>>;

template <Vector V>
HWY_INLINE V lanes(double x) {
  return hn::Set(hn::DFromV<V>(), x);
}
template <Vector V>
HWY_INLINE V lanes(V x) {
  return x;
}

template <Vector V>
HWY_INLINE V operator-(V a) {
  return hn::Neg(a);
}
template <Vector V>
HWY_INLINE V operator+(V a, double b) {
  return a + lanes<V>(b);
}
template <Vector V>
HWY_INLINE V operator-(V a, double b) {
  return a - lanes<V>(b);
}
template <Vector V>
HWY_INLINE V operator*(V a, double b) {
  return a * lanes<V>(b);
}
template <Vector V>
HWY_INLINE Mask<V> operator<(V a, double b) {
  return a < lanes<V>(b);
}
template <Vector V>
HWY_INLINE Mask<V> operator>(V a, double b) {
  return a > lanes<V>(b);
}
template <Vector V>
HWY_INLINE Mask<V> operator==(V a, double b) {
  return a == lanes<V>(b);
}

template <Vector V>
HWY_INLINE auto bits_of(V x) {
  return hn::BitCast(hn::RebindToUnsigned<hn::DFromV<V>>(), x);
}
template <Vector V>
HWY_INLINE auto words(std::uint64_t word) {
  return hn::Set(hn::RebindToUnsigned<hn::DFromV<V>>(), word);
}
template <Vector V, class Bits>
HWY_INLINE V from_bits(Bits bits) {
  return hn::BitCast(hn::DFromV<V>(), bits);
}

template <Vector V>
HWY_INLINE V clamp(V x, double lo, double hi) {
  return hn::Min(hn::Max(x, lanes<V>(lo)), lanes<V>(hi));
}

/// a·b + c, rounded once even where the processor has no instruction for it. Each of b and c may be a double.
template <Vector V, class B, class C>
HWY_INLINE V fused(V a, B b, C c) {
#if HWY_TARGET == HWY_SCALAR
  return V(std::fma(a.raw, lanes<V>(b).raw, lanes<V>(c).raw));
#elif HWY_TARGET == HWY_EMU128
  for (std::size_t i = 0; i < hn::Lanes(hn::DFromV<V>()); ++i) {
    a.raw[i] = std::fma(a.raw[i], lanes<V>(b).raw[i], lanes<V>(c).raw[i]);
  }
  return a;
#else
  static_assert(HWY_NATIVE_FMA || HWY_ARCH_ARM_A64);
  return hn::MulAdd(a, lanes<V>(b), lanes<V>(c));
#endif
}

/// c - a·b, rounded once.
template <Vector V>
HWY_INLINE V residual(V c, V a, V b) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  return fused(-a, b, c);
#else
  return hn::NegMulAdd(a, b, c);
#endif
}

/// Horner's rule, on the coefficients from `first` on.
template <std::size_t first = 0, Vector V, std::size_t size>
HWY_INLINE V polynomial(V x, const std::array<double, size>& coefficients) {
  if constexpr (first + 1 == size) {
    return lanes<V>(coefficients[first]);
  } else {
    return fused(polynomial<first + 1>(x, coefficients), x, coefficients[first]);
  }
}

/// Adding this to a number below 2^51 rounds it to an integer, which is then in the low bits of the sum.
constexpr double shifter = 0x1.8p52;

/// For an integer k from -1022 to 1023.
template <Vector V>
HWY_INLINE V power_of_two(V k) {
  return from_bits<V>(hn::ShiftLeft<52>(bits_of(k + (shifter + 1023))));
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
