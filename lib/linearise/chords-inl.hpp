// Chebyshev lines of the common functions from their values at the two ends alone. Each is convex or concave there, so
// the best slope is the chord's, and a formula bounds the gap between chord and curve.
#if defined(PINCER_LINEARISE_CHORDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_CHORDS_INL
#undef PINCER_LINEARISE_CHORDS_INL
#else
#define PINCER_LINEARISE_CHORDS_INL
#endif

#include "linearise/strip-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

// Below this size a residual could underflow.
HWY_INLINE Mask is_zero_or_above(V x, double least) { return is(x, 0) | (x > least); }

struct SquareChord {
  HWY_INLINE Lines operator()(Range x) const {
    const V least = mignitude(x);
    const V most = magnitude(x);
    const V lo = least * least;
    const V hi = most * most;
    const Range range{down_where(excess(least, least, lo) < 0, lo), up_where(excess(most, most, hi) > 0, hi)};
    // t² - p·t is least at p/2.
    const V p = x.lo + x.hi;
    const Range rest{-0.25 * p * p, hn::Max(x.lo * (x.lo - p), x.hi * (x.hi - p))};
    return only_where(is_zero_or_above(least, 0x1p-450) & is_zero_or_above(most, 0x1p-450) & (most < huge),
                      line(p, x, rest, range));
  }
};

struct ReciprocalChord {
  HWY_INLINE Lines operator()(Range x) const {
    const Range t{mignitude(x), magnitude(x)};
    const V hi = 1 / t.lo;
    const V lo = 1 / t.hi;
    const Range range{down_where(excess(lo, t.hi, all(1)) > 0, lo), up_where(excess(hi, t.lo, all(1)) < 0, hi)};
    // 1/t + q·t >= 2·sqrt(q) for t > 0.
    const V q = lo * hi;
    const Range rest{2 * hn::Sqrt(q), hn::Max(hn::MulAdd(q, t.lo, hi), hn::MulAdd(q, t.hi, lo))};
    const Mask is_negative = x.lo < 0;
    return only_where(within(t, 1 / huge, huge),
                      line(-q, x, pick(is_negative, negated(rest), rest), pick(is_negative, negated(range), range)));
  }
};

struct RootChord {
  HWY_INLINE Lines operator()(Range operand) const {
    const Range x{hn::Max(operand.lo, all(0)), operand.hi};
    const V lo = hn::Sqrt(x.lo);
    const V hi = hn::Sqrt(x.hi);
    const Range range{down_where(excess(lo, lo, x.lo) > 0, lo), up_where(excess(hi, hi, x.hi) < 0, hi)};
    // sqrt(t) - p·t <= 1/(4p).
    const V p = 1 / (lo + hi);
    const Range rest{hn::Min(hn::NegMulAdd(p, x.lo, lo), hn::NegMulAdd(p, x.hi, hi)), 0.25 * (lo + hi)};
    Lines lines = line(p, x, rest, range);
    lines.regularity = near_edge(operand.lo);
    return only_where(is_zero_or_above(x.lo, 0x1p-900) & (x.hi > 0x1p-900) & (x.hi < infinity), lines);
  }
};

// The rules below are given the kernel's values y at the ends of x, which lies in [least, most].

/// Lemma Specht: the gap between exp and its chord over a width w, as a share of the chord's rise. The bound is within
/// 0.6% of it.
HWY_INLINE V specht(V w) {
  const V series = 0.125 * w * polynomial(0.25 * w * w, 1, -1.0 / 18, 2.0 / 405, -1.0 / 2100, 2.0 / 42525);
  if (every(w <= 4)) return series;
  const V fourth_root = hn::Sqrt(hn::Sqrt(w));
  const V y = (fourth_root - 1) / (fourth_root + 1);
  const V below_log = y * polynomial(y * y, 8, 8.0 / 3);
  const V reciprocal = 1 / w;
  return pick(w <= 4, series, 1 - reciprocal * (1 + below_log - 0.91 * reciprocal * reciprocal));
}

/// exp(rate·t) plus a constant.
struct ExponentialChord {
  double rate;
  double least = -huge, most = 700;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const V p = chord_slope(x, y);
    const Range range{y.first.lo, y.second.hi};
    Range rest = rest_at_ends(x, y, p);
    rest.lo = hn::NegMulAdd(range.hi - range.lo, specht(rate * (x.hi - x.lo)), rest.lo);
    return line(p, x, rest, range);
  }
};

/// log(t + a constant) / rate.
struct LogarithmChord {
  double rate, least;
  double most = huge;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const V p = chord_slope(x, y);
    const Range range{y.first.lo, y.second.hi};
    Range rest = rest_at_ends(x, y, p);
    rest.hi = hn::MulAdd(range.hi - range.lo, specht(rate * (range.hi - range.lo)), rest.hi);
    return line(p, x, rest, range);
  }
};

/// atan or tanh on a narrow interval to one side of zero.
template <Op op>
struct SigmoidChord {
  double least = -0x1p100, most = 0x1p100;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const V p = chord_slope(x, y);
    const V first = bending(x.lo, y.first);
    const V second = bending(x.hi, y.second);
    const V square = 0.25 * (x.hi - x.lo) * (x.hi - x.lo);
    // Lemma Sigmoid, where stiffness is K·r².
    const V stiffness = op == Op::atan ? 12 * square / (1 + mignitude(x) * mignitude(x)) : 8 * square;
    const V gap = square * (0.25 * (first + second) + 1.0 / 144 * hn::Abs(first - second) +
                            0.22 * stiffness * hn::Max(first, second));
    const Range rest = rest_at_ends(x, y, p);
    const Lines lines = line(p, x, pick(x.lo >= 0, Range{rest.lo, rest.hi + gap}, Range{rest.lo - gap, rest.hi}),
                             {y.first.lo, y.second.hi});
    return only_where((stiffness < 0.012) & !straddles(x, all(0)), lines);
  }

 private:
  // No less than |f''(t)|.
  static HWY_INLINE V bending(V t, Range y) {
    if (op == Op::atan) return 2 * hn::Abs(t) / ((1 + t * t) * (1 + t * t));
    return 2 * magnitude(y) * (1 - mignitude(y)) * (1 + mignitude(y));
  }
};

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
