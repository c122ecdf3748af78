// Lines for sin and cos over any interval. Where the derivative is p is known in closed form, so the rest is bounded by
// its values there and at the ends.
#if defined(PINCER_LINEARISE_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_WAVES_INL
#undef PINCER_LINEARISE_WAVES_INL
#else
#define PINCER_LINEARISE_WAVES_INL
#endif

#include <numbers>

#include "linearise/chords-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

/// sin(t + phase) on x.
class Wave {
 public:
  Wave(double phase, Range x) : x_(x), margin_(hn::MulAdd(magnitude(x), all(0x1p-50), all(0x1p-48))), phase_(phase) {}

  /// The first and the last t that is, or by rounding may be, in x with t + phase = angle modulo 2·pi. If there is none,
  /// lo > hi.
  HWY_INLINE Range places_of(V angle) const {
    const V start = angle - phase_;
    const V first = hn::Ceil(0.5 / pi * (x_.lo - start) - margin_);
    const V last = hn::Floor(0.5 / pi * (x_.hi - start) + margin_);
    return {hn::MulAdd(first, all(2 * pi), start), hn::MulAdd(last, all(2 * pi), start)};
  }

  HWY_INLINE Mask passes(V angle) const {
    const Range t = places_of(angle);
    return t.lo <= t.hi;
  }

  /// Lemma Inflection, about the zero nearest to the middle. The polynomials are fits, good to 0.3% and 0.002%.
  HWY_INLINE V chebyshev_slope(const Ends& y) const {
    const V turns = hn::Floor(1 / pi * (middle(x_) + phase_) + 0.5);
    const V zero = pi * turns - phase_;
    const V far = magnitude({x_.lo - zero, x_.hi - zero});
    const V near = x_.hi - x_.lo - far;
    const V square = far * far;
    const V touch = far * polynomial(square, 0.5007518, -6.837768e-3, -3.365962e-5);
    const V steepness = 1 - square * polynomial(square, 0.125, -5.727349e-3, 1.261466e-4, -1.619793e-6, 1.130544e-8);
    const V slope = pick(hn::Floor(0.5 * turns) == 0.5 * turns, steepness, -steepness);
    return hn::IfThenElseZero(far < 1.5 * pi, pick(near > touch, slope, chord_slope(x_, y)));
  }

  static constexpr double pi = std::numbers::pi;

 private:
  Range x_;
  V margin_;  // In turns.
  double phase_;
};

HWY_INLINE Lines wave_line(Op op, Kernels kernels, Slope slope, Range operand) {
  const Range x = clamp(operand, -periodic_reach, periodic_reach);
  const double phase = op == Op::cos ? Wave::pi / 2 : 0;
  const Wave wave(phase, x);
  const Ends y = kernels.ends(op, x);
  Range range = hull(y.first, y.second);
  range = {pick(wave.passes(all(-Wave::pi / 2)), all(-1), range.lo), pick(wave.passes(all(Wave::pi / 2)), all(1), range.hi)};

  // The wave is flattest where it is farthest from zero.
  const V height = magnitude(range);
  const V wanted = slope == Slope::chebyshev ? wave.chebyshev_slope(y) : hn::CopySign(root((1 - height) * (1 + height)), chord_slope(x, y));
  const V p = clamp(wanted, all(-1), all(1));

  // Lemma Wave: the rest has its maxima at the angle acos p and its minima at -acos p.
  const Range angle = kernels.at(Op::acos, p);
  const V crest = hn::Sqrt((1 - p) * (1 + p));
  const Range maxima = wave.places_of(angle.lo);
  const Range minima = wave.places_of(-angle.lo);
  const Mask has_maximum = maxima.lo <= maxima.hi;
  const Mask has_minimum = minima.lo <= minima.hi;
  Range rest = rest_at_ends(x, y, p);
  rest.hi = pick(has_maximum, hn::Max(rest.hi, crest - hn::Min(p * maxima.lo, p * maxima.hi)), rest.hi);
  rest.lo = pick(has_minimum, hn::Min(rest.lo, -crest - hn::Max(p * minima.lo, p * minima.hi)), rest.lo);
  const V drift = angle.hi - angle.lo + 0x1p-51 * (magnitude(x) + angle.hi + phase);
  const V slack = hn::IfThenElseZero(has_maximum | has_minimum, hn::MulAdd(hn::Abs(p), drift, 0x1p-51 * crest));
  return only_where(within(operand, -periodic_reach, periodic_reach), line(p, x, rest, range, slack));
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
