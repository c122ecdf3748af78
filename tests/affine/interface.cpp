#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <sstream>

#include "checks.hpp"
#include "pincer/format.hpp"

namespace pincer::test {
namespace {

constexpr double inf = std::numeric_limits<double>::infinity();

TEST_CASE("each named function is the one of its name") {
  const auto all = [](const auto& x, const auto& y) {
    return std::array{sqr(x),   sqrt(x),  cbrt(x),      exp(x),      expm1(x),     exp2(x),     log(x),    log1p(x),
                      log2(x),  log10(x), sin(x),       cos(x),      tan(x),       asin(x),     acos(x),   atan(x),
                      sinh(x),  cosh(x),  tanh(x),      asinh(x),    acosh(y),     atanh(x),    abs(-x),   sign(x),
                      floor(y), ceil(y),  erf(x),       erfc(x),     pow(x, y),    atan2(x, y), min(x, y), max(x, y),
                      x / y,    2 / y,    pow(-y, 3.0), pow(-y, -2), pow(y, 0.25), hypot(x, y), pow(x, 0), pow(x, 1)};
  };
  const Box box{{0.3, 0.3001}, {2.5, 2.5001}};
  const std::vector point{0.3, 2.5001};
  Context context;
  const std::vector<Affine> v = context.variables(box);
  const auto forms = all(v[0], v[1]);
  const auto constants = all(Affine(point[0]), Affine(point[1]));
  const auto values = all(Real(point[0]), Real(point[1]));
  for (std::size_t i = 0; i < forms.size(); ++i) {
    INFO(i);
    CHECK(holds_at(forms[i], box, point, values[i]));
    CHECK(forms[i].error_bound() < 1e-6);
    CHECK(holds(constants[i].outer(), values[i]));
    CHECK(constants[i].error_bound() < 1e-13);
  }
}

TEST_CASE("parameters and interval constants are error, never range") {
  Context context;
  const Affine x = context.variable({0, 10});
  const Affine c = context.parameter({1, 2});
  CHECK(count_terms(c, Symbol::error) == 1);
  CHECK(!c.inner());
  for (const Affine& y : {x + c, x + Interval(1, 2)}) {
    CHECK(Interval(2, 11).contains(y.inner().value()));
    CHECK(y.inner().value().width() == doctest::Approx(9));
    CHECK(y.error_bound() == doctest::Approx(1));
  }
  CHECK(((x + c) - c).error_bound() < 1e-13);
  const Affine constant = Interval(1, 2);
  CHECK(((x + constant) - constant).error_bound() > 1.9);
}

TEST_CASE("inner estimates stay between ends that are not doubles") {
  Context context;
  const Interval lower = Interval::parse("0.9");
  const Interval upper = Interval::parse("1.1");
  const std::array x{context.variable(Bounds::between(lower, upper))};
  CHECK(x[0].outer() == hull(lower, upper));
  CHECK(Interval(lower.hi(), upper.lo()).contains(x[0].inner().value()));
  const Corners corners = (-x[0]).witnesses(x);
  CHECK(corners.min[0].contains(upper));
  CHECK(corners.max[0].contains(lower));
  CHECK(corners.max[0].width() < 1e-14);
  const Affine vague = context.variable(Bounds::between({0, 1}, {3, 5}));
  CHECK(Interval(1, 3).contains((2 * vague * 0.5).inner().value()));
}

TEST_CASE("a clipped domain, a pole or a step voids the inner estimate") {
  Context context;
  const Affine x = context.variable({-1, 4});
  CHECK(sqrt(x).outer() == Interval(0, 2));
  for (const Affine& y : {sqrt(x), 0 * (1 / x), floor(x), sign(x), if_negative(x, 0, 1), 0 * pow(x, -1e10)}) {
    CHECK(!(100 * x + y).is_continuous());
    CHECK(!(100 * x + y).inner());
  }
  CHECK((100 * x + abs(x) + sqrt(sqr(x)) + max(x, 1) + sqrt(x + 1)).inner());
  CHECK((100 * x + floor(x)).min().hi() < -90);
}

TEST_CASE("what has no value stays so") {
  Context context;
  const Affine x = context.variable({1, 2});
  const Affine none = log(-x);
  for (const Affine& y : {none, x + none, none - x, x * none, 0 * none, x / none, none / x, x / 0, exp(none),
                          hypot(x, none), min(x, none), pow(none, 0), if_negative(none, x, x)}) {
    CHECK(y.outer().is_empty());
    CHECK(y.min().is_empty());
    CHECK(!y.inner());
    CHECK(!y.is_continuous());
  }
}

TEST_CASE("overflow gives a wide true answer") {
  Context context;
  Affine x = context.variable({2, 3});
  for (int step = 0; step < 20; ++step) x = x * x + x;
  CHECK(x.outer().hi() == inf);
  CHECK(x.outer().lo() > 1e300);
  CHECK((x - 2 * x).outer().is_entire());
  CHECK(x.error_bound() == inf);
  CHECK(std::isfinite(x.centre()));
  CHECK(Interval(1.5, 1.6).contains(atan(x).outer()));
}

TEST_CASE("coefficients, contributions and witnesses") {
  Context context;
  const std::vector<Affine> v = context.variables(Box{{0, 2}, {0, 2}, {5, 6}, {0, inf}});
  const Affine y = 3 * v[0] - v[1];
  CHECK(y.coefficient(v[1]) == -1);
  CHECK(y.contribution(v[0]) == doctest::Approx(0.75));
  CHECK(y.contribution(v[2]) == 0);
  const Corners corners = y.witnesses(v);
  CHECK((corners.min[0] == Interval(0) && corners.min[1] == Interval(2) && corners.max[1] == Interval(0)));
  CHECK(corners.max[3].is_point());
  CHECK_THROWS_AS(y.coefficient(v[0] + 1), Error);
}

TEST_CASE("the k-th variable has index k, whether or not the earlier ones live") {
  Context context;
  context.variables(Box{{0, 1}, Interval::entire(), 2});
  context.parameter({0, 1});
  const Affine x = context.variable({0, 1});
  CHECK(x.terms().at(0).index == 3);
  CHECK(context.variable({0, 1}).terms().at(0).index == 4);
  CHECK(context.parameter({0, 1}).terms().at(0).index == 1);
}

TEST_CASE("a centre next to overflow stays finite") {
  constexpr double largest = std::numeric_limits<double>::max();
  Context context;
  const Affine x = context.variable({0x1p512 * (1 - 0x1p-20), 0x1p512 * (1 + 0x1p-20)});
  const Affine huge = context.parameter(largest);
  for (const Affine& y : {x * (x * (1 - 0x1p-53)), sqr(x), huge + huge, huge + largest, huge * 2, hypot(huge, -huge)}) {
    CHECK(std::isfinite(y.centre()));
    CHECK(y.outer().hi() == inf);
    CHECK(!(y - 0.5 * y).outer().is_empty());
  }
}

TEST_CASE("a centre that only its last term takes past overflow stays finite") {
  Context context;
  const Affine x = context.variable({0x1p512 * (1 - 0x1p-8 - 0x1p-20), 0x1p512 * (1 + 0x1p-8 - 0x1p-20)});
  for (const Affine& y : {sqr(x), x * (x * 1.0)}) {
    CHECK(std::isfinite(y.centre()));
    CHECK(y.outer().hi() == inf);
  }
}

TEST_CASE("bad input is refused") {
  Context context;
  Context other;
  const Affine x = context.variable({0, 1});
  Affine y = other.variable({1, 2});
  Affine z = x;
  CHECK_THROWS_WITH_AS(x + y, "affine forms of different contexts cannot be combined", Error);
  CHECK_THROWS_AS(x * y, Error);
  CHECK_THROWS_AS(x / y, Error);
  CHECK_THROWS_AS(hypot(x, y), Error);
  CHECK_THROWS_AS(x.coefficient(y), Error);
  CHECK_THROWS_AS(condense({y, z}, 4), Error);
  CHECK_THROWS_AS(context.variable(Interval::empty()), Error);
  CHECK_THROWS_AS(context.parameter(Interval::empty()), Error);
  for (const double bad : {inf, std::nan("")}) {
    CHECK_THROWS_AS(x + bad, Error);
    CHECK_THROWS_AS(bad - x, Error);
    CHECK_THROWS_AS(x * bad, Error);
    CHECK_THROWS_AS(pow(x, bad), Error);
  }
}

TEST_CASE("output") {
  Context context;
  const Affine x = context.variable({3, 5});
  std::ostringstream stream;
  stream << x << "; " << Affine(Interval(1, 2)) << "; " << 1 / (x - 4);
  CHECK(stream.str() == "4 + 1*a0 in [3, 5]; 1.5 +- 0.5 in [1, 2]; " + to_string(Interval::entire()));
  CHECK(fmt::format("{}", x) == "4 + 1*a0 in [3, 5]");
  CHECK(fmt::format("{:.3}", Interval(1) / 3) == "[0.333, 0.334]");
  CHECK(fmt::format("{:.2}", context.parameter({1, 2}) - x).starts_with("-2.5 - 1*a0 + 0.5*e0 +- "));
  CHECK_THROWS_AS((void)fmt::format(fmt::runtime("{:x}"), x), fmt::format_error);
}

}  // namespace
}  // namespace pincer::test
