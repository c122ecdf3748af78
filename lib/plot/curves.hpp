// Graphs and level curves from samples. They guide the eye, and prove nothing.
#pragma once

#include <span>
#include <vector>

#include "plot/figure.hpp"

namespace pincer::detail::svg {

using Lines = std::vector<std::vector<Point>>;

/// The graph of a function of one variable where it meets the inequalities, broken at poles and steps.
Lines graph_lines(const Function& f, std::span<const Constraint> constraints, Interval domain);

/// The middle nine tenths of the heights on some lines; empty if there are none.
Interval usual_heights(const Lines& lines);

/// Where a function of two variables is zero within a bounded box.
Lines zero_curves(const Function& f, const Box& box);

/// Its curves at levels that part the box into about equal areas.
Lines level_curves(const Function& f, const Box& box);

}  // namespace pincer::detail::svg
