// From a slope and bounds on the rest, f minus the linear part, to the finished line. The lemmas named in this folder
// are in docs/proofs/linearisation.md.
#if defined(PINCER_LINEARISE_STRIP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_STRIP_INL
#undef PINCER_LINEARISE_STRIP_INL
#else
#define PINCER_LINEARISE_STRIP_INL
#endif

#include "linearise/lanes-inl.hpp"
#include "linearise/linearise.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

/// An Enclosure in each lane of `is_done`. The others are left to a more general rule.
struct Lines {
  V slope_a, slope_b, offset, error, lo, hi, regularity;
  Mask is_done;
};

/// Operands beyond this size are left to the cold path, so that their squares are finite.
constexpr double huge = 0x1p500;
/// Beyond this, multiples of pi are too uncertain for the periodic functions.
constexpr double periodic_reach = 0x1p20;
/// More than all that underflow can lose.
constexpr double tiny = 0x1p-1000;

HWY_INLINE V all(Regularity level) { return all(static_cast<double>(level)); }

/// The regularity where an operand is `clearance` inside a closed edge of the domain.
HWY_INLINE V near_edge(V clearance) {
  return pick(clearance > 0, all(Regularity::smooth),
              pick(clearance < 0, all(Regularity::partial), all(Regularity::continuous)));
}

HWY_INLINE Lines only_where(Mask mask, Lines lines) {
  lines.is_done = lines.is_done & mask;
  return lines;
}

HWY_INLINE Lines pick(Mask mask, const Lines& yes, const Lines& no) {
  return {pick(mask, yes.slope_a, no.slope_a),
          pick(mask, yes.slope_b, no.slope_b),
          pick(mask, yes.offset, no.offset),
          pick(mask, yes.error, no.error),
          pick(mask, yes.lo, no.lo),
          pick(mask, yes.hi, no.hi),
          pick(mask, yes.regularity, no.regularity),
          (mask & yes.is_done) | (no.is_done & !mask)};
}

/// y - p·t.
HWY_INLINE Range rest_at(V t, Range y, V p) { return {hn::NegMulAdd(p, t, y.lo), hn::NegMulAdd(p, t, y.hi)}; }
HWY_INLINE Range rest_at_ends(Range x, const Ends& y, V p) {
  return hull(rest_at(x.lo, y.first, p), rest_at(x.hi, y.second, p));
}

HWY_INLINE V chord_slope(Range x, const Ends& y) { return (y.second.lo - y.first.lo) / (x.hi - x.lo); }

HWY_INLINE Lines constant(Range range) {
  const V offset = middle(range);
  // A difference is exact if it is subnormal, and otherwise the factor makes up for its rounding.
  const V error = (1 + 0x1p-51) * hn::Max(range.hi - offset, offset - range.lo);
  return {all(0), all(0), offset, error, range.lo, range.hi, all(Regularity::smooth), magnitude(range) < 0x1p1022};
}

/// Lemma Strip. `rest` is right to within 2^-51·size + 2^-46·(its width) + slack. If anything overflowed or is NaN, so
/// is the size or the slack. The constant is taken where it does as well.
HWY_INLINE Lines plane(V slope_a, V slope_b, Range rest, V size, V slack, Range range) {
  const V offset = middle(rest);
  const V spread = hn::Max(rest.hi - offset, offset - rest.lo);
  const V error = hn::MulAdd(spread, all(1 + 0x1p-44), hn::MulAdd(size, all(0x1p-51), slack + tiny));
  Lines lines = constant(range);
  const Mask is_better = error < lines.error;
  lines.slope_a = hn::IfThenElseZero(is_better, slope_a);
  lines.slope_b = hn::IfThenElseZero(is_better, slope_b);
  lines.offset = pick(is_better, offset, lines.offset);
  lines.error = pick(is_better, error, lines.error);
  return lines;
}

/// For one operand x, where `rest` has been through three roundings or fewer.
HWY_INLINE Lines line(V p, Range x, Range rest, Range range, V slack = all(0)) {
  return plane(p, all(0), rest, hn::MulAdd(hn::Abs(p), magnitude(x), magnitude(range)), slack, range);
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
