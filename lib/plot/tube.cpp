// The picture of bvp().
#include "plot/figure.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

std::string tube_picture(const BoundaryValueProblem& problem, const BvpSolution& solution, const Captions& captions) {
  constexpr int steps = 320;
  const Interval domain = domain_of(problem);
  std::vector<Point> outline, upper, widths;
  Interval heights = Interval::empty(), width_range = 0;
  for (int k = 0; k <= steps; ++k) {
    const double t = Axis{domain}.value(1.0 * k / steps);
    const Interval y = solution.tube(t);
    if (!y.is_bounded()) continue;
    outline.push_back({t, y.lo()});
    upper.push_back({t, y.hi()});
    widths.push_back({t, y.width()});
    heights = hull(heights, y);
    width_range = hull(width_range, Interval(0, y.width()));
  }
  outline.insert(outline.end(), upper.rbegin(), upper.rend());

  Figure figure(captions, "Boundary value problem",
                solution.status != Status::proved ? "unproved"
                : solution.unique                 ? "proved: exactly one solution lies in the tube"
                                                  : "proved: a solution lies in the tube");
  const Frame& whole = Figure::whole;
  Axis across = linear_axis(view_of(domain, 0.02), axis_name(captions, 0, problem.t_name), 8);
  figure.panel({across.view, "", across.ticks},
               linear_axis(view_of(heights, 0.08), axis_name(captions, 1, problem.y_name), 5),
               {whole.left, whole.top, whole.width, 240});
  figure.polygons({{outline}}, style::tube, "tube");
  figure.panel(std::move(across), linear_axis(view_of(width_range, 0.1), "width", 3),
               {whole.left, whole.top + 260, whole.width, 90});
  figure.lines({{widths}}, style::curve, "its width");
  return figure.finish();
}

}  // namespace
}  // namespace detail::svg

std::string plot(const BoundaryValueProblem& problem, const BvpSolution& solution, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::tube_picture(problem, solution, captions); });
}

}  // namespace pincer
