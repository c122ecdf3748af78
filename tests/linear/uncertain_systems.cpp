#include <doctest/doctest.h>

#include "exact.hpp"
#include "linear/contraction.hpp"
#include "pincer/eigen_linsolve.hpp"
#include "pincer/read.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

/// The least and the greatest value of each unknown among the solutions seen.
struct Span {
  void include(const std::vector<Real>& x) {
    if (least.empty()) least = most = x;
    for (std::size_t i = 0; i < x.size(); ++i) {
      least[i] = min(least[i], x[i]);
      most[i] = max(most[i], x[i]);
    }
  }
  std::vector<Real> least, most;
};

/// Rohn: the hull of a regular interval system is spanned by the systems (A_c - y·Δ·z, b_c + y·δ) for signs y and z.
Span exact_hull(const Box& a, const Box& b) {
  const std::size_t n = b.size();
  Span hull;
  for (unsigned signs = 0; signs < 1U << (2 * n); ++signs) {
    const auto bit = [signs](std::size_t k) { return (signs >> k & 1) != 0; };
    std::vector<Real> matrix, right;
    for (std::size_t i = 0; i < n; ++i) {
      right.emplace_back(bit(i) ? b[i].hi() : b[i].lo());
      for (std::size_t j = 0; j < n; ++j)
        matrix.emplace_back(bit(i) == bit(n + j) ? a[i * n + j].lo() : a[i * n + j].hi());
    }
    hull.include(solve_exactly(matrix, right));
  }
  return hull;
}

void check_around(const Box& outer, const Span& hull) {
  for (std::size_t i = 0; i < outer.size(); ++i) {
    CHECK(holds_solution(outer[i], hull.least[i]));
    CHECK(holds_solution(outer[i], hull.most[i]));
  }
}

void check_between(const LinearSolution& solution, const Span& hull) {
  check_around(solution.outer, hull);
  for (std::size_t i = 0; i < solution.outer.size(); ++i) {
    if (const std::optional<Interval> inner = solution.inner[i]) {
      CHECK(hull.least[i] - 1e-70 <= inner->lo());
      CHECK(hull.most[i] + 1e-70 >= inner->hi());
    }
  }
}

bool meet_closely(const LinearSolution& solution, std::size_t i) {
  const Interval outer = solution.outer[i];
  return outer.width() - solution.inner[i].value_or(0).width() <= 3e-6 * outer.magnitude() + 3e-9;
}

LinearSolution solve(const std::vector<std::string>& equations, const std::vector<std::string>& declarations,
                     const SearchOptions& options = {}) {
  std::vector<Parameter> parameters;
  parameters.reserve(declarations.size());
  for (const std::string& text : declarations) parameters.push_back(read_parameter(text));
  return linsolve(read_statements(equations, parameters, Undeclared::unbounded), options);
}

Interval around(Random& random, double centre, double radius) {
  return centre + Interval(-1, 1) * (random.below(4) == 0 ? 0 : random.uniform(0, radius));
}

}  // namespace

TEST_CASE("the hull of an interval system lies between inner and outer") {
  Random random(7);
  int proved = 0;
  for (int trial = 0; trial < iterations(60); ++trial) {
    const std::size_t n = 1 + random.below(3);
    Box a, b;
    for (std::size_t k = 0; k < n * n; ++k)
      a.push_back(around(random, random.uniform(-2, 2), trial % 2 == 0 ? 0.3 : 0.01));
    for (std::size_t k = 0; k < n; ++k) b.push_back(around(random, random.uniform(-2, 2), 1));
    const LinearSolution solution = linsolve(a, b);
    if (solution.status != Status::proved) continue;
    ++proved;
    const Span hull = exact_hull(a, b);
    check_between(solution, hull);
    for (std::size_t i = 0; i < n; ++i) CHECK(meet_closely(solution, i));
    check_between(linsolve(a, b, {.max_boxes = 0}), hull);
    if (const auto x = gauss_eliminate(a, b)) check_around(*x, hull);
  }
  CHECK(proved > 40);
}

TEST_CASE("Hansen-Bliek-Rohn is the hull when the middle is the identity") {
  using namespace detail::linear;
  Random random(8);
  for (int trial = 0; trial < iterations(40); ++trial) {
    const std::size_t n = 1 + random.below(3);
    Matrix g(n, n);
    Box a, z;
    for (std::size_t k = 0; k < n * n; ++k) {
      g.entries()[k] = random.below(21) / (trial % 2 == 0 ? 64.0 : 0x1p20);
      a.push_back((k % (n + 1) == 0 ? 1 : 0) + plus_minus(g.entries()[k]));
    }
    for (std::size_t k = 0; k < n; ++k) z.push_back(around(random, random.uniform(-2, 2), 1));
    const auto method = HansenBliekRohn::prepare(g.view());
    const Box x = method ? method->solve(z) : Box(n);
    const Span hull = exact_hull(a, z);
    check_around(x, hull);
    for (std::size_t i = 0; i < n; ++i) CHECK(x[i].width() <= (hull.most[i] - hull.least[i]).up() + 1e-11);
    if (const std::optional<Box> wider = krawczyk(g.view(), z)) {
      check_around(*wider, hull);
    }
  }
  Matrix too_large(1, 1);
  too_large(0, 0) = 1.5;
  CHECK(!HansenBliekRohn::prepare(too_large.view()));
  CHECK(!krawczyk(too_large.view(), Box{0}));
}

