// Points with rational coordinates, at which equalities can be proved that rounding hides.
#pragma once

#include <optional>
#include <span>

#include "model/model.hpp"

namespace pincer::detail {

/// An enclosure of the simplest rational point of the box, if it is within the bounds and output i is proved to meet
/// conditions[i] there.
std::optional<Box> exact_point(const Graph& graph, std::span<const Condition> conditions,
                               std::span<const Bounds> bounds, std::span<const Interval> box);

}  // namespace pincer::detail
