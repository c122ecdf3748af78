// The picture of compare().
#include <fmt/format.h>

#include "plot/figure.hpp"
#include "plot/text.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

std::string comparison_picture(const Comparison& comparison, const Captions& captions) {
  const Range& truth = comparison.range;
  Figure figure(captions, "One pass of each method",
                "true range within " + enclosure_text(truth.outer, truth.outer) +
                    "  ·  at the right, outer width over true width");
  Interval all = truth.outer, bounded = truth.inner.value_or(Interval::empty());
  for (const Comparison::Row& row : comparison.rows) {
    if (row.estimate.outer.is_bounded()) bounded = hull(bounded, row.estimate.outer);
  }
  // A bar that is far too long leaves the picture, so that the others can be told apart.
  all = hull(all, truth.outer.is_point() ? bounded : intersect(bounded, view_of(truth.outer, 4)));
  const Interval view = view_of(all, 0.04, bounded);

  Axis methods{Interval(0.4 - static_cast<double>(comparison.rows.size()), 0.6)};
  for (const Comparison::Row& row : comparison.rows)
    methods.ticks.push_back({-static_cast<double>(methods.ticks.size()), std::string(to_string(row.method))});
  const Frame& whole = Figure::whole;
  figure.panel(linear_axis(view, axis_name(captions, 0, "value"), 7), methods, {134, whole.top, 550, whole.height});

  std::vector<Box> outer, inner;
  std::vector<Point> lefts, rights;
  for (std::size_t k = 0; k < comparison.rows.size(); ++k) {
    const Comparison::Row& row = comparison.rows[k];
    const double y = methods.ticks[k].value;
    if (!row.estimate.outer.is_empty()) outer.push_back({row.estimate.outer, {y - 0.24, y + 0.24}});
    if (row.estimate.inner) inner.push_back({*row.estimate.inner, {y - 0.12, y + 0.12}});
    if (row.estimate.outer.lo() < view.lo()) lefts.push_back({view.lo(), y});
    if (row.estimate.outer.hi() > view.hi()) rights.push_back({view.hi(), y});
    if (row.width_ratio) figure.note(y, fmt::format("×{:.3g}", *row.width_ratio));
  }
  if (!truth.outer.is_empty()) {
    figure.boxes({{Box{truth.outer, Interval::entire()}}}, style::outside,
                 truth.status == Status::converged ? "true range" : "holds the true range");
  }
  figure.boxes(outer, style::outer_bar, "outer: holds every value");
  figure.marks(lefts, Mark::arrow_left, R"(fill="#fff")");
  figure.marks(rights, Mark::arrow_right, R"(fill="#fff")");
  figure.boxes(inner, style::inner_bar, "inner: all reached");
  if (!truth.outer.is_empty()) {
    const auto edge = [&](double x) { return std::vector<Point>{{x, methods.view.lo()}, {x, methods.view.hi()}}; };
    figure.lines({{edge(truth.outer.lo()), edge(truth.outer.hi())}}, R"(stroke="#1f2328" stroke-dasharray="3 4")");
  }
  return figure.finish();
}

}  // namespace
}  // namespace detail::svg

std::string plot(const Comparison& comparison, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::comparison_picture(comparison, captions); });
}

}  // namespace pincer
