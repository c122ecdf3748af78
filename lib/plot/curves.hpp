// Graphs and level curves from samples. They guide the eye, and prove nothing.
#pragma once

#include <span>
#include <vector>

#include "limits/budget.hpp"
#include "plot/figure.hpp"

namespace pincer::detail::svg {

using Lines = std::vector<std::vector<Point>>;

/// While it lasts, the curves of a picture together take a bounded amount of work, some tenths of a second. Those that
/// come after it are left out. It counts work and not time, so that a picture is the same on every machine.
struct CurveLimits : Limits {
  CurveLimits() : Limits(0, std::size_t{1} << 27, {}, 16'000'000) {}
};

/// What draw(lines) adds within those limits.
template <class Draw>
Lines lines_within_limits(Draw draw) {
  Lines lines;
  within_budget([&] { draw(lines); }, 0);
  return lines;
}

/// The graph of a function of one variable where it meets the inequalities, broken at poles and steps.
Lines graph_lines(const Function& f, std::span<const Constraint> constraints, Interval domain);

/// The middle nine tenths of the heights on some lines; empty if there are none.
Interval usual_heights(const Lines& lines);

/// Where a function of two variables is zero within a bounded box.
Lines zero_curves(const Function& f, const Box& box);

/// Its curves at levels that part the box into about equal areas.
Lines level_curves(const Function& f, const Box& box);

}  // namespace pincer::detail::svg
