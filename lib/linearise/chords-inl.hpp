// Chebyshev lines of the common functions from their values at the two ends alone. Each is convex or concave there, so
// the best slope is the chord's, and a formula bounds the gap between chord and curve.
#if defined(PINCER_LINEARISE_CHORDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_CHORDS_INL
#undef PINCER_LINEARISE_CHORDS_INL
#else
#define PINCER_LINEARISE_CHORDS_INL
#endif

#include <numbers>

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
    return only_where(is_zero_or_above(least, 0x1p-450) & is_zero_or_above(most, 0x1p-450) & (most < huge), line(p, x, rest, range));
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

/// Lemma Specht: an upper bound on psi(r) / (r²/2), and within 0.5% of it, for r <= specht_reach.
HWY_INLINE V specht(V r) { return polynomial(r * r, 1, -1.0 / 18, 2.0 / 405, -1.0 / 2100, 2.0 / 42525); }
constexpr double specht_reach = 2;

/// exp(rate·t) plus a constant.
struct ExponentialChord {
  double rate;
  double least = -700, most = 700;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const V p = chord_slope(x, y);
    const V r = rate / 2 * (x.hi - x.lo);
    const Range range{y.first.lo, y.second.hi};
    Range rest = rest_at_ends(x, y, p);
    rest.lo = hn::NegMulAdd(0.25 * r * (range.hi - range.lo), specht(r), rest.lo);
    return only_where(r <= specht_reach, line(p, x, rest, range));
  }
};

/// log(t + a constant) / rate.
struct LogarithmChord {
  double rate, least;
  double most = huge;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const V p = chord_slope(x, y);
    const Range range{y.first.lo, y.second.hi};
    const V r = rate / 2 * (range.hi - range.lo);
    Range rest = rest_at_ends(x, y, p);
    rest.hi = hn::MulAdd(0.25 * r * (range.hi - range.lo), specht(r), rest.hi);
    return only_where(r <= specht_reach, line(p, x, rest, range));
  }
};

/// Beyond this, multiples of pi are too uncertain for the periodic rules.
constexpr double periodic_reach = 0x1p20;

/// sin(t + phase·pi) between two of its zeros.
struct ArchChord {
  double phase;
  double least = -periodic_reach, most = periodic_reach;

  HWY_INLINE Lines operator()(Range x, const Ends& y) const {
    const V p = chord_slope(x, y);
    Range range = hull(y.first, y.second);
    const Mask is_above = range.lo >= 0;
    const Mask is_below = range.hi <= 0;

    // Lemma Arch.
    const V r = 0.5 * (x.hi - x.lo);
    const V secant = polynomial(r * r, 1, 5.0 / 12, 61.0 / 360, 277.0 / 4032, 0.0469);
    const V height = 0.25 * (magnitude(y.first) + magnitude(y.second));
    const V gap = r * r * hn::MulAdd(height, secant, 1.0 / 144 * (range.hi - range.lo));
    Range rest = rest_at_ends(x, y, p);
    rest = pick(is_above, Range{rest.lo, rest.hi + gap}, Range{rest.lo - gap, rest.hi});

    // The arch turns where t/pi + phase - 1/2 is an integer.
    const V margin = hn::MulAdd(magnitude(x), all(0x1p-50), all(0x1p-50));
    const V per_turn = all(std::numbers::inv_pi);
    const Mask turns = hn::Floor(hn::MulAdd(x.hi, per_turn, phase - 0.5 + margin)) >= hn::MulAdd(x.lo, per_turn, phase - 0.5 - margin);
    range = {pick(turns & is_below, all(-1), range.lo), pick(turns & is_above, all(1), range.hi)};
    return only_where((is_above | is_below) & (r <= 1), line(p, x, rest, range));
  }
};

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
