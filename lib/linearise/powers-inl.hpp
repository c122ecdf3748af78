// Powers as curves for tangents-inl.hpp: an integer exponent, a constant exponent, and a constant base.
#if defined(PINCER_LINEARISE_POWERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_POWERS_INL
#undef PINCER_LINEARISE_POWERS_INL
#else
#define PINCER_LINEARISE_POWERS_INL
#endif

#include "linearise/monomials-inl.hpp"
#include "linearise/tangents-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

/// Roughly the t > 0 at which t^q has slope p.
inline V touch_of_power(Kernels kernels, V p, V q) {
  return kernels.near(Op::exp, kernels.near(Op::log, p / q, 0) / (q - 1), -infinity);
}

/// The same for the slope of a chord. On c ± r it is c + (q - 2)·r²/(6c) + O(r⁴).
template <class Curve>
HWY_INLINE V touch_of_power_chord(const Curve& f, V q, Range x, const Ends& y, V side) {
  const V c = middle(x);
  const V r = 0.5 * (x.hi - x.lo);
  const V series = hn::MulAdd(1.0 / 6 * (q - 2) * r, r / c, c);
  const Mask is_narrow = (hn::Abs(q - 2) + 1) * r <= 0.5 * hn::Abs(c);
  return every(is_narrow) ? series : pick(is_narrow, series, f.tangent_point(chord_slope(x, y), side));
}

/// t^n for n other than zero, on one side of zero if n < 0.
struct IntegerPower {
  int n;
  Kernels kernels;
  Bend bend{everywhere(true), n % 2 != 0, n % 2 == 0 && n > 0};

  /// Up to here, repeated multiplication is accurate enough.
  static constexpr int most_multiplied = 12;

  static int rounds() { return 2; }
  HWY_INLINE Ends ends(Range x) const { return {value(x.lo), value(x.hi)}; }

  HWY_INLINE Range value(V t) const {
    const Range size = -most_multiplied <= n && n <= most_multiplied ? small_power(hn::Abs(t))
                                                                     : kernels.at(Op::pow, hn::Abs(t), all(n));
    return n % 2 == 0 ? size : pick(t < 0, negated(size), size);
  }

  HWY_INLINE Range slope(V t, Range y) const {
    if (2 <= n && n <= most_multiplied) return {n * rounded_power(t, n - 1), n * rounded_power(t, n - 1)};
    const Range ratio = pick(is(t, 0), Range{all(n == 1), all(n == 1)}, Range{y.lo / t, y.hi / t});
    return {n * ratio.lo, n * ratio.hi};
  }

  V tangent_point(V p, V side) const { return side * touch_of_power(kernels, hn::CopySign(p, all(n)), all(n)); }

  HWY_INLINE V touch_of_chord(Range x, const Ends& y, V side) const {
    return touch_of_power_chord(*this, all(n), x, y, side);
  }

 private:
  HWY_INLINE Range small_power(V base) const {
    Range size = multiplied(base, std::abs(n));
    size = pick(size.hi < 0x1p900, size, Range{all(0x1p899), all(infinity)});
    size = pick((size.hi < 0x1p-900) & (base > 0), Range{all(0), all(0x1p-899)}, size);
    if (n > 0) return size;
    const V lo = 1 / size.hi;
    const V hi = 1 / size.lo;
    return {down_where(excess(lo, size.hi, all(1)) > 0, lo), up_where(excess(hi, size.lo, all(1)) < 0, hi)};
  }
};

HWY_INLINE Lines integer_power_line(int n, Kernels kernels, Slope slope, Range operand) {
  const Mask is_fit =
      within(operand, -huge, huge) & everywhere(n != 0) & (everywhere(n > 0) | (mignitude(operand) > 0));
  return only_where(is_fit,
                    tangent_line(IntegerPower{n, kernels}, slope, pick(is_fit, operand, Range{all(1), all(1)})));
}

/// t^q for t >= 0 and every q in `exponent`, which has neither 0 nor 1 inside it.
struct RealPower {
  Range exponent;
  Kernels kernels;
  Bend bend{(exponent.lo >= 1) | (exponent.hi <= 0)};

  static int rounds() { return 0; }
  Ends ends(Range x) const { return {value(x.lo), value(x.hi)}; }
  V tangent_point(V p, V /*side*/) const { return touch_of_power(kernels, p, exponent.lo); }
  V touch_of_chord(Range x, const Ends& y, V side) const {
    return touch_of_power_chord(*this, exponent.lo, x, y, side);
  }

  Range value(V t) const {
    const Range y = kernels.at(Op::pow, t, exponent.lo);
    return any(exponent.lo < exponent.hi) ? hull(y, kernels.at(Op::pow, t, exponent.hi)) : y;
  }

  Range slope(V t, Range y) const {
    const Range at_zero{all(0), pick(exponent.lo > 1, all(0), all(infinity))};
    const Range size{mignitude(exponent) * (y.lo / t), magnitude(exponent) * (y.hi / t)};
    return pick(is(t, 0), pick(is(exponent.lo, 1) & is(exponent.hi, 1), Range{all(1), all(1)}, at_zero),
                pick(exponent.lo < 0, negated(size), size));
  }
};

/// c^t for every c in `base`, which is positive.
struct Exponential {
  Range base;
  Kernels kernels;
  Ends logs = kernels.ends(Op::log, base);
  Bend bend{everywhere(true)};

  static int rounds() { return 0; }
  Ends ends(Range x) const { return {value(x.lo), value(x.hi)}; }
  V tangent_point(V p, V /*side*/) const { return kernels.near(Op::log, p / logs.first.lo, 0) / logs.first.lo; }

  Range value(V t) const {
    const Range y = kernels.at(Op::pow, base.lo, t);
    return any(base.lo < base.hi) ? hull(y, kernels.at(Op::pow, base.hi, t)) : y;
  }

  Range slope(V /*t*/, Range y) const {
    const V lo = logs.first.lo;
    const V hi = logs.second.hi;
    return {lo * pick(lo < 0, y.hi, y.lo), hi * pick(hi < 0, y.lo, y.hi)};
  }
};

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
