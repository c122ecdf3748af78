// Boxes as sets, for code that runs in the standard environment.
#pragma once

#include <span>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail {

bool is_bounded(std::span<const Interval> box);
/// Compares as many sides as `of` has.
bool is_subset(std::span<const Interval> box, std::span<const Interval> of);
/// Compares as many sides as `other` has.
bool touches(std::span<const Interval> box, std::span<const Interval> other);
/// Intersects as many sides as `other` has. False if one becomes empty.
bool cut(std::span<Interval> box, std::span<const Interval> other);
/// Takes the hull on as many sides as `other` has.
void extend(std::span<Interval> box, std::span<const Interval> other);

std::vector<double> midpoint(std::span<const Interval> box);
/// For finite coordinates.
Box point_box(std::span<const double> point);
/// Holds side ± radius, and the doubles next to the ends of the side.
Interval widened(Interval side, double radius);
/// The member with the fewest significant bits: where an exact root is most likely.
double simplest(Interval side);

}  // namespace pincer::detail
