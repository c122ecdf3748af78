// Functions of several outputs: applied to each number type, differentiated and printed.
#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "pincer/pincer.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

const std::vector<std::string> xy{"x", "y"};

Function of_xy(std::string_view text) { return Function::parse(text, xy); }

Function random_pair(Random& random, Random::Kind kind) {
  return Function::stack(
      {random.function(2, 1 + random.below(12), kind), random.function(2, 1 + random.below(4), kind)});
}

}  // namespace

TEST_CASE("every number type encloses each output") {
  Random random(21);
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    const Function f = random_pair(random, static_cast<Random::Kind>(trial % 3));
    const Box box = random.moderate_box(2);
    const std::vector<double> point = random.inside(box);
    Context context;
    const Box natural = f.values(box);
    const std::vector<Affine> forms = f.values(context.variables(box));
    const std::vector<MeanValue> expansions = f.values(MeanValue::variables(box));
    const Function traced = Function::trace(2, [&](const auto& x) { return f.values(x); });
    for (std::size_t k = 0; k < 2; ++k) {
      REQUIRE((f.output(k)(box) == natural[k] && traced.output(k)(box) == natural[k]));
      const Bracket value = bracket(f.output(k), point);
      if (!value.is_defined) continue;
      REQUIRE(
          (value.may_be_in(natural[k]) && value.may_be_in(forms[k].outer()) && value.may_be_in(expansions[k].outer())));
    }
  }
}

TEST_CASE("doubles give an approximation, and NaN for no value") {
  const std::vector<double> values = of_xy("x*y; log(-x); exp(y)").values(std::array{3.0, 1.0});
  CHECK(values[0] == 3);
  CHECK(std::isnan(values[1]));
  CHECK(values[2] == doctest::Approx(2.718281828459045));
  CHECK(of_xy("x - y")(std::vector{3.0, 1.0}) == 2);
  CHECK(of_xy("x - y")({{{1, 2}, {3, 4}}}) == Interval(-3, -1));
}

TEST_CASE("affine outputs share errors and parameters") {
  Context context;
  const auto x = context.variables(Box{{0, 2}, {0, 1}});
  const auto y = Function::parse("exp(x) + c + y; exp(x) + c", xy, {{"c", Interval(1, 2)}}).values(x);
  CHECK((y[0] - y[1] - x[1]).outer().magnitude() < 1e-13);
  CHECK(of_xy("x - x*y")(x).outer().contains(Interval(0, 2)));
}

TEST_CASE("what takes one output refuses several") {
  const Function f = of_xy("x; y");
  const Box box{{0, 1}, {0, 1}};
  const Problem problem{.variables = {{"x", box[0]}, {"y", box[1]}}, .formulas = {f}};
  const Problem constrained{.variables = problem.variables, .constraints = {{f, Relation::equal}}};
  const auto message = doctest::Contains("one output, but it has 2");
  CHECK_THROWS_WITH(f(box), message);
  CHECK_THROWS_WITH(f(std::vector{1.0, 2.0}), message);
  CHECK_THROWS_WITH(Function::trace(2, f), message);
  CHECK_THROWS_WITH(f.gradient(), message);
  CHECK_THROWS_WITH(estimate(f, box), message);
  CHECK_THROWS_WITH(gradient(f, box), message);
  CHECK_THROWS_WITH(range(problem), message);
  CHECK_THROWS_WITH(minimize(problem), message);
  CHECK_THROWS_WITH(compare(problem), message);
  CHECK_THROWS_WITH(image(problem), message);
  CHECK_THROWS_WITH(stationary_points(problem), message);
  CHECK_THROWS_WITH(solve(constrained), message);
  CHECK_THROWS_WITH(pave(constrained), message);
  CHECK_THROWS_AS(f.output(2), Error);
  CHECK_THROWS_AS(f.derivative(2), Error);
  CHECK_THROWS_AS(Function::stack({}), Error);
  CHECK_THROWS_AS(Function::stack({f, Function::parse("x", {"x"})}), Error);
  for (const char* text : {"x;", "let t = x", "let x = 1; x", "t; let t = x; t", "x, y"})
    CHECK_THROWS_AS(of_xy(text), Error);
}

