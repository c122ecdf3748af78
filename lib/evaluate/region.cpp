#include "evaluate/region.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "interval/discrete.hpp"

namespace pincer::detail {
namespace {

Estimate from_extremes(Interval min, Interval max, bool continuous) {
  if (min.is_empty() || max.is_empty())
    return {Interval::empty(), std::nullopt, Interval::empty(), Interval::empty(), false};
  Estimate estimate{unchecked(min.lo(), max.hi()), std::nullopt, min, max, continuous};
  // A continuous function on a box takes every value between two that it takes.
  if (continuous && min.hi() <= max.lo()) estimate.inner = unchecked(min.hi(), max.lo());
  return estimate;
}

}  // namespace

Region region_of(const Graph& graph, std::vector<Bounds> variables) {
  require_arity(graph.arity, variables.size());
  for (const Bounds& bounds : variables) require_continuous(bounds, "a single pass");
  for (const auto& parameter : graph.parameters) variables.push_back(parameter->bounds);
  return {std::move(variables), graph.arity};
}

CentredRegion::CentredRegion(Region whole) : region(std::move(whole)) {
  centre.reserve(region.sides.size());
  offsets.reserve(region.sides.size());
  for (const Bounds& side : region.sides) {
    const Interval range = side.outer();
    // The middle of a half-line is a huge number, about which any expansion overflows.
    centre.push_back(range.is_bounded() ? range.mid() : std::clamp(0.0, range.lo(), range.hi()));
    offsets.push_back(range - centre.back());
  }
}

Interval CentredRegion::end_offset(std::size_t side, bool is_upper) const {
  if (side >= region.variables) return offsets[side];
  return (is_upper ? region.sides[side].upper() : region.sides[side].lower()) - centre[side];
}

Estimate estimate_from(const Decorated& whole, double reached_down_to, double reached_up_to) {
  Interval min = whole.range;
  Interval max = whole.range;
  if (whole.regularity >= Regularity::defined) {
    min = meet(min, unchecked(-infinity, reached_down_to));
    max = meet(max, unchecked(reached_up_to, infinity));
  }
  return from_extremes(min, max, whole.regularity >= Regularity::continuous);
}

Estimate combined(const Estimate& x, const Estimate& y) {
  const Interval outer = meet(x.outer, y.outer);
  return from_extremes(meet(outer, meet(x.min, y.min)), meet(outer, meet(x.max, y.max)), x.continuous || y.continuous);
}

}  // namespace pincer::detail
