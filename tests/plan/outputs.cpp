// Plans of several outputs, through the public interface.
#include <doctest/doctest.h>

#include <cmath>

#include "pincer/plan.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

// Outputs with much in common: two share a value, one uses another, and two are equal.
Function correlated_outputs(Random& random, Random::Kind kind) {
  const Function f = random.function(2, 1 + random.below(8), kind), g = random.function(2, 1 + random.below(8), kind);
  return Function::trace(2, [&](const auto& x) {
    const Expression shared = f(x), first = shared + g(x);
    return std::vector{first, shared * x[1], sin(first) - shared, first, x[0]};
  });
}

Bracket deviation(const Form& form, const Box& box, const std::vector<double>& point, const Bracket& value) {
  Bracket rest = value - Bracket(form.centre);
  for (std::size_t k = 0; k < form.variables.size(); ++k) {
    const std::size_t j = form.variables[k];
    if (!box[j].is_point()) rest = rest - Bracket(form.coefficients[k]) * symbol_at(box[j], point[j]);
  }
  return rest;
}

// What the forms allow for the deviation of Σ weights[k]·output k.
Interval combined_error(const Plan& plan, const Forms& forms, const std::vector<double>& weights) {
  Box shared(plan.error_symbols());
  Interval total;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    const Form form = forms.form(0, k);
    total += Interval(-form.private_error, form.private_error) * weights[k];
    for (std::size_t s = 0; s < form.error_symbols.size(); ++s) {
      shared.at(form.error_symbols[s]) += Interval(form.error_coefficients[s]) * weights[k];
    }
  }
  for (const Interval coefficient : shared) total += coefficient * Interval(-1, 1);
  return total;
}

std::vector<Bracket> outputs_at(const Function& f, const std::vector<double>& point) {
  return bracket(FunctionAccess::graph(f), std::vector<Real>(point.begin(), point.end()));
}

}  // namespace

// One value of the error symbols serves all outputs exactly if every linear combination of them keeps its bound.
TEST_CASE("shared error symbols hold for combinations of outputs") {
  Random random(11);
  Forms forms;
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    const Function f = correlated_outputs(random, static_cast<Random::Kind>(trial % 3));
    const Plan plan(f);
    const Box box = random.moderate_box(2);
    const std::vector<double> point = random.inside(box);
    const std::vector<Bracket> values = outputs_at(f, point);
    for_each_target([&] {
      plan.evaluate(box, forms);
      for (int combination = 0; combination < 4; ++combination) {
        std::vector<double> weights(values.size());
        Bracket sum;
        for (std::size_t k = 0; k < values.size(); ++k) {
          if (!values[k].is_defined) continue;
          const Form form = forms.form(0, k);
          const Bracket rest = deviation(form, box, point, values[k]);
          REQUIRE((values[k].may_be_in(form.range) && rest.may_be_in({-form.error, form.error})));
          weights[k] = random.below(3) - 1;
          if (weights[k] != 0) sum = sum + Bracket(weights[k]) * rest;
        }
        REQUIRE(sum.may_be_in(combined_error(plan, forms, weights)));
      }
    });
  }
}

TEST_CASE("the error of a common subexpression or parameter cancels between outputs") {
  const std::vector<Parameter> parameters{{"c", Interval(1, 2)}};
  for (const char* text : {"exp(x) + y; exp(x) - y", "exp(x); exp(x) + y", "x*y; x*y", "c + x; c + y"}) {
    const Plan plan(Function::parse(text, {"x", "y"}, parameters));
    Forms forms;
    plan.evaluate(Box{{0, 2}, {0, 1}}, forms);
    CHECK(plan.error_symbols() == 1);
    CHECK(forms.form(0, 1).error > 0.2);
    CHECK(combined_error(plan, forms, {1, -1}).hi() < 1e-13);
  }
  CHECK(Plan(Function::parse("exp(x)*sin(exp(x)); cos(x)", {"x"})).error_symbols() == 0);
}

TEST_CASE("witnesses reach the estimates, which are those of Plan::estimate") {
  Random random(12);
  Forms forms;
  for (int trial = 0; trial < iterations(60); ++trial) {
    CAPTURE(trial);
    const Function f = correlated_outputs(random, static_cast<Random::Kind>(trial % 3));
    const Plan plan(f);
    const std::size_t count = trial % 20 == 0 ? 70 : 3;
    Box sides = random.moderate_box(2 * count);
    sides[0] = random.extreme_interval();
    sides[3] = Interval::empty();
    plan.evaluate(sides, forms);
    std::vector<Estimate> estimates(count * f.outputs());
    plan.estimate(sides, estimates);
    REQUIRE(forms.size() == count);
    for (std::size_t i = 0; i < estimates.size(); ++i) {
      const std::size_t box = i / f.outputs(), k = i % f.outputs();
      const Estimate estimate = forms.estimate(box, k);
      REQUIRE((estimate.min == estimates[i].min && estimate.max == estimates[i].max));
      REQUIRE(estimate.outer == forms.form(box, k).range);
      if (box == 1) REQUIRE(estimate.outer.is_empty());
      if (forms.form(box, k).regularity < Regularity::defined) continue;
      const auto [least, most] = forms.witnesses(box, k);
      for (const int j : {0, 1}) REQUIRE(sides[2 * box + j].contains(hull(least[j], most[j])));
      REQUIRE(outputs_at(f, {least[0].lo(), least[1].lo()})[k].may_be_at_most(estimate.min.hi()));
      REQUIRE(outputs_at(f, {most[0].lo(), most[1].lo()})[k].may_be_at_least(estimate.max.lo()));
    }
  }
}

TEST_CASE("the side to cut is the one along which an output bends most") {
  const Plan plan(Function::parse("10*x + y^2; x; floor(z) + x^2; 1; log(-1 - x^2)", {"x", "y", "z"}));
  Forms forms;
  plan.evaluate(Box{{0, 2}, {-1, 1}, {0, 1.5}, 1, {1, std::nextafter(1.0, 2.0)}, 0}, forms);
  CHECK(forms.side_to_cut(0, 0) == 1);
  CHECK(forms.side_to_cut(0, 1) == 0);
  CHECK(forms.side_to_cut(0, 2) == 2);
  CHECK(!forms.side_to_cut(0, 3));
  CHECK(!forms.side_to_cut(0, 4));
  CHECK(!forms.side_to_cut(1, 0));
}

TEST_CASE("forms refuse what is not there") {
  const Plan plan(Function::parse("x; y", {"x", "y"}));
  Forms forms;
  CHECK_THROWS_AS(forms.form(0), Error);
  CHECK_THROWS_AS(plan.evaluate(Box(3), forms), Error);
  plan.evaluate(Box(2), forms);
  CHECK_THROWS_AS(forms.estimate(1), Error);
  CHECK_THROWS_AS(forms.witnesses(0, 2), Error);
  std::vector<Estimate> one(1);
  CHECK_THROWS_AS(plan.estimate(Box(2), one), Error);
  plan.evaluate({}, forms);
  CHECK(forms.size() == 0);
}