TEST_CASE("derivatives agree with difference quotients in MPFR, and have no value where the function has none") {
  Random random(22);
  const Real step = std::ldexp(1.0, -100);
  int compared = 0;
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    const Function f = random_pair(random, static_cast<Random::Kind>(trial % 3));
    const std::vector<double> point{random.uniform(-2, 2), random.uniform(-2, 2)};
    const Box box(point.begin(), point.end());
    const std::size_t k = random.below(2), j = random.below(2);
    const Function part = f.output(k), slope = f.jacobian().output(2 * k + j);
    REQUIRE(slope(box).is_empty() == f.derivative(j).values(box)[k].is_empty());
    if (bracket(part, point).is_undefined()) REQUIRE(!bracket(slope, point).is_defined);
    Forms forms;
    Plan(part).evaluate(box, forms);
    if (forms.form(0).regularity != Regularity::smooth) continue;
    std::vector<Real> left(point.begin(), point.end()), right = left;
    left[j] -= step;
    right[j] += step;
    const Real quotient = (evaluate(graph_of(part), right)[0] - evaluate(graph_of(part), left)[0]) / (2 * step);
    REQUIRE(abs(evaluate(slope, point) - quotient) <= 1e-30 * (1 + abs(quotient) + abs(evaluate(part, point))));
    REQUIRE(f.derivative(j).values(box)[k].intersects(slope(box)));
    ++compared;
  }
  CHECK(compared > 250);
}

TEST_CASE("derivatives at kinks and jumps are as documented") {
  const Box origin(2);
  CHECK(of_xy("abs(x) + 3*y").gradient().values(origin) == Box{0, 3});
  CHECK(of_xy("max(x, y); hypot(x, y)").jacobian().values(origin) == Box{0.5, 0.5, 0, 0});
  CHECK(of_xy("floor(x) + if(y < 0, y, 2*y + 1)").gradient().values(origin) == Box{0, 2});
  CHECK(of_xy("sqrt(x)").derivative(0)(origin).is_empty());
  CHECK(of_xy("x + log(y)").derivative(0)(Box{1, -1}).is_empty());
  CHECK(of_xy("x^3*y").derivative(0).derivative(0)(Box{2, 5}) == Interval(60));
}

TEST_CASE("a printed function reads back as the same") {
  Random random(23);
  for (int trial = 0; trial < iterations(600); ++trial) {
    Function f = random_pair(random, Random::Kind::any);
    if (trial % 3 == 0) f = f.jacobian();
    const std::string text = to_string(f, xy);
    CAPTURE(text);
    const Function read = of_xy(text);
    const Box box = random.moderate_box(2);
    REQUIRE(read.values(box) == f.values(box));
    const std::vector<double> point = random.inside(box);
    const Real value = evaluate(f.output(0), point), again = evaluate(read.output(0), point);
    REQUIRE((value.is_defined() ? value == again : !again.is_defined()));
  }
}

TEST_CASE("printing keeps exact numbers, parameters and awkward names") {
  for (const char* text : {"x - (y - 0.1)", "(-x)^2; -x^2; x^(-3); x/(y*pi)", "let t1 = x*y; t1 + sin(t1)",
                           "let t1 = [0.9, 1.1]; x*t1 - t1", "x*[-inf, 1]", "if(x < 0, -x, x^y)"}) {
    CHECK(to_string(of_xy(text), xy) == text);
  }
  CHECK(to_string(Function::trace(1, [](const auto& x) { return x[0] * 0.1 - -2; })) ==
        "x0*0x1.999999999999ap-4 - (-2)");
  const Function f = Function::parse("pow(a, 2)*pi + t1*exp(b)/exp(b)", {"a", "b"}, {{"t1", Interval(1, 2)}});
  const std::vector<std::string> names{"sin", "pi"};
  const Box box{{1, 2}, {3, 4}};
  CHECK(Function::parse(to_string(f, names), names, f.parameters())(box).contains(f(box)));
  CHECK_THROWS_AS(to_string(f, {"a", "t1"}), Error);
  CHECK_THROWS_AS(to_string(f, {"a", "b + 1"}), Error);
  // The exponent of the derivative cannot be told from -1 in doubles, yet it is no integer.
  const Function slope = of_xy(to_string(of_xy("x^exp(-100)").derivative(0), xy));
  CHECK(slope(Box{-1, 0}).is_empty());
  CHECK(slope(Box{1, 0}).intersects(exp(Interval(-100))));
}

TEST_CASE("the text of a long iteration is as long as its graph") {
  const Function f = Function::trace(1, [](const auto& x) {
    Expression doubled = x[0], nested = x[0], sum = 0;
    for (int i = 0; i < 5000; ++i) {
      doubled = doubled * (1 - doubled);
      nested = sin(nested);
      sum += x[0] / (i + 2);
    }
    return std::vector{doubled, nested, sum};
  });
  const std::string text = to_string(f);
  CHECK(text.size() < 60 * 5000);
  CHECK(Function::parse(text, {"x0"}).values(Box{0.5}) == f.values(Box{0.5}));
}
