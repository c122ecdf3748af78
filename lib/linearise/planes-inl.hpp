// Planes for pow, atan2 and hypot. The slopes come from the corners of the box, and the rest is bounded along its
// edges.
#if defined(PINCER_LINEARISE_PLANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_PLANES_INL
#undef PINCER_LINEARISE_PLANES_INL
#else
#define PINCER_LINEARISE_PLANES_INL
#endif

#include <numbers>

#include "linearise/powers-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

/// Enclosures along the edges b = b.lo and b = b.hi.
struct Corners {
  Ends bottom, top;

  HWY_INLINE Ends left() const { return {bottom.first, top.first}; }
  HWY_INLINE Ends right() const { return {bottom.second, top.second}; }
  HWY_INLINE Range range() const { return hull(hull(bottom.first, bottom.second), hull(top.first, top.second)); }
};

inline Corners corners_of(Op op, Kernels kernels, Range a, Range b) {
  return {{kernels.at(op, a.lo, b.lo), kernels.at(op, a.hi, b.lo)},
          {kernels.at(op, a.lo, b.hi), kernels.at(op, a.hi, b.hi)}};
}

/// The mean slope of the chords along two opposite edges, and zero where rounding hides it.
HWY_INLINE V mean_slope(Range x, const Ends& one, const Ends& other) {
  const V rise = (one.second.lo - one.first.lo) + (other.second.lo - other.first.lo);
  return hn::IfThenElseZero(hn::Abs(rise) > 0x1p-50 * (magnitude(one.first) + magnitude(other.first)),
                            0.5 * rise / (x.hi - x.lo));
}

/// Gathers the rest of a plane from the edges of a × b.
struct Boundary {
  Range a, b;
  V slope_a, slope_b;
  Rest rest{{all(infinity), all(-infinity)}, all(0)};

  /// An edge along which the other operand is `fixed`, with its slope.
  HWY_INLINE void add(const Rest& edge, V fixed, V slope) {
    rest = {hull(rest.bounds, rest_at(fixed, edge.bounds, slope)), rest.slack + edge.slack};
  }

  HWY_INLINE Lines lines(Range range) const {
    const V size = hn::Abs(slope_a) * magnitude(a) + hn::Abs(slope_b) * magnitude(b) + magnitude(range);
    return plane(slope_a, slope_b, rest.bounds, 2 * size, rest.slack, range);
  }
};

/// Lemma Power plane: a^b is convex in b, and sags below its chord by at most max(a^b·log² a)·(width of b)²/8.
inline Lines power_plane(Kernels kernels, Slope slope, Range a, Range b) {
  const Corners y = corners_of(Op::pow, kernels, a, b);
  if (slope == Slope::min_range) return constant(y.range());
  Boundary boundary{a, b, mean_slope(a, y.bottom, y.top), mean_slope(b, y.left(), y.right())};
  const Ends logs = kernels.ends(Op::log, a);
  const V first_log = hn::IfThenElseZero(a.lo > 0, magnitude(logs.first));
  const V second_log = hn::IfThenElseZero(a.hi > 0, magnitude(logs.second));
  V bending = all(0);
  for (const bool is_top : {false, true}) {
    const V q = is_top ? b.hi : b.lo;
    const Ends& edge = is_top ? y.top : y.bottom;
    boundary.add(rest_with_slope(RealPower{{q, q}, kernels}, a, edge, boundary.slope_a), q, boundary.slope_b);
    // a^q·log² a has one local maximum, (2/(e·q))² at log a = -2/q.
    const V place = -2 / q;
    const V peak =
        hn::IfThenElseZero((logs.first.lo <= place) & (place <= logs.second.hi), 1 / std::numbers::e * place);
    bending = hn::Max(hn::Max(bending, peak * peak),
                      hn::Max(edge.first.hi * first_log * first_log, edge.second.hi * second_log * second_log));
  }
  const V sag = 0.125 * (bending + tiny) * (b.hi - b.lo) * (b.hi - b.lo);
  boundary.rest.bounds.lo = boundary.rest.bounds.lo - sag;
  boundary.rest.slack = boundary.rest.slack + 0x1p-48 * sag;
  return boundary.lines(y.range());
}

inline Lines pow_lines(Kernels kernels, Slope slope, Range base, Range exponent) {
  constexpr double most_exponent = 0x1p20;
  const Mask is_fit = (base.hi <= huge) & within(exponent, -most_exponent, most_exponent) &
                      ((base.lo > 0) | ((exponent.lo > 0) & (base.hi >= 0)));
  const Range one{all(1), all(1)};
  const Range a = pick(is_fit, clamp(base, 0, huge), one);
  const Range b = pick(is_fit, exponent, one);
  const Mask has_thin_exponent = (b.hi - b.lo <= 0x1p-46 * mignitude(b)) & !straddles(b, all(1));
  const Mask has_thin_base = (a.hi - a.lo < 0x1p-46 * a.lo) & !has_thin_exponent;
  const Mask is_wide = !(has_thin_exponent | has_thin_base);

  Lines lines = constant(one);
  if (any(has_thin_exponent)) lines = tangent_line(RealPower{b, kernels}, slope, a);
  if (any(has_thin_base)) {
    Lines in_b = tangent_line(Exponential{a, kernels}, slope, b);
    in_b.slope_b = in_b.slope_a;
    in_b.slope_a = all(0);
    lines = pick(has_thin_base, in_b, lines);
  }
  if (any(is_wide)) lines = pick(is_wide, power_plane(kernels, slope, a, b), lines);
  lines.regularity = near_edge(base.lo);
  return only_where(is_fit, lines);
}

