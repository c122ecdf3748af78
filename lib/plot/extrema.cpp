// Pictures of range(), minimize() and maximize().
#include <algorithm>
#include <cmath>

#include "expression/graph.hpp"
#include "plan/batch.hpp"
#include "plot/curves.hpp"
#include "plot/text.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

struct Band {
  Interval values;
  Style style;
  std::string_view label;
};

struct Witness {
  Box box;
  double value;
  Mark mark;
  std::string_view label;
};

// What the pictures show of either kind of result.
struct Findings {
  std::vector<Band> bands;  // The outer one first.
  std::vector<Witness> witnesses{};
  bool is_range = false;
};

Interval side_view(const Problem& problem, const Findings& findings, std::size_t j) {
  Interval landmarks = Interval::empty();
  for (const Witness& witness : findings.witnesses) {
    if (witness.box[j].magnitude() < 1e9) landmarks = hull(landmarks, witness.box[j]);
  }
  return view_of(problem.variables[j].bounds.outer(), 0, landmarks);
}

// The affine forms on pieces of the domain, the thickest halved until they follow the curve and can still be seen.
void add_parallelograms(const Function& f, Interval domain, Interval heights, Lines& shapes) {
  constexpr int least_depth = 2, most_depth = 7;
  const double thickest = heights.radius() / 10;
  Batch batch(compile(graph_of(f)));
  std::vector<std::pair<Interval, int>> pieces{{domain, 0}};
  while (!pieces.empty() && !domain.is_empty()) {
    const auto [piece, depth] = pieces.back();
    pieces.pop_back();
    batch.evaluate(std::span(&piece, 1), 1);
    const Form form = batch.form(0, 0);
    if (form.range.is_empty()) continue;
    if (depth < least_depth || (form.error > thickest && depth < most_depth)) {
      pieces.insert(pieces.end(), {{{piece.lo(), piece.mid()}, depth + 1}, {{piece.mid(), piece.hi()}, depth + 1}});
      continue;
    }
    const double slope = form.coefficients.empty() ? 0 : form.coefficients[0];
    const bool is_box = form.error >= form.range.radius();
    const Interval error = is_box ? Interval() : Interval(-form.error, form.error);
    const Interval left = is_box ? form.range : error + form.centre - slope;
    const Interval right = is_box ? form.range : error + form.centre + slope;
    shapes.push_back(
        {{piece.lo(), left.lo()}, {piece.hi(), right.lo()}, {piece.hi(), right.hi()}, {piece.lo(), left.hi()}});
  }
}

void draw_curve(Figure& figure, const Problem& problem, const Findings& findings, const Captions& captions) {
  const Function& f = problem.formulas.front();
  const Interval across = side_view(problem, findings, 0);
  const Interval domain = intersect(across, problem.variables[0].bounds.outer());
  const Lines curve = graph_lines(f, problem.constraints, domain);
  Interval heights = findings.bands.front().values;
  if (!findings.is_range) heights = hull(heights, usual_heights(curve));
  heights = view_of(heights, 0.12, usual_heights(curve));
  figure.panel(linear_axis(view_of(across, 0.03), axis_name(captions, 0, problem.variables[0].name), 8),
               linear_axis(heights, axis_name(captions, 1, "value"), 6));
  for (const Band& band : findings.bands) {
    if (!band.values.is_empty()) figure.boxes({{Box{Interval::entire(), band.values}}}, band.style, band.label);
  }
  figure.polygons(lines_within_limits([&](Lines& shapes) { add_parallelograms(f, domain, heights, shapes); }),
                  style::enclosure, "affine forms");
  figure.lines(curve, style::curve, "formula");
  for (const Witness& witness : findings.witnesses)
    figure.marks({{Point{witness.box[0].mid(), witness.value}}}, witness.mark, style::witness, witness.label);
}

void draw_boxes(Figure& figure, const Problem& problem, const Findings& findings, const SearchRecord& record,
                const Captions& captions) {
  const Box view{side_view(problem, findings, 0), side_view(problem, findings, 1)};
  figure.panel(linear_axis(view_of(view[0], 0.02), axis_name(captions, 0, problem.variables[0].name), 8),
               linear_axis(view_of(view[1], 0.035), axis_name(captions, 1, problem.variables[1].name), 6));
  figure.lines(level_curves(problem.formulas.front(), view), style::contour, "level curves");
  figure.boxes(record.boxes, style::examined, "boxes examined");
  Lines edges;
  for (std::size_t k = 0; k < std::min<std::size_t>(problem.constraints.size(), 32); ++k)
    std::ranges::move(zero_curves(problem.constraints[k].function, view), std::back_inserter(edges));
  figure.lines(edges, style::orange_line, "constraints");
  for (const Witness& witness : findings.witnesses)
    figure.marks({{Point{witness.box[0].mid(), witness.box[1].mid()}}}, witness.mark, style::witness, witness.label);
}

// The region between two staircases.
std::vector<Point> staircase(const std::vector<double>& times, const std::vector<Interval>& values) {
  std::vector<Point> lower, upper;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k].is_empty()) continue;
    lower.insert(lower.end(), {{times[k], values[k].lo()}, {times[k + 1], values[k].lo()}});
    upper.insert(upper.end(), {{times[k], values[k].hi()}, {times[k + 1], values[k].hi()}});
  }
  lower.insert(lower.end(), upper.rbegin(), upper.rend());
  return lower;
}

