// Pictures of pave(), image() and solve().
#include <algorithm>
#include <array>

#include "expression/graph.hpp"
#include "plot/curves.hpp"
#include "plot/text.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

// Operations that may go into putting marks on a curve. Later marks stay on the axis.
constexpr std::size_t most_work_on_marks = 2'000'000;

Interval hull_of_sides(const std::vector<Box>& boxes, std::size_t j) {
  Interval all = Interval::empty();
  for (const Box& box : boxes) all = hull(all, box[j]);
  return all;
}

// A box of one side gets the height given.
std::vector<Box> planar(std::vector<Box> boxes, std::size_t dimension, Interval height) {
  for (Box& box : boxes) {
    require_arity(dimension, box.size());
    box.resize(2, height);
  }
  return boxes;
}

// In a projection the boxes overlap, so those inside are drawn last, and those outside not at all.
std::string projections_picture(const Paving& paving, std::size_t dimension, const Captions& captions) {
  for (const std::vector<Box>* boxes : {&paving.inside, &paving.boundary}) {
    for (const Box& box : *boxes) require_arity(dimension, box.size());
  }
  std::vector<std::array<std::size_t, 2>> pairs;
  for (std::size_t step = 1; step < dimension; ++step) {
    for (std::size_t j = 0; j + step < dimension && pairs.size() < 6; j += dimension > 7 ? 2 : 1)
      pairs.push_back({j, j + step});
  }
  Figure figure(captions, "Paving",
                "projections  ·  volume in " + enclosure_text(paving.volume, paving.volume) + "  ·  " +
                    std::string(to_string(paving.status)));
  constexpr double width = 275, height = 210, across_step = 375, down_step = 275;
  const std::size_t rows = (pairs.size() + 1) / 2;
  figure.lengthen(down_step * static_cast<double>(rows - 1) + height - Figure::whole.height);
  const Box hull = paving.hull().value_or(Box(dimension));
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    const auto axis = [&](std::size_t j) {
      return linear_axis(view_of(hull[j], 0.06), axis_name(captions, j, "x" + std::to_string(j + 1)), 4);
    };
    const auto projected = [&](const std::vector<Box>& boxes) {
      std::vector<Box> result;
      result.reserve(boxes.size());
      for (const Box& box : boxes) result.push_back({box.at(pairs[k][0]), box.at(pairs[k][1])});
      return result;
    };
    const std::size_t row = k / 2;
    figure.panel(axis(pairs[k][0]), axis(pairs[k][1]),
                 {Figure::whole.left + across_step * static_cast<double>(k % 2),
                  Figure::whole.top + down_step * static_cast<double>(row), width, height});
    figure.boxes(projected(paving.boundary), style::outer_bar, k == 0 ? "boundary" : "");
    figure.boxes(projected(paving.inside), style::inner_bar, k == 0 ? "proved inside" : "");
  }
  return figure.finish();
}

std::string paving_picture(const Paving& paving, const Captions& captions) {
  std::size_t dimension = 2;
  for (const std::vector<Box>* boxes : {&paving.inside, &paving.boundary, &paving.outside})
    dimension = boxes->empty() ? dimension : boxes->front().size();
  if (dimension > 2) return projections_picture(paving, dimension, captions);
  require_plottable(dimension);
  const std::vector<Box> inside = planar(paving.inside, dimension, {-1, 1});
  const std::vector<Box> boundary = planar(paving.boundary, dimension, {-1.4, 1.4});
  const std::vector<Box> outside = planar(paving.outside, dimension, {-1, 1});
  const auto view = [&](std::size_t j) {
    const Interval set = hull(hull_of_sides(inside, j), hull_of_sides(boundary, j));
    return view_of(set.is_empty() ? hull_of_sides(outside, j) : set, 0.06);
  };
  Figure figure(captions, "Paving",
                (dimension == 1 ? "length in " : "area in ") + enclosure_text(paving.volume, paving.volume) + "  ·  " +
                    std::string(to_string(paving.status)));
  if (dimension == 1) {
    figure.panel(linear_axis(view(0), axis_name(captions, 0, "x1"), 8), {Interval(-6, 6)});
  } else {
    figure.map(view(0), view(1), axis_name(captions, 0, "x1"), axis_name(captions, 1, "x2"));
  }
  figure.boxes(outside, style::outside, "proved outside");
  figure.boxes(inside, style::inner, "proved inside");
  figure.boxes(boundary, style::outer, "boundary");
  return figure.finish();
}

