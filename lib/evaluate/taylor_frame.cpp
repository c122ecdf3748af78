#include "evaluate/taylor_frame.hpp"

#include <cmath>

#include "evaluate/walk.hpp"
#include "interval/access.hpp"
#include "taylor/bounds.hpp"

namespace pincer::detail {
namespace {

// How often the search for an extreme of the polynomial may bisect.
constexpr int polynomial_bisections = 24;

struct FrameWalk {
  TaylorFrame& frame;

  static TaylorValue constant(Interval value) { return TaylorArithmetic::constant(value); }
  static void share(TaylorValue& x) { TaylorArithmetic::share(x); }
  TaylorValue side(std::size_t index) const { return frame.side(index); }
  TaylorValue apply(Operation f, TaylorValue&& a, TaylorValue&& b) const {
    return frame.arithmetic().apply(f, std::move(a), std::move(b));
  }
  TaylorValue select(TaylorValue a, TaylorValue b, TaylorValue c) const {
    return frame.arithmetic().select(std::move(a), std::move(b), std::move(c));
  }
};

}  // namespace

TaylorFrame::TaylorFrame(Region region, int order)
    : region_(std::move(region)), arithmetic_(Monomials::of(region_.sides.size(), order)) {}

// A point of the variables' true ranges.
Box TaylorFrame::point_near(std::span<const double> symbols) const {
  Box point(region_.variables);
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Bounds& side = region_.sides[i];
    const Interval range = side.outer();
    const Interval end = symbols[i] > 0 ? side.upper() : side.lower();
    const double x = range.is_bounded() ? range.mid() + symbols[i] * range.radius() : side.inner().mid();
    point[i] = (std::abs(symbols[i]) < 1 || !end.is_bounded()) && side.inner().contains(x) ? unchecked(x, x) : end;
  }
  return point;
}

Interval TaylorFrame::value_on(TaylorValue& x, std::span<const Interval> part) const {
  settle(x.form);
  Box symbols(region_.sides.size(), unchecked(-1, 1));
  for (std::size_t i = 0; i < part.size(); ++i) {
    const Interval range = region_.sides[i].outer();
    if (!part[i].intersects(range)) return Interval::empty();
    if (range.is_bounded() && range.radius() > 0)
      symbols[i] = meet(symbols[i], (part[i] - range.mid()) / range.radius());
  }
  return meet(x.whole.range, detail::value_on(x.form, arithmetic_.monomials(), symbols));
}

TaylorFrame::Ends TaylorFrame::ends(TaylorValue& x) const {
  arithmetic_.tighten(x);
  const PolynomialEnd lower = polynomial_end(x.form, arithmetic_.monomials(), false, polynomial_bisections);
  const PolynomialEnd upper = polynomial_end(x.form, arithmetic_.monomials(), true, polynomial_bisections);
  Corners points{point_near(lower.symbols), point_near(upper.symbols)};
  const Decorated whole{meet(x.whole.range, unchecked(lower.bound, upper.bound)), x.whole.regularity};
  if (whole.regularity < Regularity::defined) return {estimate_from(whole), std::move(points)};
  return {estimate_from(whole, value_on(x, points.min).hi(), value_on(x, points.max).lo()), std::move(points)};
}

TaylorFrame::Ends TaylorFrame::ends(const Graph& graph) {
  const FrameWalk arithmetic{*this};
  TaylorValue value = walk(graph, arithmetic);
  return ends(value);
}

}  // namespace pincer::detail