void draw_progress(Figure& figure, const Findings& findings, std::vector<SearchRecord::Step> steps,
                   const SearchRecord::Step& last) {
  steps.push_back(last);
  std::vector<double> times;
  std::vector<Interval> outer, inner;
  std::vector<Point> gaps;
  Interval gap_range = Interval::empty();
  for (const SearchRecord::Step& step : steps) {
    times.push_back(std::log10(std::max<double>(step.boxes, 1)));
    outer.push_back(findings.is_range ? hull(step.min, step.max) : intersect(step.min, step.max));
    inner.push_back(step.min.hi() <= step.max.lo() && !step.min.is_empty() && !step.max.is_empty()
                        ? Interval(step.min.hi(), step.max.lo())
                        : Interval::empty());
    const double gap = findings.is_range ? std::max(step.min.width(), step.max.width()) : outer.back().width();
    if (!(gap > 0 && gap < infinity)) continue;
    if (!gaps.empty()) gaps.push_back({times.back(), gaps.back().y});
    gaps.push_back({times.back(), std::log10(gap)});
    gap_range = hull(gap_range, gaps.back().y);
  }
  Axis boxes = logarithmic_axis(Interval(0, times.back() + 0.1), "", 8);
  times.push_back(boxes.view.hi() + 1);
  if (!gaps.empty()) gaps.push_back({times.back(), gaps.back().y});

  // An optimum closes in on a point, so its view is that of the first bounded enclosure.
  const auto first = std::ranges::find_if(outer, &Interval::is_bounded);
  const Interval heights =
      findings.is_range || first == outer.end() ? view_of(outer.back(), 0.5, inner.back()) : view_of(*first, 0.1);
  const Frame& whole = Figure::whole;
  figure.panel(boxes, linear_axis(heights, "value", 5), {whole.left, whole.top, whole.width, 220});
  figure.polygons({{staircase(times, outer)}}, style::tube, findings.bands.front().label);
  if (findings.is_range) figure.polygons({{staircase(times, inner)}}, style::inner_band, "between the witnesses");
  boxes.label = "boxes examined";
  figure.panel(boxes, logarithmic_axis(gap_range, "gap", 3), {whole.left, whole.top + 240, whole.width, 110});
  figure.lines({{gaps}}, style::curve, findings.is_range ? "gap at the worse end" : "its width");
}

std::string extrema_picture(Figure figure, const Problem& problem, const Findings& findings, const SearchRecord& record,
                            const SearchRecord::Step& last, const Captions& captions) {
  const std::size_t n = problem.variables.size();
  if (problem.formulas.size() != 1) throw Error("this picture needs a problem with one formula");
  require_arity(problem.formulas.front().arity(), n);
  for (const Constraint& constraint : problem.constraints) require_arity(constraint.function.arity(), n);
  for (const Witness& witness : findings.witnesses) require_arity(n, witness.box.size());
  for (const Box& box : record.boxes) require_arity(n, box.size());
  const CurveLimits limits;
  if (n == 1) {
    draw_curve(figure, problem, findings, captions);
  } else if (n == 2) {
    draw_boxes(figure, problem, findings, record, captions);
  } else {
    draw_progress(figure, findings, record.steps, last);
  }
  return figure.finish();
}

std::string range_picture(const Problem& problem, const Range& range, const SearchRecord& record,
                          const Captions& captions) {
  Findings findings{.bands = {{range.outer, style::outer_band, "outer: holds every value"}}, .is_range = true};
  if (range.inner) findings.bands.push_back({*range.inner, style::inner_band, "inner: all reached"});
  if (range.min_witness) findings.witnesses.push_back({*range.min_witness, range.min.hi(), Mark::triangle_down, "min"});
  if (range.max_witness) findings.witnesses.push_back({*range.max_witness, range.max.lo(), Mark::triangle_up, "max"});
  const std::string inner =
      range.inner ? "inner " + enclosure_text(*range.inner, range.outer, Rounding::inward) + "  ⊆  " : "";
  const std::string subtitle = inner + "true range  ⊆  outer " + enclosure_text(range.outer, range.outer) + "  ·  " +
                               std::string(to_string(range.status));
  return extrema_picture({captions, "Range", subtitle}, problem, findings, record, {range.boxes, range.min, range.max},
                         captions);
}

std::string optimum_picture(const Problem& problem, const Optimum& optimum, const SearchRecord& record,
                            const Captions& captions) {
  Findings findings{.bands = {{optimum.value, style::outer_band, "holds the optimum"}}};
  if (optimum.point) findings.witnesses.push_back({*optimum.point, optimum.value.mid(), Mark::diamond, "best point"});
  const std::string subtitle =
      "optimum in " + enclosure_text(optimum.value, optimum.value) + "  ·  " + std::string(to_string(optimum.status));
  return extrema_picture({captions, "Optimum", subtitle}, problem, findings, record, {optimum.boxes, optimum.value},
                         captions);
}

}  // namespace
}  // namespace detail::svg

std::string plot(const Problem& problem, const Range& range, const SearchRecord& record, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::range_picture(problem, range, record, captions); });
}

std::string plot(const Problem& problem, const Optimum& optimum, const SearchRecord& record, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::optimum_picture(problem, optimum, record, captions); });
}

}  // namespace pincer
