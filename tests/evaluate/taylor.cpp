// Taylor forms and Taylor coefficients against MPFR.
#include "pincer/taylor.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// The value of the form's polynomial where the variables are at this point, widened by its remainder.
Bracket form_at(const Taylor& form, const Box& box, const std::vector<double>& point) {
  Bracket sum;
  for (const TaylorTerm& term : form.polynomial()) {
    Bracket product(term.coefficient);
    for (const std::size_t k : term.variables)
      product = product * (Bracket(point[k]) - Bracket(box[k].mid())) / Bracket(box[k].radius());
    sum = sum + product;
  }
  sum.lo -= form.remainder();
  sum.hi += form.remainder();
  return sum;
}

void check_form(const Function& f, const Box& box, int order, Random& random) {
  const Taylor form = f(Taylor::variables(box, order));
  const Estimate estimate = form.estimate();
  for (int sample = 0; sample < 5; ++sample) {
    const std::vector<double> point = random.inside(box);
    const Bracket value = bracket(f, point);
    CHECK(value.agrees_with(estimate.outer, estimate.continuous));
    CHECK(value.agrees_with(form.at(Box(point.begin(), point.end())), false));
    if (!value.is_defined || std::isinf(form.remainder())) continue;
    const Bracket claim = form_at(form, box, point);
    CHECK((value.may_be_at_most(claim.hi) && value.may_be_at_least(claim.lo)));
  }
  if (!estimate.inner) return;
  const Corners witnesses = form.witnesses();
  const auto value_at = [&](const Box& witness) {
    std::vector<double> point;
    for (std::size_t i = 0; i < box.size(); ++i) {
      CHECK(box[i].contains(witness[i]));
      point.push_back(witness[i].lo());
    }
    return bracket(f, point);
  };
  CHECK(value_at(witnesses.min).may_be_at_most(estimate.inner->lo()));
  CHECK(value_at(witnesses.max).may_be_at_least(estimate.inner->hi()));
}

}  // namespace

TEST_CASE("a Taylor form holds the value at fixed symbols, and reaches its inner ends at its witnesses") {
  Random random(11);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    const std::size_t arity = 1 + random.below(4);
    const Function f = random.function(arity, 1 + random.below(12), static_cast<Random::Kind>(trial % 3));
    INFO("trial ", trial);
    check_form(f, random.moderate_box(arity), 1 + random.below(7), random);
  }
}

TEST_CASE("so does a Taylor form whose monomials are too many for tables") {
  Random random(12);
  for (int trial = 0; trial < iterations(150); ++trial) {
    const Function g = random.function(3, 2 + random.below(8), static_cast<Random::Kind>(trial % 3));
    const Function f = Function::trace(700, [&](const auto& x) { return g(std::vector{x[699], x[3], x[250]}); });
    INFO("trial ", trial);
    check_form(f, random.moderate_box(700), 1 + random.below(9), random);
  }
}

TEST_CASE("Taylor forms hold on huge, tiny and unbounded boxes") {
  Random random(13);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    const Function f = random.function(2, 1 + random.below(4), Random::Kind::any);
    const Box box{random.extreme_interval(), random.extreme_interval()};
    const Interval outer = f(Taylor::variables(box, 1 + random.below(4))).outer();
    INFO("trial ", trial);
    for (int sample = 0; sample < 4; ++sample) CHECK(bracket(f, random.inside(box)).agrees_with(outer, false));
  }
}

TEST_CASE("the excess of a Taylor form falls as the width to the power order + 1") {
  const Function f = Function::parse("exp(x*y)/(2 + sin(x - y)) - sqrt(x + y^2)", {"x", "y"});
  for (int order = 1; order <= 6; ++order) {
    const auto excess = [&](double radius) {
      const Interval offsets(-radius, radius);
      const Estimate e = f(Taylor::variables(Box{0.7 + offsets, 0.4 + offsets}, order)).estimate();
      return e.min.width() + e.max.width();
    };
    INFO("order ", order);
    CHECK(excess(0x1p-5) / excess(0x1p-6) > 0.9 * std::ldexp(1, order + 1));
  }
}

TEST_CASE("copies of a Taylor form share its error, and parameters cancel") {
  const Taylor x = Taylor::variables(Box{{0, 2}}, 2)[0];
  const Taylor y = exp(x);
  CHECK((y - y).outer() == Interval(0));
  const Taylor p = Taylor::parameter({1, 2});
  CHECK((x + p - p).inner() == Interval(0, 2));
  CHECK((x + p).inner() == Interval(2, 3));
  CHECK((Taylor(Interval(1, 2)) - Taylor(Interval(1, 2))).outer() == Interval(-1, 1));
  CHECK(Interval(-0.26, -0.24).contains((x * x - x).min()));
}

TEST_CASE("Taylor forms refuse a wrong order, and operands of different boxes") {
  const Box box{{0, 1}};
  CHECK_THROWS_AS(Taylor::variables(box, 0), Error);
  CHECK_THROWS_AS(Taylor::variables(box, 21), Error);
  CHECK_THROWS_AS(Taylor::variables(Box{Interval::empty()}, 2), Error);
  CHECK_THROWS_AS(Taylor::variables(box, 2)[0] + Taylor::variables(box, 2)[0], Error);
  CHECK(Taylor::variables(Box(10'000, {0, 1}), 20)[0].order() == 5);
}

TEST_CASE("Taylor coefficients and a Lagrange remainder hold the value along a line") {
  Random random(14);
  constexpr double step = 0x1p-6;
  int informative = 0;
  for (int trial = 0; trial < iterations(600); ++trial) {
    const Function f = random.function(2, 1 + random.below(8), static_cast<Random::Kind>(trial % 3));
    const int order = 1 + random.below(8);
    const std::array<double, 2> from{random.below(256) / 64.0 - 2, random.below(256) / 64.0 - 2};
    const std::array<double, 2> slope{random.below(9) / 4.0 - 1, random.below(9) / 4.0 - 1};
    const auto line = [&](Interval t) {
      return std::vector<Box>{{from[0] + slope[0] * t, slope[0]}, {from[1] + slope[1] * t, slope[1]}};
    };
    const Box at_start = taylor_coefficients(f, line(0), order)[0];
    Interval sum = taylor_coefficients(f, line({0, step}), order)[0][order];
    if (sum.is_entire()) continue;
    for (int k = order - 1; k >= 0; --k) sum = at_start[k] + sum * step;
    INFO("trial ", trial);
    CHECK(bracket(f, std::array{from[0] + slope[0] * step, from[1] + slope[1] * step}).may_be_in(sum));
    informative += sum.width() < 1e-6 ? 1 : 0;

    std::vector<std::vector<Taylor>> forms;
    for (const Taylor& x : Taylor::variables(Box{from[0] + Interval(0, step), from[1] + Interval(-step, 0)}, 2))
      forms.push_back({x, slope[forms.size()]});
    const std::vector<Taylor> of_forms = taylor_coefficients(f, forms, order)[0];
    for (int k = 0; k <= order; ++k) CHECK(of_forms[k].at({from[0], from[1]}).intersects(at_start[k]));
  }
  CHECK(informative > iterations(250));
}

TEST_CASE("Taylor coefficients claim nothing at a kink") {
  const Function f = Function::parse("abs(x); x^3", {"x"});
  const std::vector<Box> coefficients = taylor_coefficients(f, std::vector<Box>{{0, 1}}, 4);
  CHECK(coefficients[0] == Box{0, Interval::entire(), Interval::entire(), Interval::entire(), Interval::entire()});
  CHECK(coefficients[1] == Box{0, 0, 0, 1, 0});
}