// The formulas, which are to be zero, and the equality constraints.
std::vector<Function> equations_of(const Problem& problem) {
  std::vector<Function> equations = problem.formulas;
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.relation == Relation::equal) equations.push_back(constraint.function);
  }
  for (const Function& equation : equations) require_arity(equation.arity(), problem.variables.size());
  return equations;
}

Interval solutions_view(const Problem& problem, const std::vector<Box>& boxes, std::size_t j) {
  Interval landmarks = Interval::empty();
  for (const Box& box : boxes) landmarks = box[j].magnitude() < 1e100 ? hull(landmarks, box[j]) : landmarks;
  // A lone solution is seen with its surroundings.
  if (landmarks.width() < 1e-6 * std::max(landmarks.magnitude(), 1.0)) landmarks = landmarks.mid();
  return view_of(problem.variables[j].bounds.outer(), 0, landmarks);
}

void draw_equations(Figure& figure, const Problem& problem, const std::vector<Box>& boxes, const Captions& captions) {
  const std::vector<Function> equations = equations_of(problem);
  if (equations.empty()) throw Error("this picture needs a problem with an equation");
  const CurveLimits limits;
  const Interval across = solutions_view(problem, boxes, 0);
  const std::string name = axis_name(captions, 0, problem.variables[0].name);
  if (problem.variables.size() == 1) {
    const Lines curve = graph_lines(equations[0], {}, across);
    figure.panel(linear_axis(view_of(across, 0.02), name, 8),
                 linear_axis(view_of(hull(usual_heights(curve), 0), 0.25), axis_name(captions, 1, "value"), 6));
    figure.lines({{{{across.lo(), 0}, {across.hi(), 0}}}}, style::contour);
    figure.lines(curve, style::blue_line, "formula");
    return;
  }
  const Box view{across, solutions_view(problem, boxes, 1)};
  figure.map(view_of(view[0], 0.02), view_of(view[1], 0.035), name, axis_name(captions, 1, problem.variables[1].name));
  const Box shown{intersect(figure.across().view, problem.variables[0].bounds.outer()),
                  intersect(figure.up().view, problem.variables[1].bounds.outer())};
  // One formula in two variables is one whose stationary points were sought.
  if (equations.size() == 1) return figure.lines(level_curves(equations[0], shown), style::contour, "level curves");
  figure.lines(zero_curves(equations[0], shown), style::blue_line, "first equation");
  figure.lines(zero_curves(equations[1], shown), style::orange_line, "second equation");
}

std::string solutions_picture(const Problem& problem, const Solutions& solutions, const Captions& captions) {
  require_plottable(problem.variables.size());
  std::vector<Box> boxes, undecided;
  for (const Solution& solution : solutions.solutions) boxes.push_back(solution.box);
  boxes = planar(std::move(boxes), problem.variables.size(), 0);
  std::array<std::vector<Point>, 3> points;  // By proof.
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    const Solution& solution = solutions.solutions[k];
    Point point{boxes[k][0].mid(), boxes[k][1].mid()};
    // A stationary point of one variable lies on the curve, not on the axis.
    if (solution.box.size() == 1 && problem.formulas.size() == 1 &&
        k * graph_of(problem.formulas[0]).nodes.size() < most_work_on_marks) {
      const Interval value = problem.formulas[0](Box{point.x});
      point.y = value.is_bounded() ? value.mid() : 0;
    }
    points[static_cast<std::size_t>(solution.proof)].push_back(point);
    if (solution.proof == Proof::undecided) undecided.push_back(boxes[k]);
  }
  Figure figure(captions, "Solutions",
                std::to_string(boxes.size() - undecided.size()) + " proved, " + std::to_string(undecided.size()) +
                    " undecided, none elsewhere  ·  " + std::string(to_string(solutions.status)));
  draw_equations(figure, problem, boxes, captions);
  figure.boxes(undecided, style::outer);
  figure.marks(points[static_cast<std::size_t>(Proof::undecided)], Mark::diamond, style::witness, "undecided");
  figure.marks(points[static_cast<std::size_t>(Proof::exists)], Mark::dot, style::ring, "at least one solution");
  figure.marks(points[static_cast<std::size_t>(Proof::unique)], Mark::dot, style::root, "exactly one solution");
  return figure.finish();
}

}  // namespace
}  // namespace detail::svg

void require_plottable(std::size_t dimension) {
  if (dimension < 1 || dimension > 2)
    throw Error("there is no plot of a set in " + std::to_string(dimension) + " dimensions, only in 1 or 2");
}

std::string plot(const Paving& paving, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::paving_picture(paving, captions); });
}

std::string plot(const Problem& problem, const Solutions& solutions, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::solutions_picture(problem, solutions, captions); });
}

}  // namespace pincer
