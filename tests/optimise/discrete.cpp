// Whole numbers and lists of values, against enumeration.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "optimise/minimiser.hpp"
#include "optimise/problems.hpp"
#include "pincer/box.hpp"
#include "pincer/contractor.hpp"
#include "pincer/prove.hpp"
#include "pincer/solve.hpp"
#include "rounding/environment.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// Random variables of a few values each, and all the points that they make.
struct Lattice {
  Lattice(Random& random, std::size_t arity) {
    for (std::size_t j = 0; j < arity; ++j) {
      const bool is_list = random.below(3) == 0;
      std::vector<double> values{static_cast<double>(random.below(7) - 4)};
      for (int more = 1 + random.below(arity > 3 ? 2 : 6); more > 0; --more)
        values.push_back(values.back() + (is_list ? 0.25 * (1 + random.below(9)) : 1));
      variables.push_back(
          {"x" + std::to_string(j), is_list ? Bounds::one_of({values.begin(), values.end()})
                                            : Bounds::whole({values.front() - 0.5 * random.below(2), values.back()})});
      std::vector<std::vector<double>> longer;
      for (const std::vector<double>& point : points) {
        for (const double value : values) longer.emplace_back(point).push_back(value);
      }
      points = std::move(longer);
    }
  }

  std::vector<Variable> variables;
  std::vector<std::vector<double>> points{{}};
};

// Whole coefficients, so that doubles evaluate it exactly. It is zero at the point.
Function quadratic_through(Random& random, const std::vector<double>& point) {
  return Function::trace(point.size(), [&](const auto& x) {
    Expression sum = 0;
    for (std::size_t j = 0; j < point.size(); ++j) {
      const std::size_t k = random.below(static_cast<int>(point.size()));
      sum += (random.below(7) - 3) * (x[j] - point[j]) + (random.below(3) - 1) * (x[j] * x[k] - point[j] * point[k]);
    }
    return sum;
  });
}

struct Enumerated {
  Problem problem;
  std::vector<std::vector<double>> feasible;
};

Enumerated draw_constrained(Random& random, int equalities, int inequalities) {
  Lattice lattice(random, 1 + random.below(5));
  Enumerated drawn{{lattice.variables}, lattice.points};
  const std::vector<double> point = lattice.points[random.below(static_cast<int>(lattice.points.size()))];
  for (int k = 0; k < equalities + inequalities; ++k) {
    const Relation relation = k < equalities ? Relation::equal : k % 3 == 2 ? Relation::less : Relation::less_equal;
    const Function g = quadratic_through(random, point);
    drawn.problem.constraints.push_back({g, relation});
    std::erase_if(drawn.feasible, [&](const std::vector<double>& x) {
      const double value = evaluate(g, x).down();
      return relation == Relation::equal ? value != 0 : relation == Relation::less ? value >= 0 : value > 0;
    });
  }
  return drawn;
}

bool holds_one_of(const Box& box, const std::vector<std::vector<double>>& points) {
  return std::ranges::any_of(points, [&](const std::vector<double>& point) {
    return std::ranges::equal(box, point, [](Interval side, double x) { return side == Interval(x); });
  });
}

Interval lifted_infimum(const Problem& problem) {
  return detail::guarded([&] {
    const SearchOptions options{.threads = 1};
    detail::Budget budget(options);
    detail::Minimiser minimiser(std::make_shared<const detail::Model>(detail::Model::of(problem, 0)),
                                {options.rel, options.abs}, budget);
    minimiser.use_lifted_relaxation();
    minimiser.search().advance();
    return minimiser.infimum();
  });
}

}  // namespace

TEST_CASE("extremes over discrete variables are those of enumeration") {
  Random random(1901);
  for (int trial = 0; trial < iterations(200); ++trial) {
    auto [problem, feasible] = draw_constrained(random, random.below(2), random.below(4));
    const Function f =
        random.function(problem.variables.size(), 8, trial % 2 == 0 ? Random::Kind::smooth : Random::Kind::polynomial);
    problem.formulas = {f};
    INFO("trial ", trial, ": ", f);
    const Range found = range(problem, {.threads = 1});
    const Interval lifted = lifted_infimum(problem);
    if (feasible.empty()) {
      CHECK(found.status == Status::empty);
      CHECK(lifted.is_empty());
      continue;
    }
    std::vector<Real> values;
    values.reserve(feasible.size());
    for (const std::vector<double>& point : feasible) values.push_back(evaluate(f, point));
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    CHECK(holds(found.min, *least));
    CHECK(holds(found.max, *most));
    CHECK(holds(lifted, *least));
    CHECK(lifted.width() <= 1e-5 * (1 + lifted.magnitude()));
    // Nothing between two values is taken.
    CHECK(found.inner.value_or(Interval()).is_point());
    CHECK(holds_one_of(minimize(problem, {.threads = 1}).point.value_or(Box()), feasible));
    CHECK(found.status == Status::converged);
  }
}

TEST_CASE("solve lists the solutions that enumeration finds") {
  Random random(1902);
  for (int trial = 0; trial < iterations(150); ++trial) {
    const auto [problem, feasible] = draw_constrained(random, 1 + random.below(2), random.below(2));
    const Solutions found = solve(problem, {.threads = 1});
    INFO("trial ", trial);
    CHECK(found.status == Status::complete);
    CHECK(found.solutions.size() == feasible.size());
    for (const Solution& solution : found.solutions) {
      CHECK(solution.proof == Proof::unique);
      CHECK(holds_one_of(solution.box, feasible));
    }
  }
}

