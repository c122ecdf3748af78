// The best line for a curve with at most one inflection: on each arc the ends bound one side of the rest, and a tangent
// the other. The point of tangency is only estimated, and soundness does not depend on it.
//
// A Curve has
//   bend           how it bends about its centre;
//   ends(x)        enclosures at the two ends;
//   value(t)       an enclosure at t;
//   slope(t, y)    two numbers between which the derivative lies, to within 2^-49 of it plus `tiny`; y is value(t);
//   tangent_point(p, side)
//                  roughly where the derivative is p: above the centre if side is 1, and below if it is -1;
//   rounds()       of refinement that the slope needs across an inflection.
#if defined(PINCER_LINEARISE_TANGENTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_TANGENTS_INL
#undef PINCER_LINEARISE_TANGENTS_INL
#else
#define PINCER_LINEARISE_TANGENTS_INL
#endif

#include "linearise/strip-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

struct Bend {
  Mask is_convex;           ///< Above the centre; below it too, unless the curve inflects.
  bool inflects = false;    ///< The curve is then symmetric about the point at its centre.
  bool has_valley = false;  ///< It falls to its centre and rises after. Otherwise it is monotone.
  V centre = all(0);
};

/// Bounds on the rest, to within `slack` and rounding.
struct Rest {
  Range bounds;
  V slack;
};

/// An interval cut at the inflection. The minor arc is the shorter, and exists in the lanes of `crosses`.
struct Arcs {
  Range major, minor;
  V side;  ///< Of the centre, on which the major arc lies.
  Mask is_convex, crosses;
};

HWY_INLINE Arcs arcs_of(const Bend& bend, Range x) {
  const Mask is_above = x.hi - bend.centre >= bend.centre - x.lo;
  const V side = pick(is_above, all(1), all(-1));
  if (!bend.inflects) return {x, x, side, bend.is_convex, everywhere(false)};
  const V cut = clamp(bend.centre, x);
  const Range above{cut, x.hi};
  const Range below{x.lo, cut};
  return {pick(is_above, above, below), pick(is_above, below, above), side, !hn::Xor(is_above, bend.is_convex),
          straddles(x, bend.centre)};
}

struct Tangent {
  V t;
  Range y, slope;
};

template <class Curve>
HWY_INLINE Tangent tangent_at(const Curve& f, V t) {
  const Range y = f.value(t);
  return {t, y, f.slope(t, y)};
}

/// Lemma Tangent: `rest` widened to hold over an arc, on the side that the ends do not bound.
HWY_INLINE Rest supported(Rest rest, V p, Range arc, Mask is_convex, const Tangent& tangent) {
  const V slope = middle(tangent.slope);
  const V left = (slope - p) * (arc.lo - tangent.t);
  const V right = (slope - p) * (arc.hi - tangent.t);
  const Range there = rest_at(tangent.t, tangent.y, p);
  const Range bounds = hull(rest.bounds, {there.lo + hn::Min(left, right), there.hi + hn::Max(left, right)});
  const V doubt = hn::MulAdd(hn::Abs(slope) + hn::Abs(slope - p), all(0x1p-48),
                             0.51 * hn::Abs(tangent.slope.hi - tangent.slope.lo) + 2 * tiny);
  return {{pick(is_convex, bounds.lo, rest.bounds.lo), pick(is_convex, rest.bounds.hi, bounds.hi)},
          hn::MulAdd(doubt, arc.hi - arc.lo, rest.slack)};
}

/// The rest over all of x, given a tangent of slope near p on the major arc. Its mirror image serves the minor arc.
template <class Curve>
HWY_INLINE Rest rest_of(const Curve& f, Range x, const Ends& y, const Arcs& arcs, V p, const Tangent& tangent) {
  const Rest rest = supported({rest_at_ends(x, y, p), all(0)}, p, arcs.major, arcs.is_convex, tangent);
  if (!any(arcs.crosses)) return rest;
  const Tangent mirrored = tangent_at(f, clamp(2 * f.bend.centre - tangent.t, arcs.minor));
  const Rest both = supported(rest, p, arcs.minor, !arcs.is_convex, mirrored);
  return {pick(arcs.crosses, both.bounds, rest.bounds), pick(arcs.crosses, both.slack, rest.slack)};
}

/// The rest for a slope chosen elsewhere.
template <class Curve>
Rest rest_with_slope(const Curve& f, Range x, const Ends& y, V p) {
  const Arcs arcs = arcs_of(f.bend, x);
  return rest_of(f, x, y, arcs, p, tangent_at(f, clamp(f.tangent_point(p, arcs.side), arcs.major)));
}

/// Where the Chebyshev line is parallel to a curve that crosses its inflection. By Lemma Inflection it is parallel to
/// the chord from the far end to the mirror image of that point, or to the near end if that comes first.
template <class Curve>
V touch_across(const Curve& f, Range x, const Ends& y, const Arcs& arcs) {
  const V far = pick(arcs.side > 0, x.hi, x.lo);
  const V far_value = pick(arcs.side > 0, y.second.lo, y.first.lo);
  V t = 0.5 * (f.bend.centre + far);
  // The chord's slope is stationary at the solution, so this converges quadratically.
  for (int round = 0; round < f.rounds(); ++round) {
    const V mirror = clamp(2 * f.bend.centre - t, x);
    t = clamp(f.tangent_point((far_value - f.value(mirror).lo) / (far - mirror), arcs.side), arcs.major);
  }
  return t;
}

/// Where the curve is flattest. With that slope the rest is monotone, so the line spans the range and no more.
template <class Curve>
V flattest_point(const Curve& f, Range x, const Ends& y) {
  V best = x.lo;
  V least = all(infinity);
  const Tangent candidates[] = {{x.lo, y.first, f.slope(x.lo, y.first)},
                                {x.hi, y.second, f.slope(x.hi, y.second)},
                                tangent_at(f, clamp(f.bend.centre, x))};
  for (const Tangent& tangent : candidates) {
    const V steepness = hn::Abs(middle(tangent.slope));
    best = pick(steepness < least, tangent.t, best);
    least = pick(steepness < least, steepness, least);
  }
  return best;
}

/// x is bounded, and lies in the closure of the domain. A curve may know a quicker way to the chord's touch.
template <class Curve>
HWY_INLINE Lines tangent_line(const Curve& f, Slope slope, Range x) {
  const Ends y = f.ends(x);
  Range range = hull(y.first, y.second);
  if (f.bend.has_valley) {
    const Mask dips = straddles(x, f.bend.centre);
    if (any(dips)) range.lo = pick(dips, f.value(f.bend.centre).lo, range.lo);
  }

  const Arcs arcs = arcs_of(f.bend, x);
  V t;
  if (slope == Slope::min_range) {
    t = flattest_point(f, x, y);
  } else {
    if constexpr (requires { f.touch_of_chord(x, y, arcs.side); }) {
      t = f.touch_of_chord(x, y, arcs.side);
    } else {
      t = f.tangent_point(chord_slope(x, y), arcs.side);
    }
    if (any(arcs.crosses)) t = pick(arcs.crosses, touch_across(f, x, y, arcs), t);
  }
  // On a narrow interval the chord's slope is noise, but a tangent's is not.
  const Tangent tangent = tangent_at(f, clamp(t, arcs.major));
  const V p = middle(tangent.slope);
  const Rest rest = rest_of(f, x, y, arcs, p, tangent);
  return line(p, x, rest.bounds, range, rest.slack);
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
