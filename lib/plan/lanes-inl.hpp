// Arithmetic on the lanes of a Highway vector, for code that runs with rounding upward. Compiled once for
// each target.
#if defined(PINCER_PLAN_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_PLAN_LANES_INL
#undef PINCER_PLAN_LANES_INL
#else
#define PINCER_PLAN_LANES_INL
#endif

#include <hwy/highway.h>

#include <type_traits>

#include "pincer/interval.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE::upward {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr std::size_t lane_count = hn::MaxLanes(Tag());

using hn::Abs, hn::Max, hn::Min, hn::MulAdd, hn::MulSub;
using hn::And, hn::AndNot, hn::Or;
using hn::IfThenElse, hn::IfThenElseZero, hn::IfThenZeroElse;

HWY_INLINE Vector all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Vector load(const double* from) { return hn::Load(Tag(), from); }
HWY_INLINE void store(Vector x, double* to) { hn::Store(x, Tag(), to); }

/// -x, hidden from the optimiser: (-a)·b rounded up is not -(a·b) rounded up.
HWY_INLINE Vector negated(Vector x) {
  x = hn::Neg(x);
#if HWY_TARGET == HWY_EMU128
  asm("" : "+m"(x.raw));
#elif HWY_ARCH_X86
  asm("" : "+v"(x.raw));
#else
  asm("" : "+w"(x.raw));
#endif
  return x;
}

/// c - a·b, rounded up.
HWY_INLINE Vector minus_product(Vector a, Vector b, Vector c) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  return hn::NegMulAdd(a, b, c);
#else
  return MulAdd(negated(a), b, c);
#endif
}

/// By the sign bit of x. GCC would put a comparison before the one instruction.
HWY_INLINE Vector if_negative(Vector x, Vector then, Vector otherwise) {
#if HWY_TARGET == HWY_AVX2
  asm("vblendvpd %1, %2, %3, %0" : "=x"(x.raw) : "x"(x.raw), "x"(then.raw), "x"(otherwise.raw));
  return x;
#else
  return hn::IfNegativeThenElse(x, then, otherwise);
#endif
}

/// The lesser; `bound` if the candidate is NaN.
HWY_INLINE Vector tightened(Vector bound, Vector candidate) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  return hn::Min(candidate, bound);
#else
  return hn::IfThenElse(candidate < bound, candidate, bound);
#endif
}

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE void load_ends(const Interval* const* boxes, std::size_t side, Vector& lo, Vector& hi) {
  lo = all(boxes[0][side].lo());
  hi = all(boxes[0][side].hi());
}
#else
// One side of every second box.
template <class D>
HWY_INLINE hn::Vec<D> load_sides(D tag, const Interval* const* boxes, std::size_t side) {
  constexpr std::size_t count = hn::MaxLanes(D());
  if constexpr (count == 2) {
    return hn::LoadU(tag, reinterpret_cast<const double*>(boxes[0] + side));
  } else {
    const hn::Half<D> half;
    return hn::Combine(tag, load_sides(half, boxes + count / 2, side), load_sides(half, boxes, side));
  }
}

/// The ends of one side of a box for each lane.
HWY_INLINE void load_ends(const Interval* const* boxes, std::size_t side, Vector& lo, Vector& hi) {
  const Vector even = load_sides(Tag(), boxes, side);
  const Vector odd = load_sides(Tag(), boxes + 1, side);
  lo = hn::InterleaveLower(Tag(), even, odd);
  hi = hn::InterleaveUpper(Tag(), even, odd);
}
#endif

HWY_INLINE bool is_everywhere(Mask mask) { return hn::AllTrue(Tag(), mask); }

HWY_INLINE Vector zero() { return all(0); }
HWY_INLINE Vector unbounded() { return all(std::numeric_limits<double>::infinity()); }
HWY_INLINE Vector zero_if_nan(Vector x) { return IfThenElseZero(x <= unbounded(), x); }
HWY_INLINE Mask is_finite(Vector x) { return Abs(x) < unbounded(); }

/// Two vectors that take the same operations, and so share the cost of reading a step.
struct Twin {
  HWY_INLINE Twin(Vector both) : first(both), second(both) {}  // NOLINT(google-explicit-constructor)
  HWY_INLINE Twin(Vector a, Vector b) : first(a), second(b) {}
  Vector first, second;
};
struct TwinMask {
  Mask first, second;
};

#define PINCER_ON_BOTH(Result, name, call) \
  HWY_INLINE Result name(Twin a, Twin b) { return {call(a.first, b.first), call(a.second, b.second)}; }
PINCER_ON_BOTH(Twin, operator+, hn::Add)
PINCER_ON_BOTH(Twin, operator-, hn::Sub)
PINCER_ON_BOTH(Twin, operator*, hn::Mul)
PINCER_ON_BOTH(Twin, operator/, hn::Div)
PINCER_ON_BOTH(TwinMask, operator<, hn::Lt)
PINCER_ON_BOTH(Twin, Max, Max)
PINCER_ON_BOTH(Twin, Min, Min)
PINCER_ON_BOTH(Twin, tightened, tightened)
#undef PINCER_ON_BOTH
#define PINCER_ON_BOTH(name, First)                                               \
  HWY_INLINE Twin name(First a, Twin b, Twin c) {                                 \
    return {name(a.first, b.first, c.first), name(a.second, b.second, c.second)}; \
  }
PINCER_ON_BOTH(MulAdd, Twin)
PINCER_ON_BOTH(MulSub, Twin)
PINCER_ON_BOTH(minus_product, Twin)
PINCER_ON_BOTH(IfThenElse, TwinMask)
PINCER_ON_BOTH(if_negative, Twin)
#undef PINCER_ON_BOTH
HWY_INLINE void operator+=(Twin& a, Twin b) { a = a + b; }
HWY_INLINE void operator-=(Twin& a, Twin b) { a = a - b; }
HWY_INLINE Twin Abs(Twin x) { return {Abs(x.first), Abs(x.second)}; }  // NOLINT(readability-identifier-naming)
HWY_INLINE Twin negated(Twin x) { return {negated(x.first), negated(x.second)}; }
HWY_INLINE Twin zero_if_nan(Twin x) { return {zero_if_nan(x.first), zero_if_nan(x.second)}; }
HWY_INLINE bool is_everywhere(TwinMask mask) { return is_everywhere(And(mask.first, mask.second)); }

/// The lanes of a frame that one Vector or Twin covers.
template <class Lanes>
struct Place {
  using Number = Lanes;
  double* base;

  HWY_INLINE Number operator[](std::size_t row) const {
    if constexpr (std::is_same_v<Number, Twin>) {
      return {load(base + row), load(base + row + lane_count)};
    } else {
      return load(base + row);
    }
  }
  HWY_INLINE void put(std::size_t row, Number x) const {
    if constexpr (std::is_same_v<Number, Twin>) {
      store(x.first, base + row);
      store(x.second, base + row + lane_count);
    } else {
      store(x, base + row);
    }
  }
  /// Counts rows from this one on. The optimiser is kept from giving each of them a register.
  HWY_INLINE Place from(std::size_t row) const {
    double* first = base + row;
    asm("" : "+r"(first));
    return {first};
  }
};

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
