// Searches on random formulas, against the oracle at sampled points.
#include <algorithm>
#include <cmath>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "optimise/problems.hpp"
#include "optimise/surrogates.hpp"
#include "prove/segments.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

const SearchOptions brief{.rel = 1e-9, .max_boxes = 200, .threads = 1};

std::vector<double> midpoint(const Box& box) {
  std::vector<double> point;
  for (const Interval side : box) point.push_back(side.mid());
  return point;
}

// The oracle itself rounds, at 320 bits: to it, expm1(-1000) + 1 is zero.
constexpr double blur = 0x1p-200;

// With a margin of blur it surely is; with one of -blur it may be.
bool is_feasible(const Problem& problem, std::span<const double> point, double eq_tol, double margin) {
  return std::all_of(problem.constraints.begin(), problem.constraints.end(), [&](const Constraint& constraint) {
    const Real value = evaluate(constraint.function, point);
    return bool((constraint.relation == Relation::equal ? abs(value) - eq_tol : value) <= Real(-margin));
  });
}

// A false lower bound cuts off a small neighbourhood of a minimiser, which uniform samples would miss. So samples
// climb, by a search that shares nothing with the one under test.
std::vector<double> climb(const Problem& problem, const Box& box, double sign, double eq_tol, Random& random) {
  detail::Approximator objective(detail::graph_of(problem.formulas[0]));
  std::vector<detail::Approximator> constraints;
  for (const Constraint& constraint : problem.constraints)
    constraints.emplace_back(detail::graph_of(constraint.function));
  std::vector<double> best = random.inside(box);
  double least = HUGE_VAL;
  for (int step = 0; step < 300; ++step) {
    std::vector<double> point = random.inside(box);
    for (std::size_t j = 0; step > 60 && j < point.size(); ++j)
      point[j] = random.below(3) == 0 ? best[j]
                                      : std::clamp(best[j] + std::ldexp(point[j] - best[j], -random.below(step / 16)),
                                                   box[j].lo(), box[j].hi());
    objective.evaluate(point);
    bool is_better = sign * objective.value(0) < least;
    for (std::size_t k = 0; is_better && k < constraints.size(); ++k) {
      constraints[k].evaluate(point);
      const double value = constraints[k].value(0);
      is_better = problem.constraints[k].relation == Relation::equal ? std::abs(value) < eq_tol : value < 0;
    }
    if (is_better) least = sign * objective.value(0), best = point;
  }
  return best;
}

bool nearly_holds(Interval enclosure, const Real& value) {
  const Real slack = (abs(value) + Real(1)) * blur;
  return holds(enclosure, value) || (Real(enclosure.lo()) <= value + slack && value - slack <= Real(enclosure.hi()));
}

void check_witness(const Problem& problem, const Box& box, const std::optional<Box>& witness, Interval end,
                   double eq_tol) {
  if (!witness) return;
  for (std::size_t j = 0; j < box.size(); ++j) REQUIRE(box[j].contains((*witness)[j]));
  if (!std::all_of(witness->begin(), witness->end(), [](Interval side) { return side.is_point(); })) return;
  const std::vector<double> point = midpoint(*witness);
  CHECK(is_feasible(problem, point, eq_tol, -blur));
  CHECK(nearly_holds(end, evaluate(problem.formulas[0], point)));
}

// Whether it converged.
bool check_samples(const Problem& problem, const Box& box, Random& random, double eq_tol = 0) {
  SearchOptions options = brief;
  options.eq_tol = eq_tol;
  const Range result = range(problem, options);
  INFO("min ", result.min, ", max ", result.max, ", ", to_string(result.status));
  for (const double sign : {1, -1, 1, -1}) {
    const std::vector<double> point = climb(problem, box, sign, eq_tol, random);
    const Real value = evaluate(problem.formulas[0], point);
    CHECK((value.is_defined() || !result.continuous));
    if (value.is_defined() && is_feasible(problem, point, eq_tol, blur))
      CHECK_MESSAGE(nearly_holds(result.outer, value), value);
  }
  check_witness(problem, box, result.min_witness, result.min, eq_tol);
  check_witness(problem, box, result.max_witness, result.max, eq_tol);
  if (result.inner) CHECK(*result.inner == Interval(result.min.hi(), result.max.lo()));
  if (result.status != Status::converged) return result.status == Status::empty;
  for (const Interval end : {result.min, result.max})
    CHECK(end.width() <= std::max(options.abs, options.rel * end.mignitude()));
  return true;
}

