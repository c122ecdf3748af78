// The points of a box as size·direction, where the size is that of the largest coordinate.
#pragma once

#include <functional>
#include <span>

#include "pincer/interval.hpp"

namespace pincer::detail {

/// Whether holds(direction, size) for boxes that cover every point of `offsets` but the origin. In each direction one
/// side is 1 or -1. It bisects directions about `effort` times at the most, and not if the middle one fails too.
bool holds_in_all_directions(std::span<const Interval> offsets,
                             const std::function<bool(const Box& direction, Interval size)>& holds, int effort);

/// A point of the box that is unlikely to be special in any way.
Box generic_point(std::span<const Interval> box);

}  // namespace pincer::detail
