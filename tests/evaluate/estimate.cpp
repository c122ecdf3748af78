// Known answers: published values, awkward functions, large sparse ones, and bad input.
#include "pincer/estimate.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "pincer/read.hpp"

using namespace pincer;

namespace {

Function of_x(const char* formula) { return Function::parse(formula, {"x"}); }

Interval outer(const char* formula, Interval x, Method method, int order = 2) {
  return estimate(of_x(formula), Box{x}, method, {.taylor_order = order}).outer;
}

bool is_about(Interval x, double lo, double hi) {
  return std::abs(x.lo() - lo) < 1e-12 && std::abs(x.hi() - hi) < 1e-12;
}

}  // namespace

TEST_CASE("Kashiwagi's cubic with a double root") {
  const char* cubic = "(8*x - x^2 - 16)*(x - 3)";
  CHECK(outer(cubic, {3, 5}, Method::interval) == Interval(-34, 30));
  CHECK(outer(cubic, {3, 5}, Method::mean_value) == Interval(-21, 21));
  CHECK(outer(cubic, {3, 5}, Method::mean_value_chain) == Interval(-4, 4));
  CHECK(gradient(of_x(cubic), {{3, 5}})[0] == Interval(-6, 6));
  CHECK(is_about(outer(cubic, {3, 5}, Method::best), -2, 0));
  CHECK(estimate(of_x(cubic), Box{{3, 5}}).inner == Interval(-2, 0));
}

TEST_CASE("the product of five cubics") {
  const char* cubics =
      "(0.01*a*(a+13)*(a-15)) * (0.01*(b+15)*(b+1)*(b-8)) * (0.01*(c+9)*(c-2)*(c-9)) * (0.01*(d+11)*(d+5)*(d-9))"
      " * (0.01*(e+9)*(e-9)*(e-10))";
  const Problem problem = read_statements(
      {cubics, "a in [8.7, 8.8]", "b in [-9.4, -9.3]", "c in [-4.6, -4.5]", "d in [3.5, 3.6]", "e in [-2.9, -2.8]"});
  const auto width = [&](Method method) {
    return estimate(problem.formulas[0], problem.variables, method).outer.width();
  };
  CHECK(width(Method::interval) == doctest::Approx(4447.9).epsilon(1e-4));
  CHECK(width(Method::slope) <= 198.7);
  CHECK(width(Method::mean_value_chain) <= 50.8);
  CHECK(width(Method::affine) <= 24);
  CHECK(width(Method::best) >= 15.77);
}

TEST_CASE("a parabola and a monotone cubic") {
  CHECK(is_about(outer("x^2 - 2*x", {0.9, 1.1}, Method::interval), -1.39, -0.59));
  CHECK(is_about(outer("x*(x - 2)", {0.9, 1.1}, Method::interval), -1.21, -0.81));
  CHECK(is_about(outer("x^2 - 2*x", {0.9, 1.1}, Method::mean_value), -1.02, -0.98));
  CHECK(is_about(outer("x^2 - 2*x", {0.9, 1.1}, Method::taylor), -1, -0.99));
  CHECK(outer("x^3 - 3*x^2 + x + 2", {0.5, 1}, Method::interval) == Interval(-0.375, 3.25));
  const Estimate best = estimate(of_x("x^3 - 3*x^2 + x + 2"), Box{{0.5, 1}});
  CHECK(best.outer == Interval(1, 1.875));
  CHECK(best.inner == Interval(1, 1.875));
}

TEST_CASE("the affine method is not wider than the natural extension even by rounding") {
  const char* formula = "tan(-((2.7*x)^5)^2)";
  const Interval x{-0.97729158139208039, -0.97729158139207983};
  CHECK(outer(formula, x, Method::interval).contains(outer(formula, x, Method::affine)));
}

TEST_CASE("a higher Taylor order sees through identities") {
  for (const char* zero :
       {"sin(x)^2 + cos(x)^2 - 1", "log(exp(x)) - x", "tan(atan(x)) - x", "hypot(x, 1)^2 - x^2 - 1",
        "atan2(x, -1) + atan(x) - pi", "x^x - exp(x*log(x))", "x^1.5 - x*sqrt(x)", "erf(x) + erfc(x) - 1",
        "cbrt(x)^3 - x", "sinh(asinh(x)) - x", "asin(x/2) + acos(x/2) - pi/2", "atanh(tanh(x)) - x"}) {
    INFO(std::string(zero));
    CHECK(outer(zero, {0.95, 1.05}, Method::taylor, 2).width() < 1e-2);
    CHECK(outer(zero, {0.95, 1.05}, Method::taylor, 12).width() < 1e-11);
    CHECK(outer(zero, {0.95, 1.05}, Method::taylor, 20).contains(0));
  }
}