/// atan2 along an edge on which one operand is `fixed`. Its derivative is k/(k² + t²), with k = b or k = -a.
struct Angle {
  bool varies_a;
  V fixed;
  Kernels kernels;
  V k = varies_a ? fixed : -fixed;
  Bend bend{k < 0, true};

  Range value(V t) const { return varies_a ? kernels.at(Op::atan2, t, fixed) : kernels.at(Op::atan2, fixed, t); }
  Range slope(V t, Range /*y*/) const { return {k / (k * k + t * t), k / (k * k + t * t)}; }
  // A slope of the wrong sign is approached at the far end.
  V tangent_point(V p, V side) const { return side * pick(k * p > 0, root(k / p - k * k), all(infinity)); }
};

/// The rest is harmonic away from the origin and the cut, so its extremes lie on the edges.
inline Lines atan2_lines(Kernels kernels, Slope slope, Range ordinate, Range abscissa) {
  const Mask meets_cut = (ordinate.lo < 0) & (ordinate.hi >= 0) & (abscissa.lo < 0);
  const Mask is_fit = within(ordinate, -huge, huge) & within(abscissa, -huge, huge) &
                      (mignitude(ordinate) + mignitude(abscissa) > 0x1p-450) & !meets_cut;
  const Range one{all(1), all(1)};
  const Range a = pick(is_fit, ordinate, one);
  const Range b = pick(is_fit, abscissa, one);
  const Corners y = corners_of(Op::atan2, kernels, a, b);
  Lines lines = constant(y.range());
  if (slope == Slope::chebyshev) {
    Boundary boundary{a, b, mean_slope(a, y.bottom, y.top), mean_slope(b, y.left(), y.right())};
    boundary.add(rest_with_slope(Angle{true, b.lo, kernels}, a, y.bottom, boundary.slope_a), b.lo, boundary.slope_b);
    boundary.add(rest_with_slope(Angle{true, b.hi, kernels}, a, y.top, boundary.slope_a), b.hi, boundary.slope_b);
    boundary.add(rest_with_slope(Angle{false, a.lo, kernels}, b, y.left(), boundary.slope_b), a.lo, boundary.slope_a);
    boundary.add(rest_with_slope(Angle{false, a.hi, kernels}, b, y.right(), boundary.slope_b), a.hi, boundary.slope_a);
    lines = boundary.lines(y.range());
  }
  lines.regularity = pick(is(a.lo, 0) & (b.lo < 0), all(Regularity::continuous), all(Regularity::smooth));
  return only_where(is_fit, lines);
}

/// hypot(t, fixed) - p·t, for |p| <= 1, is convex with the least value |fixed|·s at t·s = |fixed|·p, where s² + p² = 1.
HWY_INLINE Rest hypot_edge(Range x, const Ends& y, V p, V fixed) {
  const V s = hn::Sqrt((1 - p) * (1 + p));
  const V place = hn::Abs(fixed) * p;
  const V margin = 0x1p-48 * hn::Abs(place) + tiny;
  const Mask dips = (x.lo * s <= place + margin) & (place - margin <= x.hi * s);
  const Range ends = rest_at_ends(x, y, p);
  return {{pick(dips, hn::Min(hn::Abs(fixed) * s, ends.lo), ends.lo), ends.hi}, all(0)};
}

/// The rest is linear along each ray from the origin, so its extremes lie there or on the edges.
inline Lines hypot_lines(Kernels kernels, Slope slope, Range first, Range second) {
  const Range a = clamp(first, -huge, huge);
  const Range b = clamp(second, -huge, huge);
  const Corners y = corners_of(Op::hypot, kernels, a, b);
  const Range range{kernels.at(Op::hypot, mignitude(a), mignitude(b)).lo, y.range().hi};
  const Mask holds_origin = is(mignitude(a) + mignitude(b), 0);
  Lines lines = constant(range);
  if (slope == Slope::chebyshev) {
    const Range unit{all(-1), all(1)};
    Boundary boundary{a, b, clamp(mean_slope(a, y.bottom, y.top), unit),
                      clamp(mean_slope(b, y.left(), y.right()), unit)};
    boundary.rest.bounds.lo = pick(holds_origin, all(0), all(infinity));
    boundary.add(hypot_edge(a, y.bottom, boundary.slope_a, b.lo), b.lo, boundary.slope_b);
    boundary.add(hypot_edge(a, y.top, boundary.slope_a, b.hi), b.hi, boundary.slope_b);
    boundary.add(hypot_edge(b, y.left(), boundary.slope_b, a.lo), a.lo, boundary.slope_a);
    boundary.add(hypot_edge(b, y.right(), boundary.slope_b, a.hi), a.hi, boundary.slope_a);
    lines = boundary.lines(range);
  }
  lines.regularity = pick(holds_origin, all(Regularity::lipschitz), all(Regularity::smooth));
  return only_where(within(first, -huge, huge) & within(second, -huge, huge), lines);
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
