#include <doctest/doctest.h>

#include <cmath>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "pincer/estimate.hpp"
#include "plan/batch.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

TEST_CASE("equal subexpressions are shared, and what is unused is dropped") {
  const Function f = Function::trace(3, [](const auto& v) {
    [[maybe_unused]] const Expression unused = exp(v[2]);
    return sin(v[0] * v[1]) + sin(v[1] * v[0]);
  });
  CHECK(graph_of(f).nodes.size() == 5);
  CHECK(f.arity() == 3);
}

TEST_CASE("no rewriting widens a domain") {
  const Box negative{{-2, -1}};
  for (const char* formula :
       {"0*log(x)", "sqrt(x)^2", "log(x) - log(x)", "log(x)^0", "exp(log(x))", "x + 0*sqrt(-1)"}) {
    CHECK_MESSAGE(Function::parse(formula, {"x"})(negative).is_empty(), formula);
  }
  CHECK(Function::parse("x/x", {"x"})(Box{0}).is_empty());
}

TEST_CASE("an exponent is an integer if its exact value is") {
  const Box negative{-2};
  CHECK(Function::parse("x^(0.3*10)", {"x"})(negative) == Interval(-8));
  CHECK(Function::parse("x^3.00000000000000000001", {"x"})(negative).is_empty());
  const auto padded = [](const auto& v) { return pow(v[0], Expression::parse(" 0.3 ") * 10); };
  CHECK(Function::trace(1, padded)(negative) == Interval(-8));
}

TEST_CASE("a power has a derivative however near an integer its lowered exponent is") {
  const Function f = Function::parse("x^exp(-50)*y - x*y/2", {"x", "y"});
  const Graph graph = with_jacobian(with_jacobian(graph_of(f)));
  CHECK(evaluate(graph, std::vector<Real>{1, 2})[1].nearest() == -1);
  CHECK(estimate(f, Box{{1, 3}, {-1, 1}}).outer.contains(Interval(-0.5, 0.5)));
}

TEST_CASE("the two partial derivatives of hypot at the origin do not cancel") {
  for (const char* formula : {"hypot(x + y, x - y)", "hypot(y, -y)", "hypot(x, y) + hypot(x, -y)"}) {
    Batch batch(compile(with_jacobian(graph_of(Function::parse(formula, {"x", "y"})))));
    batch.evaluate(Box{0, 0}, 1);
    CHECK_MESSAGE(batch.form(0, 2).range.contains(Interval(-1.414, 1.414)), std::string(formula));
  }
}

TEST_CASE("expressions of two traces do not mix, and a box must fit") {
  Expression stray;
  const Function f = Function::trace(1, [&](const auto& v) { return stray = v[0]; });
  CHECK_THROWS_AS(Function::trace(1, [&](const auto& v) { return v[0] + stray; }), Error);
  CHECK_THROWS_AS(f(Box{1, 2}), Error);
}

TEST_CASE("the oracle is sharp nearly always, and knows when it is not") {
  Random random(30);
  int sharp = 0;
  for (int trial = 0; trial < iterations(500); ++trial) {
    const Function f = random.function(2, 1 + random.below(12), Random::Kind::any);
    const Bracket y = bracket(f, random.inside(random.moderate_box(2)));
    sharp += y.is_undefined() || (y.is_defined && y.hi - y.lo <= 1e-60 * abs(y.hi)) ? 1 : 0;
  }
  CHECK(sharp > 0.95 * iterations(500));
  for (const char* formula : {"acos(erf(19*x))", "sinh(1e46*x) - sinh(1e46*x)", "1/sin(pi*x)"}) {
    CHECK_MESSAGE(!bracket(Function::parse(formula, {"x"}), std::vector{1.0}).is_defined, std::string(formula));
  }
}

TEST_CASE("the natural extension holds the value, and proves no more than is so") {
  Random random(31);
  std::vector<Decorated> values;
  for (int trial = 0; trial < iterations(2000); ++trial) {
    CAPTURE(trial);
    const Function f = random.function(2, 1 + random.below(12), Random::Kind::any);
    const Box box = random.moderate_box(2);
    evaluate_natural(graph_of(f), box, values);
    const Decorated result = values[graph_of(f).outputs.front()];
    REQUIRE(bracket(f, random.inside(box)).agrees_with(result.range, result.regularity >= Regularity::defined));
  }
}

TEST_CASE("derivatives satisfy the mean-value theorem wherever the function is proved Lipschitz") {
  Random random(32);
  std::vector<Decorated> values;
  int checked = 0;
  for (int trial = 0; trial < iterations(2000); ++trial) {
    CAPTURE(trial);
    const Function f = random.function(2, 1 + random.below(8), Random::Kind::any);
    const Graph graph = with_jacobian(graph_of(f));
    const Box box = random.moderate_box(2);
    evaluate_natural(graph, box, values);
    if (values[graph.outputs[0]].regularity < Regularity::lipschitz || !values[graph.outputs[0]].range.is_bounded())
      continue;
    const std::vector<double> a = random.inside(box), b = random.inside(box);
    const Interval change = values[graph.outputs[1]].range * (Interval(b[0]) - a[0]) +
                            values[graph.outputs[2]].range * (Interval(b[1]) - a[1]);
    REQUIRE((bracket(f, b) - bracket(f, a)).may_be_in(change));
    ++checked;
  }
  CHECK(checked > iterations(500));
}

TEST_CASE("the approximate gradient is near the exact one") {
  Random random(33);
  for (int trial = 0; trial < iterations(300); ++trial) {
    const Function f = random.function(2, 6, Random::Kind::smooth);
    const std::vector<double> point{random.uniform(-1, 1), random.uniform(-1, 1)};
    const std::vector<Real> exact = evaluate(with_jacobian(graph_of(f)), std::vector<Real>(point.begin(), point.end()));
    Approximator approximator(graph_of(f));
    approximator.evaluate(point);
    std::vector<double> gradient(2);
    approximator.gradient(std::vector{1.0}, gradient);
    for (int j = 0; j < 2; ++j) REQUIRE(gradient[j] == doctest::Approx(exact[1 + j].nearest()).epsilon(1e-6));
  }
}
