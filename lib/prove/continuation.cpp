#include "prove/continuation.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "prove/existence.hpp"
#include "prove/feasibility.hpp"
#include "prove/newton.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

using Vector = std::vector<double>;

// Gives the length that it had.
double normalise(Vector& x) {
  const double length = std::sqrt(dot(x, x));
  for (double& component : x) component = length > 0 ? component / length : 0;
  return length;
}

class Walker {
 public:
  Walker(const Model& model, const Budget& budget)
      : model_(model),
        budget_(budget),
        equations_(equalities_of(model)),
        system_(equations_),
        prover_(equations_),
        approximator_(equations_),
        movable_(movable_box(model)) {}

  // It keeps its direction, and so follows a curve however that winds, but veers toward the goal where it can.
  bool walk(Box here, const Box& goal, Vector direction) {
    double length = 0;
    for (int steps = 0; steps < tuning::continuation_steps && !budget_.is_overdue(); ++steps) {
      Vector point = midpoint(here);
      Vector ahead = midpoint(goal);
      add_multiple(ahead, -1, point);
      const double distance = normalise(ahead);
      if (steps == 0) length = distance / 8;
      if (distance <= 2 * length && are_linked(here, goal)) return true;
      if (!(length > 1e-5 * distance)) return false;
      normalise(direction);
      if (steps > 0) add_multiple(direction, 0.5, ahead);
      project(point, direction);
      length = std::min(length, distance / 2);
      add_multiple(point, length, direction);
      for (std::size_t j = 0; j < point.size(); ++j)
        point[j] = std::clamp(point[j], movable_[j].lo(), movable_[j].hi());
      std::optional<Box> next = prover_.prove(point, movable_);
      const bool is_taken = next && *next != here && are_linked(here, *next);
      if (is_taken) here = std::move(*next);
      length *= is_taken ? 1.25 : 0.5;
    }
    return false;
  }

 private:
  std::vector<Vector> jacobian_at(const Vector& point) {
    approximator_.evaluate(point);
    std::vector<Vector> rows(system_.equations(), Vector(point.size()));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Vector seed(i + 1);
      seed[i] = 1;
      approximator_.gradient(seed, rows[i]);
      for (double& entry : rows[i]) entry = std::isfinite(entry) ? entry : 0;
    }
    return rows;
  }

  // Onto the tangent space, by Gram-Schmidt.
  void project(const Vector& point, Vector& direction) {
    std::vector<Vector> rows = jacobian_at(point);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) add_multiple(rows[i], -dot(rows[i], rows[k]), rows[k]);
      normalise(rows[i]);
      add_multiple(direction, -dot(direction, rows[i]), rows[i]);
    }
    normalise(direction);
  }

  // The variables to solve for. One at or near a bound had better be held, or its enclosure would reach beyond.
  std::vector<std::size_t> columns_for(const Box& hull) {
    Vector matrix;
    for (const Vector& row : jacobian_at(midpoint(hull))) {
      for (std::size_t j = 0; j < row.size(); ++j)
        matrix.push_back(movable_[j].contains_in_interior(widened(hull[j], hull[j].width())) ? row[j] : row[j] / 1024);
    }
    return pivot_columns(matrix, system_.equations(), hull.size());
  }

  // Whether one tube holds both.
  bool are_linked(const Box& a, const Box& b) {
    Box tube(a.size());
    std::transform(a.begin(), a.end(), b.begin(), tube.begin(), join);
    Square square = leading_square(system_.equations());
    square.columns = columns_for(tube);
    if (square.columns.size() < square.rows.size()) return false;
    Newton newton(system_, square);
    const std::optional<Box> solutions = newton.enclose(tube, RadiusRule::kashiwagi, 6, Residuals::quick);
    if (!solutions) return false;
    std::transform(tube.begin(), tube.end(), solutions->begin(), tube.begin(), join);
    for (std::size_t j = 0; j < tube.size(); ++j) {
      if (!model_.bounds[j].inner().contains(tube[j])) return false;
    }
    if (!newton.is_injective(tube)) return false;
    evaluate_natural(model_.graph, tube, ranges_);
    return ranges_[model_.graph.outputs[0]].regularity >= Regularity::continuous &&
           meets_conditions(model_, ranges_, true);
  }

  const Model& model_;
  const Budget& budget_;
  Graph equations_;
  System system_;
  ExistenceProver prover_;
  Approximator approximator_;
  Box movable_;
  std::vector<Decorated> ranges_;
};

}  // namespace

bool follow_equalities(const Model& model, const Box& from, const Box& to, const Budget& budget) {
  if (model.arity() > tuning::dense_step_variables || !model.graph.parameters.empty()) return false;
  Walker walker(model, budget);
  // Toward the goal, a little askew in case that is straight across the surface; and then the other way.
  Vector direction = midpoint(to);
  add_multiple(direction, -1, midpoint(from));
  normalise(direction);
  for (std::size_t j = 0; j < direction.size(); ++j) direction[j] += 0.1 * std::sin(static_cast<double>(j * j + 1));
  if (walker.walk(from, to, direction)) return true;
  for (double& component : direction) component = -component;
  return walker.walk(from, to, direction);
}

}  // namespace pincer::detail