TEST_CASE("steps, poles and edges of domains give no inner bound") {
  for (const Method method : all_methods) {
    INFO(to_string(method));
    for (const char* broken :
         {"10*x + floor(x)", "10*x + sign(x)", "1/x", "10*x + 0*sqrt(x)", "10*x + if(x < 0, 0, 1)"}) {
      const Estimate e = estimate(of_x(broken), Box{{-1, 1}}, method);
      CHECK_MESSAGE((!e.inner && !e.continuous), std::string(broken));
    }
    CHECK(outer("sqrt(x)", {-2, -1}, method).is_empty());
    CHECK(outer("x", Interval::empty(), method).is_empty());
    CHECK(outer("if(x < 0, sqrt(x - 9), x)", {1, 2}, method) == Interval(1, 2));
    CHECK(estimate(of_x("10*x + abs(x)"), Box{{-1, 1}}, method).inner.has_value() == (method != Method::interval));
  }
  CHECK(outer("sqrt(x) - x", {0, 1}, Method::slope).width() < 0.75);  // Although the derivative has no bound.
}

TEST_CASE("a variable is fixed at an end only if neither the value nor the domain can jump along it") {
  const Function f = Function::parse("floor(x) - x/2 + y^2 - y", {"x", "y"});
  const Box partials = gradient(f, {{0, 3}, {1, 2}});
  CHECK(partials[0].is_entire());
  CHECK(partials[1] == Interval(1, 3));
  CHECK(outer("if(sqrt(x) < 5, x, 0)", {-1, 1}, Method::best).contains(Interval(0, 1)));
}

TEST_CASE("every method takes a sparse function of 10,000 variables") {
  constexpr std::size_t arity = 10'000;
  const Function f = Function::trace(arity, [](const auto& x) {
    Expression sum;
    for (std::size_t i = 0; i + 1 < x.size(); ++i) sum += 100 * sqr(x[i + 1] - sqr(x[i])) + sqr(1 - x[i]);
    return sqrt(sum);
  });
  for (const Method method : all_methods) {
    const Interval range = estimate(f, Box(arity, {0.49, 0.51}), method).outer;
    CHECK(range.contains(std::sqrt(6.5 * (arity - 1))));
    CHECK(range.width() < 45);
  }
}

TEST_CASE("answers keep the caller's numbering, in whichever order many variables are used") {
  constexpr int arity = 300;
  const Function f = Function::trace(arity, [](const auto& x) {
    Expression sum = Interval(0, 0.5);
    for (int i = arity - 1; i > 0; --i) sum += i * x[i];
    return sum;
  });
  Box box;
  for (int i = 0; i < arity; ++i) box.emplace_back(0, i);
  const Box partials = gradient(f, box);
  const std::vector<double> shares = contributions(f, variables_of(box));
  for (int i = 0; i < arity; ++i) CHECK((partials[i] == Interval(i) && std::abs(shares[i] / shares[1] - i * i) < 1e-6));
  CHECK(estimate(f, box).outer == f(box));
}

TEST_CASE("contributions are the shares of the affine form") {
  const Problem problem = read_statements({"x - 3*z + [0, 4]", "x in [0, 1]", "y in [0, 1]", "z in [0, 1]"});
  const std::vector<double> shares = contributions(problem.formulas[0], problem.variables);
  CHECK(shares[0] == doctest::Approx(0.125));
  CHECK(shares[1] == 0);
  CHECK(shares[2] == doctest::Approx(0.375));
}

TEST_CASE("estimate refuses a box of the wrong size and an order out of range") {
  CHECK_THROWS_AS(estimate(of_x("x"), Box{{0, 1}, {0, 1}}), Error);
  CHECK_THROWS_AS(gradient(of_x("x"), {}), Error);
  CHECK_THROWS_AS(outer("x", {0, 1}, Method::taylor, 0), Error);
  CHECK_THROWS_AS(outer("x", {0, 1}, Method::taylor, 21), Error);
}
