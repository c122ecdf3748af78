// What it takes for a box to hold a feasible point.
#pragma once

#include <optional>
#include <span>

#include "evaluate/natural.hpp"
#include "model/model.hpp"

namespace pincer::detail {

/// The side of a witness for a variable that is about x: a double between its bounds, or if none is sure to be, the
/// enclosure of its lower bound. For a discrete variable it encloses the nearest member.
Interval witness_side(double x, const Bounds& bounds);

/// Where the doubles of a point may go. A variable with no double between its bounds stays at one nearby.
Box movable_box(const Model& model);

/// The functions of the equalities. A variable with no double between its bounds is the constant at its lower bound.
/// If a witness is given, so is each discrete variable the constant that it is there.
Graph equalities_of(const Model& model, std::span<const Interval> witness = {});

/// Whether the constraints hold on the whole of a box, given the ranges there of the nodes of the model's graph.
bool meets_conditions(const Model& model, std::span<const Decorated> ranges, bool skips_equalities);

/// The same at the point of a witness, by rational arithmetic where the ranges do not tell. Nothing if that fails too.
std::optional<bool> meets_conditions_exactly(const Model& model, std::span<const Interval> witness,
                                             std::span<const Decorated> ranges);

}  // namespace pincer::detail