TEST_CASE("a claim over discrete variables is decided as by enumeration, also where it touches equality") {
  Random random(1903);
  for (int trial = 0; trial < iterations(150); ++trial) {
    const auto [given, feasible] = draw_constrained(random, random.below(2), random.below(2));
    const Function g = quadratic_through(random, feasible[0]);
    double most = 0;
    for (const std::vector<double>& point : feasible) most = std::max(most, evaluate(g, point).down());
    const Function excess = Function::trace(given.variables.size(), [&](const auto& x) { return g(x) - most; });
    INFO("trial ", trial, ": ", excess);
    CHECK(prove(given, std::vector<Constraint>{{excess, Relation::less_equal}}).status == Status::proved);
    const Verdict strict = prove(given, std::vector<Constraint>{{excess, Relation::less}});
    CHECK(strict.status == Status::refuted);
    CHECK(holds_one_of(strict.counterexample.value_or(Box()), feasible));
  }
}

TEST_CASE("a mixed problem has the least of the minima for each value of its discrete variables") {
  Random random(1904);
  for (int trial = 0; trial < iterations(40); ++trial) {
    const Lattice lattice(random, 2);
    Problem problem{lattice.variables, {random.function(4, 10, Random::Kind::smooth)}};
    problem.variables.insert(problem.variables.end(), {{"u", Interval(-1, 2)}, {"v", Interval(0.5, 3)}});
    problem.constraints = {{quadratic_through(random, {lattice.points[0][0], lattice.points[0][1], 0, 1}),
                            trial % 3 == 0 ? Relation::equal : Relation::less_equal}};
    const SearchOptions options{.rel = 1e-4, .abs = 1e-4, .max_boxes = 3000, .threads = 1};
    const Optimum mixed = minimize(problem, options);
    double lo = HUGE_VAL, hi = HUGE_VAL;
    for (const std::vector<double>& point : lattice.points) {
      for (const std::size_t j : {0, 1}) problem.variables[j].bounds = Interval(point[j]);
      const Interval value = minimize(problem, options).value;
      if (!value.is_empty()) lo = std::min(lo, value.lo()), hi = std::min(hi, value.hi());
    }
    INFO("trial ", trial, ": ", mixed.value, " against ", lo, ", ", hi);
    CHECK(mixed.value.lo() <= hi);
    CHECK(mixed.value.hi() >= lo);
  }
}

TEST_CASE("the lifted relaxation keeps every member that is below the cutoff") {
  Random random(1906);
  int narrowed = 0;
  const int trials = iterations(300);
  for (int trial = 0; trial < trials; ++trial) {
    // Linear rows whose weights are then lessened, and a convex cost that takes several rounds of tangents.
    constexpr std::size_t n = 7;
    const auto draw_sum = [&random](const std::vector<Expression>& x) {
      Expression sum = random.below(5) - 3;
      for (const Expression& term : x) sum += random.below(2) * (random.below(13) - 6) * term;
      return sum;
    };
    Problem problem{{}, {Function::trace(n, [&](const std::vector<Expression>& x) {
                      return sqr(draw_sum(x) + 0.3) + sqr(draw_sum(x)) + 4 * draw_sum(x);
                    })}};
    for (std::size_t j = 0; j < n; ++j) problem.variables.push_back({"b" + std::to_string(j), Bounds::whole({0, 1})});
    for (int k = 0; k < 3; ++k) problem.constraints.push_back({Function::trace(n, draw_sum), Relation::less_equal});
    std::vector<std::pair<double, Box>> feasible;
    for (unsigned bits = 0; bits < 1U << n; ++bits) {
      Box point(n);
      for (std::size_t j = 0; j < n; ++j) point[j] = bits >> j & 1U;
      if (std::ranges::all_of(problem.constraints, [&](const Constraint& c) { return c.function(point).hi() <= 0; }))
        feasible.emplace_back(problem.formulas[0](point).hi(), point);
    }
    if (feasible.empty()) continue;
    const double cutoff = std::ranges::min(feasible, {}, &std::pair<double, Box>::first).first + random.uniform(0, 5);
    std::vector<Subproblem> whole{{Box(n, Interval(0, 1))}};
    Contractor::envelopes().on(problem).contract(whole, cutoff);
    narrowed += whole[0].box != Box(n, Interval(0, 1)) ? 1 : 0;
    for (const auto& [value, point] : feasible) {
      if (value <= cutoff) CHECK((whole[0].lower <= value && box_ops::is_subset(point, whole[0].box)));
    }
  }
  CHECK(narrowed > trials / 2);
}

TEST_CASE("the values that floor skips are excluded") {
  CHECK(minimize(stated({"x", "x in [0, 9]", "floor(x) = 2.5"})).status == Status::infeasible);
  check_minimum(stated({"(floor(x) - 2.4)^2 + (ceil(y) + 0.7)^2", "x in [-9, 9]", "y in [-9, 9]"}), "0.25", 500);
}

TEST_CASE("inequalities that leave no room are proved as the equality that they state") {
  check_minimum(stated({"x^2 + y^2 - b/2", "x in [-3, 3]", "y in [-3, 3]", "b in {0..1}", "3*x + 7*y <= b",
                        "3*x + 7*y >= b", "3*x + 7*y <= 1"}),
                "1/58 - 1/2", 200);
}
