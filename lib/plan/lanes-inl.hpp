// Arithmetic on the lanes of Highway vectors, for code that runs with rounding upward. Compiled once for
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
using Register = hn::Vec<Tag>;
constexpr std::size_t register_lanes = hn::MaxLanes(Tag());

using hn::Abs, hn::Max, hn::Min, hn::MulAdd, hn::MulSub;
using hn::And, hn::AndNot, hn::Or;
using hn::IfNegativeThenElse, hn::IfThenElse, hn::IfThenElseZero, hn::IfThenZeroElse;

/// -x, hidden from the optimiser: (-a)·b rounded up is not -(a·b) rounded up.
HWY_INLINE Register negated(Register x) {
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
HWY_INLINE Register tightened(Register bound, Register candidate) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  return hn::Min(candidate, bound);
#else
  return hn::IfThenElse(candidate < bound, candidate, bound);
#endif
}

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE void load_ends(const Interval* const* boxes, std::size_t side, Register& lo, Register& hi) {
  lo = hn::Set(Tag(), boxes[0][side].lo());
  hi = hn::Set(Tag(), boxes[0][side].hi());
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
HWY_INLINE void load_ends(const Interval* const* boxes, std::size_t side, Register& lo, Register& hi) {
  const Register even = load_sides(Tag(), boxes, side);
  const Register odd = load_sides(Tag(), boxes + 1, side);
  lo = hn::InterleaveLower(Tag(), even, odd);
  hi = hn::InterleaveUpper(Tag(), even, odd);
}
#endif

HWY_INLINE bool is_everywhere(hn::Mask<Tag> mask) { return hn::AllTrue(Tag(), mask); }

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_NEON
// Short registers go two at a time, which halves the cost of reading a step and hides the latency of its chains.
template <class Half>
struct Twin {
  Half low, high;
};
using Vector = Twin<Register>;
using Mask = Twin<hn::Mask<Tag>>;
constexpr std::size_t lane_count = 2 * register_lanes;

#define PINCER_ON_TWINS(name)                                               \
  template <class... Half>                                                  \
  HWY_INLINE auto name(Twin<Half>... x) {                                   \
    return Twin<decltype(name(x.low...))>{name(x.low...), name(x.high...)}; \
  }
#define PINCER_OPERATOR_ON_TWINS(Type, symbol) \
  HWY_INLINE Type operator symbol(Vector x, Vector y) { return {x.low symbol y.low, x.high symbol y.high}; }
// clang-format off
PINCER_ON_TWINS(Abs) PINCER_ON_TWINS(Max) PINCER_ON_TWINS(Min) PINCER_ON_TWINS(MulAdd) PINCER_ON_TWINS(MulSub)
PINCER_ON_TWINS(And) PINCER_ON_TWINS(AndNot) PINCER_ON_TWINS(Or) PINCER_ON_TWINS(negated) PINCER_ON_TWINS(tightened)
PINCER_ON_TWINS(IfNegativeThenElse) PINCER_ON_TWINS(IfThenElse) PINCER_ON_TWINS(IfThenElseZero)
PINCER_ON_TWINS(IfThenZeroElse)
PINCER_OPERATOR_ON_TWINS(Vector, +) PINCER_OPERATOR_ON_TWINS(Vector, -) PINCER_OPERATOR_ON_TWINS(Vector, *)
PINCER_OPERATOR_ON_TWINS(Vector, /) PINCER_OPERATOR_ON_TWINS(Mask, <) PINCER_OPERATOR_ON_TWINS(Mask, <=)
PINCER_OPERATOR_ON_TWINS(Mask, >) PINCER_OPERATOR_ON_TWINS(Mask, >=) PINCER_OPERATOR_ON_TWINS(Mask, ==)
// clang-format on
#undef PINCER_ON_TWINS
#undef PINCER_OPERATOR_ON_TWINS

                                HWY_INLINE void
                                operator+=(Vector& x, Vector y) {
  x = x + y;
}
HWY_INLINE void operator-=(Vector& x, Vector y) { x = x - y; }
HWY_INLINE bool is_everywhere(Mask mask) { return is_everywhere(And(mask.low, mask.high)); }
HWY_INLINE Vector all(double x) { return {hn::Set(Tag(), x), hn::Set(Tag(), x)}; }
HWY_INLINE Vector load(const double* from) { return {hn::Load(Tag(), from), hn::Load(Tag(), from + register_lanes)}; }
HWY_INLINE void store(Vector x, double* to) {
  hn::Store(x.low, Tag(), to);
  hn::Store(x.high, Tag(), to + register_lanes);
}
HWY_INLINE void load_ends(const Interval* const* boxes, std::size_t side, Vector& lo, Vector& hi) {
  load_ends(boxes, side, lo.low, hi.low);
  load_ends(boxes + register_lanes, side, lo.high, hi.high);
}
#else
using Vector = Register;
using Mask = hn::Mask<Tag>;
constexpr std::size_t lane_count = register_lanes;

HWY_INLINE Vector all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Vector load(const double* from) { return hn::Load(Tag(), from); }
HWY_INLINE void store(Vector x, double* to) { hn::Store(x, Tag(), to); }
#endif

HWY_INLINE Vector zero() { return all(0); }
HWY_INLINE Vector unbounded() { return all(std::numeric_limits<double>::infinity()); }
HWY_INLINE Vector zero_if_nan(Vector x) { return IfThenElseZero(x <= unbounded(), x); }
HWY_INLINE Mask is_finite(Vector x) { return Abs(x) < unbounded(); }

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
