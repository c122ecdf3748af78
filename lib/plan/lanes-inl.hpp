// Arithmetic on the lanes of a Highway vector, for code that runs with rounding upward. Compiled once for
// each target.
#if defined(PINCER_PLAN_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_PLAN_LANES_INL
#undef PINCER_PLAN_LANES_INL
#else
#define PINCER_PLAN_LANES_INL
#endif

#include <hwy/highway.h>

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
using hn::IfNegativeThenElse, hn::IfThenElse, hn::IfThenElseZero, hn::IfThenZeroElse;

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

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
