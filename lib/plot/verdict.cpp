// The picture of prove().
#include "expression/builder.hpp"
#include "plot/curves.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

// Positive where the claim holds with room. The parameters are at their midpoints.
Function margin_of(const Constraint& claim) {
  Builder builder;
  const NodeId margin = builder.apply(Op::neg, builder.insert(graph_of(claim.function)).front());
  return FunctionAccess::function(builder.finish(claim.function.arity(), {&margin, 1}));
}

void append_lines(Lines& all, const Lines& more) { all.insert(all.end(), more.begin(), more.end()); }

std::string verdict_picture(const Problem& given, std::span<const Constraint> claims, const Verdict& verdict,
                            const Captions& captions) {
  const std::size_t n = given.variables.size();
  require_plottable(n);
  for (const std::span<const Constraint> list : {claims, std::span(given.constraints)}) {
    for (const Constraint& one : list) require_arity(one.function.arity(), n);
  }
  std::vector<Box> places;
  if (verdict.counterexample) places.push_back(*verdict.counterexample);
  for (const Obstacle& obstacle : verdict.obstacles) places.push_back(obstacle.where);
  Box view;
  for (std::size_t j = 0; j < n; ++j) {
    Interval landmarks = Interval::empty();
    for (const Box& place : places) {
      require_arity(n, place.size());
      if (place[j].magnitude() < 1e100) landmarks = hull(landmarks, Interval(place[j].mid()));
    }
    view.push_back(view_of(given.variables[j].bounds.outer(), 0, landmarks));
  }
  const CurveLimits limits;
  Figure figure(captions, "Claim", to_string(verdict.status));
  const std::string across = axis_name(captions, 0, given.variables[0].name);
  Lines own, bounding;
  std::vector<Point> marks;
  if (n == 1) {
    for (const Constraint& claim : claims) append_lines(own, graph_lines(margin_of(claim), given.constraints, view[0]));
    Interval heights = hull(usual_heights(own), 0);
    for (const Box& place : places) {
      const Interval value = verdict.claim < claims.size() ? -claims[verdict.claim].function(place) : Interval();
      marks.push_back({place[0].mid(), value.is_bounded() && value.magnitude() < 1e100 ? value.mid() : 0});
      heights = hull(heights, marks.back().y);
    }
    figure.panel(linear_axis(view_of(view[0], 0.02), across, 8),
                 linear_axis(view_of(heights, 0.15), axis_name(captions, 1, "margin"), 6));
    figure.lines({{{{view[0].lo(), 0}, {view[0].hi(), 0}}}}, style::contour);
  } else {
    figure.map(view_of(view[0], 0.02), view_of(view[1], 0.035), across,
               axis_name(captions, 1, given.variables[1].name));
    if (verdict.claim < claims.size())
      figure.lines(level_curves(claims[verdict.claim].function, view), style::contour, "level curves");
    for (const Constraint& claim : claims) append_lines(own, zero_curves(claim.function, view));
    for (const Constraint& constraint : given.constraints)
      append_lines(bounding, zero_curves(constraint.function, view));
    for (const Box& place : places) marks.push_back({place[0].mid(), place[1].mid()});
  }
  figure.lines(bounding, style::orange_line, "edge of what is given");
  figure.lines(own, style::blue_line, n == 1 ? "margin of the claim" : "where the claim turns");
  figure.marks(marks, Mark::diamond, style::witness, verdict.counterexample ? "counterexample" : "undecided");
  return figure.finish();
}

}  // namespace
}  // namespace detail::svg

std::string plot(const Problem& given, std::span<const Constraint> claims, const Verdict& verdict,
                 const Captions& captions) {
  return detail::guarded([&] { return detail::svg::verdict_picture(given, claims, verdict, captions); });
}

}  // namespace pincer
