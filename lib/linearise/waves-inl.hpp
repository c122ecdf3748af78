// Lines for sin and cos over any interval, from their values at the two ends alone.
#if defined(PINCER_LINEARISE_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_WAVES_INL
#undef PINCER_LINEARISE_WAVES_INL
#else
#define PINCER_LINEARISE_WAVES_INL
#endif

#include <numbers>

#include "linearise/strip-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

/// The wave as direction·sin(u), where u = t - zero is measured from the zero nearest to the middle of the interval.
struct Wave {
  static constexpr double pi = std::numbers::pi;
  V zero;
  Mask rises;  ///< The direction is 1.
  Range u;
  V margin;  ///< Well above the error of u.

  /// Of sin(t + phase·pi) on x.
  HWY_INLINE Wave(double phase, Range x) {
    const V turns = hn::Floor(hn::MulAdd(x.lo + x.hi, all(0.5 / pi), all(phase + 0.5)));
    zero = pi * (turns - phase);
    rises = hn::Floor(0.5 * turns) == 0.5 * turns;
    u = {x.lo - zero, x.hi - zero};
    margin = hn::MulAdd(magnitude(x), all(0x1p-48), all(0x1p-48));
  }

  /// u, reflected where the wave falls, so that the wave is its sine.
  HWY_INLINE Range angle() const { return pick(rises, u, negated(u)); }

  HWY_INLINE Range range(const Ends& y) const {
    const Range ends = hull(y.first, y.second);
    return {pick(angle().lo <= margin - pi / 2, all(-1), ends.lo),
            pick(angle().hi >= pi / 2 - margin, all(1), ends.hi)};
  }
};

/// sin(t + phase·pi), given the kernel's values y at the ends of x, which lies in [least, most].
struct WaveChord {
  double phase;
  double least = -periodic_reach, most = periodic_reach;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const Wave wave(phase, x);
    const V r = 0.5 * (x.hi - x.lo);
    const Range ends = hull(y.first, y.second);
    const Mask is_arch = ((ends.lo >= 0) | (ends.hi <= 0)) & (r <= 1);

    // Lemma Arch.
    V p = chord_slope(x, y);
    const V secant = polynomial(r * r, 1, 5.0 / 12, 61.0 / 360, 277.0 / 4032, 0.0469);
    const V height = 0.25 * (magnitude(y.first) + magnitude(y.second));
    const V gap = r * r * hn::MulAdd(height, secant, 1.0 / 144 * (ends.hi - ends.lo));
    Range rest = rest_at_ends(x, y, p);
    rest = pick(ends.lo >= 0, Range{rest.lo, rest.hi + gap}, Range{rest.lo - gap, rest.hi});
    if (every(is_arch)) return line(p, x, rest, wave.range(y));

    const V steepness = steepness_across(wave, p);
    p = pick(is_arch, p, pick(wave.rises, steepness, -steepness));
    // Lemma Wave: sin(u) - steepness·u turns at ±acos(steepness), which is beyond `place`, and is within ±bulge there.
    const V e = 1 - steepness;
    const V first_term = hn::Sqrt(e + e);
    const V place = first_term * polynomial(e, 1 - 0x1p-40, 1.0 / 12, 3.0 / 160) - 0x1p-48 * magnitude(x);
    const V bulge = first_term * e * polynomial(e, 2.0 / 3 + 0x1p-40, 1.0 / 30, 3.0 / 560, 0.00176);
    const V at_zero = -p * wave.zero;
    Range across = rest_at_ends(x, y, p);
    across = {pick(wave.angle().lo <= -place, hn::Min(across.lo, at_zero - bulge), across.lo),
              pick(wave.angle().hi >= place, hn::Max(across.hi, at_zero + bulge), across.hi)};
    return line(p, x, pick(is_arch, rest, across), wave.range(y),
                hn::IfThenZeroElse(is_arch, 0x1p-51 * hn::Abs(at_zero)));
  }

 private:
  // The size of the slope that Lemma Inflection gives. The polynomials are fits, good to 0.3% and 0.002%.
  static HWY_INLINE V steepness_across(const Wave& wave, V chord) {
    const V far = magnitude(wave.u);
    const V near = hn::Min(-wave.u.lo, wave.u.hi);
    const V square = far * far;
    const V touch = far * polynomial(square, 0.5007518, -6.837768e-3, -3.365962e-5);
    const V tangent = 1 - square * polynomial(square, 0.125, -5.727349e-3, 1.261466e-4, -1.619793e-6, 1.130544e-8);
    const V steepness = clamp(pick(near > touch, tangent, hn::Abs(chord)), all(0), all(1));
    return hn::IfThenElseZero(far + wave.margin < 1.5 * Wave::pi, steepness);
  }
};

/// The wave is flattest where it is farthest from zero. With no more slope than that, the rest is monotone.
HWY_INLINE Lines min_range_wave(Op op, Kernels kernels, Range operand) {
  const Range x = clamp(operand, -periodic_reach, periodic_reach);
  const Wave wave(op == Op::cos ? 0.5 : 0, x);
  const Ends y = kernels.ends(op, x);
  const Range range = wave.range(y);
  const V height = magnitude(range);
  const V steepness = (1 - 0x1p-51) * root((1 - height) * (1 + height));
  const V p = pick(wave.rises, steepness, -steepness);
  return only_where(within(operand, -periodic_reach, periodic_reach),
                    line(p, x, pick(height < 1, rest_at_ends(x, y, p), range), range));
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