// A random function less its value somewhere in the box, so that its sign changes there.
Function crossing_zero(const Box& box, Random& random, Random::Kind kind) {
  const Function g = random.function(box.size(), 2 + random.below(6), kind);
  const double level = evaluate(g, random.inside(box)).nearest();
  return Function::trace(box.size(), [&](const auto& v) { return g(v) - (std::isfinite(level) ? level : 0); });
}

Random::Kind kind_for(int trial) { return static_cast<Random::Kind>(trial % 3); }

}  // namespace

TEST_CASE("the range of a random formula holds its values, and its witnesses reach the inner ends") {
  const int trials = iterations(240);
  int converged = 0;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(1000 + trial);
    const Box box = random.moderate_box(1 + random.below(4));
    const Function f = random.function(box.size(), 3 + random.below(14), kind_for(trial));
    converged += check_samples({variables_of(box), {f}}, box, random) ? 1 : 0;
  }
  CHECK(converged >= trials * 8 / 10);
}

TEST_CASE("so does that of a formula whose parts share no variable") {
  for (int trial = 0; trial < iterations(120); ++trial) {
    CAPTURE(trial);
    Random random(2'000'000 + trial);
    const Box box = random.moderate_box(4);
    const Function f = Function::trace(4, [&](const auto& v) {
      const auto part = [&](int j) {
        return random.function(1, 1 + random.below(5), kind_for(trial))(std::span(v).subspan(j, 1));
      };
      const auto combined = [&](const Expression& a, const Expression& b) {
        const Expression forms[] = {a + b,     a - 0.5 * b, -3 * (a + b), a * b,    a / b,
                                    max(a, b), hypot(a, b), atan2(a, b),  pow(a, b)};
        const Expression both = forms[random.below(9)];
        const Expression outer[] = {both,     both,      atan(both), sqr(both),  sqrt(both),
                                    1 / both, cos(both), abs(both),  floor(both)};
        return outer[random.below(9)];
      };
      const Expression first = part(0), second = part(1), third = part(2), fourth = part(3);
      const Expression left = combined(first, second);
      return combined(left, combined(third, fourth));
    });
    check_samples({variables_of(box), {f}}, box, random);
  }
}

TEST_CASE("so does that under random constraints") {
  for (int trial = 0; trial < iterations(150); ++trial) {
    CAPTURE(trial);
    Random random(4'000'000 + trial);
    const Box box = random.moderate_box(1 + random.below(4));
    Problem problem{variables_of(box), {random.function(box.size(), 2 + random.below(10), kind_for(trial))}};
    for (int count = 1 + random.below(3); count > 0; --count)
      problem.constraints.push_back(
          {crossing_zero(box, random, kind_for(trial)), static_cast<Relation>(random.below(3))});
    check_samples(problem, box, random, 0.125);
  }
}

TEST_CASE("so does that over huge, tiny and unbounded boxes") {
  for (int trial = 0; trial < iterations(60); ++trial) {
    CAPTURE(trial);
    Random random(6'000'000 + trial);
    Box box(1 + random.below(2));
    for (Interval& side : box) side = random.extreme_interval();
    const Function f = random.function(box.size(), 2 + random.below(6), kind_for(trial));
    const Range result = range(f, box, brief);
    for (int sample = 0; sample < 12; ++sample) {
      // The oracle's precision does not reach across such scales, so the natural extension at a point stands in.
      const std::vector<double> point = random.inside(box);
      std::vector<detail::Decorated> values;
      detail::evaluate_natural(detail::graph_of(f), Box(point.begin(), point.end()), values);
      const detail::Decorated value = values[detail::graph_of(f).outputs[0]];
      if (value.regularity >= Regularity::defined) CHECK(result.outer.intersects(value.range));
    }
  }
}

