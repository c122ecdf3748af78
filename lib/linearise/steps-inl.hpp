// Lines for abs and for the step functions.
#if defined(PINCER_LINEARISE_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_STEPS_INL
#undef PINCER_LINEARISE_STEPS_INL
#else
#define PINCER_LINEARISE_STEPS_INL
#endif

#include "linearise/strip-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

HWY_INLINE Lines abs_line(Slope slope, Range x) {
  const Range range{mignitude(x), magnitude(x)};
  // |p| <= 1, so the rest is least at zero.
  const V p = slope == Slope::chebyshev ? (x.hi + x.lo) / (x.hi - x.lo) : all(0);
  const Lines across =
      line(p, x, {all(0), hn::Max(hn::NegMulAdd(p, x.lo, -x.lo), hn::NegMulAdd(p, x.hi, x.hi))}, range);
  Lines lines =
      pick(straddles(x, all(0)), across,
           {pick(x.lo < 0, all(-1), all(1)), all(0), all(0), all(0), range.lo, range.hi, all(0), across.is_done});
  lines.regularity = pick(range.lo > 0, all(Regularity::smooth), all(Regularity::lipschitz));
  return lines;
}

/// No line misses a jump by less than half its height, which is what the constant does for a single one.
HWY_INLINE Lines sign_line(Op op, Range x) {
  const V at_zero = all(op == Op::kink ? 1 : 0);
  const Range range{pick(is(x.lo, 0), -at_zero, hn::CopySign(all(1), x.lo)),
                    pick(is(x.hi, 0), at_zero, hn::CopySign(all(1), x.hi))};
  Lines lines = constant(range);
  lines.error = 0.5 * (range.hi - range.lo);
  lines.regularity = pick(range.lo < range.hi, all(Regularity::defined), near_edge(mignitude(x)));
  return lines;
}

/// Over several jumps, t - 1/2 misses floor(t) by no more than it must.
HWY_INLINE Lines staircase_line(Op op, Slope slope, Range x) {
  const bool is_floor = op == Op::floor;
  const Range range = is_floor ? Range{hn::Floor(x.lo), hn::Floor(x.hi)} : Range{hn::Ceil(x.lo), hn::Ceil(x.hi)};
  Lines lines = constant(range);
  const Mask climbs = (range.hi - range.lo > 1) & everywhere(slope == Slope::chebyshev);
  lines.slope_a = hn::IfThenElseZero(climbs, all(1));
  lines.offset = pick(climbs, all(is_floor ? -0.5 : 0.5), lines.offset);
  lines.error = pick(climbs, all(0.5), lines.error);
  lines.regularity =
      pick(range.lo < range.hi, all(Regularity::defined), near_edge(is_floor ? x.lo - range.lo : range.hi - x.hi));
  return lines;
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
