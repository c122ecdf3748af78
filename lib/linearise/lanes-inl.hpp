// Vectors of doubles that mix with plain numbers in formulas, and the point kernels on them.
#if defined(PINCER_LINEARISE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_LANES_INL
#undef PINCER_LINEARISE_LANES_INL
#else
#define PINCER_LINEARISE_LANES_INL
#endif

#include <hwy/highway.h>

#include <cmath>

#include "elementary/points.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, max_lanes>;
using V = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

HWY_INLINE V all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE V load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(V x, double* to) { hn::StoreU(x, Tag(), to); }
HWY_INLINE Mask everywhere(bool condition) { return hn::FirstN(Tag(), condition ? lanes : 0); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag(), mask); }
HWY_INLINE bool every(Mask mask) { return hn::AllTrue(Tag(), mask); }
HWY_INLINE V pick(Mask mask, V yes, V no) { return hn::IfThenElse(mask, yes, no); }

HWY_INLINE V operator-(V x) { return hn::Neg(x); }
HWY_INLINE V operator+(V x, double y) { return x + all(y); }
HWY_INLINE V operator+(double x, V y) { return all(x) + y; }
HWY_INLINE V operator-(V x, double y) { return x - all(y); }
HWY_INLINE V operator-(double x, V y) { return all(x) - y; }
HWY_INLINE V operator*(double x, V y) { return all(x) * y; }
HWY_INLINE V operator/(double x, V y) { return all(x) / y; }
HWY_INLINE Mask operator<(V x, double y) { return x < all(y); }
HWY_INLINE Mask operator>(V x, double y) { return x > all(y); }
HWY_INLINE Mask operator<=(V x, double y) { return x <= all(y); }
HWY_INLINE Mask operator>=(V x, double y) { return x >= all(y); }
HWY_INLINE Mask is(V x, double y) { return x == all(y); }
HWY_INLINE Mask operator&(Mask x, Mask y) { return hn::And(x, y); }
HWY_INLINE Mask operator|(Mask x, Mask y) { return hn::Or(x, y); }
HWY_INLINE Mask operator!(Mask x) { return hn::Not(x); }

/// These two take NaN to `least`.
HWY_INLINE V at_least(V x, V least) { return pick(x > least, x, least); }
HWY_INLINE V clamp(V x, V least, V most) { return hn::Min(at_least(x, least), most); }
/// The square root, and zero below zero.
HWY_INLINE V root(V x) { return hn::Sqrt(at_least(x, all(0))); }

/// first + second·x + third·x² + ...
template <class... Rest>
HWY_INLINE V polynomial([[maybe_unused]] V x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return all(first);
  } else {
    return hn::MulAdd(polynomial(x, rest...), x, all(first));
  }
}

/// x·y - z, rounded once on every target.
HWY_INLINE V excess(V x, V y, V z) {
#if HWY_NATIVE_FMA
  return hn::MulSub(x, y, z);
#else
  double xs[lanes], ys[lanes], zs[lanes];
  store(x, xs);
  store(y, ys);
  store(z, zs);
  for (std::size_t i = 0; i < lanes; ++i) zs[i] = std::fma(xs[i], ys[i], -zs[i]);
  return load(zs);
#endif
}

// The neighbours of an x > 2^-960, in the lanes of `mask`: 0x1.2p-53·x is between 0.56 and 1.13 ulps.
HWY_INLINE V up_where(Mask mask, V x) { return pick(mask, hn::MulAdd(x, all(0x1.2p-53), x), x); }
HWY_INLINE V down_where(Mask mask, V x) { return pick(mask, hn::NegMulAdd(x, all(0x1.2p-53), x), x); }

/// An interval in each lane.
struct Range {
  V lo, hi;
};

HWY_INLINE V middle(Range x) { return hn::MulAdd(all(0.5), x.lo, 0.5 * x.hi); }
HWY_INLINE V magnitude(Range x) { return hn::Max(-x.lo, x.hi); }
HWY_INLINE V mignitude(Range x) { return hn::Max(hn::Max(x.lo, -x.hi), all(0)); }
HWY_INLINE V clamp(V t, Range x) { return clamp(t, x.lo, x.hi); }
HWY_INLINE Range clamp(Range x, double least, double most) {
  return {hn::Min(hn::Max(x.lo, all(least)), all(most)), hn::Min(hn::Max(x.hi, all(least)), all(most))};
}
HWY_INLINE Mask within(Range x, double least, double most) { return (x.lo >= least) & (x.hi <= most); }
HWY_INLINE Mask straddles(Range x, V t) { return (x.lo < t) & (t < x.hi); }
HWY_INLINE Range hull(Range x, Range y) { return {hn::Min(x.lo, y.lo), hn::Max(x.hi, y.hi)}; }
HWY_INLINE Range negated(Range x) { return {-x.hi, -x.lo}; }
HWY_INLINE Range pick(Mask mask, Range yes, Range no) { return {pick(mask, yes.lo, no.lo), pick(mask, yes.hi, no.hi)}; }
HWY_INLINE Range all(Interval x) { return {all(x.lo()), all(x.hi())}; }

/// Enclosures of a function at the two ends of a Range.
struct Ends {
  Range first, second;
};

/// enclose_points() on vectors.
struct Kernels {
  bool is_uniform;  ///< All lanes are alike, so one evaluation serves them.

  Ends ends(Op op, Range x) const {
    if (is_uniform) {
      const AtEnds y = enclose_ends(op, unchecked(hn::GetLane(x.lo), hn::GetLane(x.hi)));
      return {all(y.first), all(y.second)};
    }
    constexpr std::size_t room = std::max(2 * lanes, max_lanes);
    double xs[room], lo[room], hi[room];
    for (std::size_t i = 0; i < room; i += lanes) store(i == 0 ? x.lo : x.hi, xs + i);
    enclose_points(op, 2 * lanes, xs, lo, hi);
    return {{load(lo), load(hi)}, {load(lo + lanes), load(hi + lanes)}};
  }

  Range at(Op op, V x) const {
    if (is_uniform) return ends(op, {x, x}).first;
    double xs[max_lanes], lo[max_lanes], hi[max_lanes];
    for (std::size_t i = 0; i < max_lanes; i += lanes) store(x, xs + i);
    enclose_points(op, lanes, xs, lo, hi);
    return {load(lo), load(hi)};
  }

  Range at(Op op, V x, V y) const {
    double xs[max_lanes], ys[max_lanes], lo[max_lanes], hi[max_lanes];
    for (std::size_t i = 0; i < max_lanes; i += lanes) {
      store(x, xs + i);
      store(y, ys + i);
    }
    enclose_points(op, is_uniform ? 1 : lanes, xs, ys, lo, hi);
    return is_uniform ? Range{all(lo[0]), all(hi[0])} : Range{load(lo), load(hi)};
  }

  /// Near f(x), for an x that rounding may have left below the domain or NaN.
  V near(Op op, V x, double least) const { return at(op, at_least(x, all(least))).hi; }
};

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
