// Boxes as sets, for those who write their own search.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "pincer/interval.hpp"

/// These have a namespace of their own, so that they never compete with a program's functions of the same names.
/// Where there are two boxes, the first may have more sides than the second. It is an Error if it has fewer.
namespace pincer::box_ops {

bool is_empty(std::span<const Interval> box);
bool is_bounded(std::span<const Interval> box);
bool is_subset(std::span<const Interval> box, std::span<const Interval> of);
bool intersects(std::span<const Interval> box, std::span<const Interval> other);
/// Replaces the box by its intersection with the other. False if that is empty.
bool intersect_with(std::span<Interval> box, std::span<const Interval> other);
/// Replaces the box by the hull of both.
void hull_with(std::span<Interval> box, std::span<const Interval> other);

std::vector<double> midpoint(std::span<const Interval> box);
/// Throws Error unless the coordinates are finite.
Box point_box(std::span<const double> point);
Interval volume(std::span<const Interval> box);

/// Whether a double lies strictly between the ends.
bool can_bisect(Interval side);
/// The widest side that can be bisected, if there is one. If `whole` is given, widths are relative to its sides.
std::optional<std::size_t> widest_side(std::span<const Interval> box, std::span<const Interval> whole = {});
/// The lower and the upper part, which meet at `at`: by default the midpoint. Throws Error unless it lies in the side.
std::array<Box, 2> bisect(std::span<const Interval> box, std::size_t side, std::optional<double> at = std::nullopt);

}  // namespace pincer::box_ops