TEST_CASE("a large interval system gets an inner estimate in one pass") {
  Random random(9);
  constexpr std::size_t n = 80;
  Box a, b;
  for (std::size_t k = 0; k < n * n; ++k) a.push_back(around(random, random.uniform(-1, 1), 1e-7));
  for (std::size_t k = 0; k < n; ++k) b.push_back(around(random, random.uniform(-1, 1), 1e-7));
  const LinearSolution solution = linsolve(a, b);
  for (std::size_t i = 0; i < n; ++i) CHECK(solution.inner[i].value_or(0).width() > 0.99 * solution.outer[i].width());
}

TEST_CASE("coefficients may be any functions of the parameters") {
  Random random(10);
  for (int trial = 0; trial < iterations(25); ++trial) {
    const auto kind = trial % 2 == 0 ? Random::Kind::smooth : Random::Kind::any;
    const Function f = random.function(2, 4, kind), g = random.function(2, 4, kind);
    const Box ranges{around(random, random.uniform(0, 2), 0.5), around(random, random.uniform(0, 2), 0.5)};
    Problem problem{variables_of(Box(2, Interval::entire()))};
    for (const Function& equation : Function::trace_all(2, [&](const auto& x) {
           const std::vector p{Expression(Parameter{"p", ranges[0]}), Expression(Parameter{"q", ranges[1]})};
           return std::vector{(3 + tanh(f(p))) * x[0] + p[0] * x[1] / 2 - g(p), p[1] * x[0] - 4 * x[1] - f(p)};
         })) {
      problem.constraints.push_back({equation, Relation::equal});
    }
    const LinearSolution solution = linsolve(problem, {.max_boxes = 200});
    CHECK((kind == Random::Kind::any || solution.status == Status::proved));
    for (int draw = 0; draw < 20 && solution.status == Status::proved; ++draw) {
      const std::vector<double> p = random.inside(ranges);
      const std::vector<Real> x =
          solve_exactly({3 + tanh(evaluate(f, p)), Real(p[0]) / 2, p[1], -4}, {evaluate(g, p), evaluate(f, p)});
      for (std::size_t i = 0; i < 2; ++i) CHECK(holds_solution(solution.outer[i], x[i]));
    }
  }
}

TEST_CASE("shared parameters keep their correlation") {
  for (const Interval x :
       solve({"3*x + p^2*y = 3 + p^2", "p^2*x + 3*y = 3 + p^2"}, {"p in [0, 1]"}, {.max_boxes = 0}).outer) {
    CHECK(x.contains(1.0));
    CHECK(x.width() < 1e-13);
  }
  // A rotation, whose midpoint matrix is singular: x = cos a and y = -sin a.
  const LinearSolution turned = solve({"cos(a)*x - sin(a)*y = 1", "sin(a)*x + cos(a)*y = 0"}, {"a in [0.1, 6]"});
  check_between(turned, {{-1, -1}, {cos(Real("0.1")), 1}});
  CHECK(meet_closely(turned, 0));
  CHECK(meet_closely(turned, 1));
}

TEST_CASE("inner estimates keep within ends that are not doubles") {
  for (const std::uint64_t passes : {0, 100}) {
    const LinearSolution solution = solve({"x = p"}, {"p in [0.1, 0.3]"}, {.rel = 0, .abs = 0, .max_boxes = passes});
    check_between(solution, {{Real("0.1")}, {Real("0.3")}});
    CHECK(meet_closely(solution, 0));
  }
}

TEST_CASE("a family with a singular or undefined member is unproved") {
  CHECK(solve({"p*x + y = 1", "x + y = 1"}, {"p in [0, 3]"}).status == Status::unproved);
  CHECK(solve({"(p - 0.1)^2*x = 0"}, {"p in [0, 3]"}).status == Status::unproved);
  CHECK(solve({"x = sqrt(p)"}, {"p in [-1, 1]"}).status == Status::unproved);
  CHECK(solve({"x + 0*x/p = 1"}, {"p in [-1, 1]"}).status == Status::unproved);
  CHECK(solve({"x = p"}, {"p in [0, inf]"}).status == Status::unproved);
}

TEST_CASE("Eigen matrices of doubles, intervals and affine forms") {
  const Eigen::Matrix2d a{{2, 1}, {0, 4}};
  CHECK(linsolve(a, Eigen::Vector2d(4, 8)).outer == Box{1, 2});
  CHECK(linsolve(a.transpose(), a.col(0)).outer == Box{1, -0.25});
  CHECK_THROWS_AS(linsolve(Eigen::MatrixXd::Ones(1, 4), Eigen::VectorXd::Ones(2)), Error);
  const Eigen::Vector2<Interval> b(Interval(4, 6), Interval(8));
  CHECK(gauss_eliminate(a, b) == Box{{1, 2}, 2});
  check_between(linsolve(a, b), {{1, 2}, {2, 2}});

  // x = (v + c)/2 reaches [0.55, 0.95] whatever c is.
  Context context;
  const Affine v = context.variable({1, 2}), c = context.parameter({-0.1, 0.1});
  Eigen::Matrix2<Affine> forms;
  forms << 2, v, 0, 1;
  const LinearSolution solution = linsolve(forms, Eigen::Vector2<Affine>(2 * v + c, 1));
  CHECK(solution.outer[0].contains({0.45, 1.05}));
  CHECK(solution.outer[0].width() < 0.6001);
  CHECK(Interval(0.5499999, 0.9500001).contains(solution.inner[0].value_or(0)));
  CHECK(solution.inner[0].value_or(0).width() > 0.3999);

  Context other;
  CHECK_THROWS_AS(linsolve(forms, Eigen::Vector2<Affine>(other.variable({0, 1}), 1)), Error);
}