TEST_CASE("the bounds through modules and through any Lagrangian are lower bounds") {
  const int trials = iterations(80);
  int finite = 0;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(5'000'000 + trial);
    const Box box = random.moderate_box(3);
    const Function inner = random.function(2, 2 + random.below(4), kind_for(trial));
    const Function outer = random.function(2, 4 + random.below(6), kind_for(trial));
    // In one of four the inner function is no module.
    const Function f = Function::trace(3, [&](const auto& v) {
      return outer(std::vector{inner(std::span(v).first(2)) + v[0] * v[1], v[trial % 8 < 6 ? 2 : 1]});
    });
    Problem problem{variables_of(box), {f}};
    std::vector<double> multipliers;
    if (trial % 2 == 1) {
      const Function g = crossing_zero(box, random, kind_for(trial));
      problem.constraints = {{g, random.below(2) == 0 ? Relation::equal : Relation::less_equal}};
      multipliers = {random.uniform(-2, 2)};
    }
    const detail::Model model = detail::Model::of(problem, 0.125);
    const SearchOptions options{.threads = 1};
    detail::Budget budget(options);
    detail::SurrogateBound surrogate(model, multipliers, {1e-6, 1e-9}, 100, budget);
    while (surrogate.step()) continue;
    const double bound = surrogate.bound();
    finite += std::isfinite(bound) ? 1 : 0;
    const std::vector<double> point = climb(problem, box, 1, 0.125, random);
    const Real value = evaluate(f, point);
    if (value.is_defined() && is_feasible(problem, point, 0.125, blur)) CHECK(nearly_holds({bound, HUGE_VAL}, value));
  }
  CHECK(finite > trials / 3);
}

TEST_CASE("a segment that is called feasible and continuous is so") {
  const int trials = iterations(400);
  int joined = 0;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(7'000'000 + trial);
    const Box box = random.moderate_box(2);
    const Function f = random.function(2, 1 + random.below(6), Random::Kind::any);
    const Function g = crossing_zero(box, random, kind_for(trial));
    const std::vector<double> a = random.inside(box), b = random.inside(box);
    const auto is_allowed = [&](std::span<const Real> x) {
      return evaluate(detail::graph_of(f), x)[0].is_defined() && evaluate(detail::graph_of(g), x)[0] <= Real(blur);
    };
    const auto at = [&](double t) {
      return std::vector{a[0] + Real(t) * (Real(b[0]) - a[0]), a[1] + Real(t) * (Real(b[1]) - a[1])};
    };
    if (!is_allowed(at(0)) || !is_allowed(at(1))) continue;
    const detail::Model model{detail::merge(std::vector{f, g}, 2), {box[0], box[1]}, {{Interval(-HUGE_VAL, 0)}}};
    const detail::Budget budget(brief);
    if (!detail::Segments(model, budget).joins({a[0], a[1]}, {b[0], b[1]})) continue;
    ++joined;
    for (int k = 1; k < 16; ++k) CHECK(is_allowed(at(k / 16.0)));
  }
  CHECK(joined > trials / 10);
}

TEST_CASE("an exact equality gives what substituting it gives") {
  int compared = 0;
  const int trials = iterations(40);
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(8'000'000 + trial);
    const Function f = random.function(3, 3 + random.below(8), Random::Kind::smooth);
    const Function g = random.function(2, 2 + random.below(5), Random::Kind::smooth);
    const Box box{{-1, 1.5}, {-0.5, 1}};
    const Function substituted = Function::trace(2, [&](const auto& v) {
      return f(std::vector{v[0], v[1], sin(g(v))});
    });
    const Function equation = Function::trace(3, [&](const auto& v) { return v[2] - sin(g(std::span(v).first(2))); });
    const Optimum free = minimize(substituted, box, brief);
    const Optimum bound =
        minimize({variables_of({box[0], box[1], {-2, 2}}), {f}, {{equation, Relation::equal}}}, brief);
    CHECK_MESSAGE(free.value.intersects(bound.value), free.value, " and ", bound.value);
    compared += free.status == Status::converged && bound.status == Status::converged ? 1 : 0;
  }
  CHECK(compared >= trials / 2);
}
