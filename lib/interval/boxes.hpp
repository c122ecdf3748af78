// What searches need of boxes besides pincer/box.hpp. All of it runs in the standard environment.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "pincer/box.hpp"

namespace pincer::detail {

using namespace box_ops;

/// Holds side ± radius, and the doubles next to the ends of the side.
Interval widened(Interval side, double radius);
/// A member with few significant bits, such as 0, 1 or 0.5: where an exact root or minimiser is most likely.
double simplest_in(Interval side);
/// The width of a side over that of the whole, at most 1; 0 if it cannot be bisected.
double relative_width(Interval side, Interval whole);
/// The lower or the upper half.
Interval half_of(Interval side, bool is_upper);
/// The least fraction that is left of a side, among those that were bounded and not tiny.
double least_fraction_left(std::span<const Interval> before, std::span<const Interval> after);

/// A double strictly inside a side that can be bisected. Sides that span many powers of two are cut between their
/// exponents, so that a dive reaches zero or infinity in few steps. `whole` gives the scale.
double split_point(Interval side, Interval whole, bool prefers_zero = false);

/// The same for a search for roots, which has no scale.
double root_split_point(Interval side);
/// Whether a side covers several orders of magnitude above 1.
bool is_vast(Interval side);
/// Whether a side reaches from far out to infinity.
bool is_at_infinity(Interval side);

/// Whether holds(part) for each part of some subdivision of the box. It goes depth first, so that a counterexample
/// soon ends it. choose(part) names the side on which to bisect a part that failed, or nothing to give up. The halves
/// inherit what `holds` changed in that part.
bool holds_by_bisection(Box box, const std::function<bool(Box&)>& holds,
                        const std::function<std::optional<std::size_t>(const Box&)>& choose);

}  // namespace pincer::detail
