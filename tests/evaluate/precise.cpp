#include "evaluate/precise.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

Decorated precisely(const char* formula, Interval x = {}) {
  return evaluate_precisely(graph_of(Function::parse(formula, {"x"})), 0, {&x, 1});
}

bool is_sharp(const Decorated& x, double value) {
  return x.regularity >= Regularity::defined && (x.range - value).magnitude() <= 1e-15 * std::abs(value) + 1e-320;
}

}  // namespace

TEST_CASE("higher precision undoes cancellation") {
  CHECK(is_sharp(precisely("(-1e15 + sqrt(1e30 - 4e14)) / 2"), -0.1));
  CHECK(is_sharp(
      precisely("333.75*33096^6 + x^2*(11*x^2*33096^2 - 33096^6 - 121*33096^4 - 2) + 5.5*33096^8 + x/(2*33096)", 77617),
      -0.8273960599468214));
  CHECK(is_sharp(precisely("1 / ((1e400 + 0.5) - 1e400)"), 2));
  CHECK(is_sharp(precisely("sin(pi)"), 0));
  CHECK(is_sharp(precisely("sin(1e22 + 0.5) - sin(1e22)*cos(0.5) - cos(1e22)*sin(0.5) + 1"), 1));
  CHECK(is_sharp(precisely("log(1e-400) / log(10)"), -400));
  CHECK(is_sharp(precisely("floor(1 - 1e-40) + ceil(1e-400) + sign(1e-400) + if(x < 1e-400, 1, 9)"), 3));
  CHECK(precisely("((1e300 + x) - 1e300) + 1 / (1e300 + 1 - 1e300)", {1, 2}).range.width() < 1.001);
}

TEST_CASE("higher precision keeps the set-based meaning at the edges of domains") {
  CHECK(precisely("sqrt(0.1 - 0.1000000000000000000000001)").regularity == Regularity::nowhere);
  CHECK(precisely("asin(1 + 1e-40)").range.is_empty());
  CHECK(precisely("sqrt(x)", {-1, 4}).range == Interval(0, 2));
  // No precision can tell on which side of the edge these lie.
  for (const char* formula :
       {"sqrt(0.1*3 - 0.3)", "1 / sin(pi)", "tan(pi/2)", "log(sin(pi))", "atanh(0.1*10)", "sin(pi)^0.5"}) {
    CHECK_MESSAGE(precisely(formula).regularity == Regularity::partial, std::string(formula));
  }
  CHECK(precisely("floor(0.1*10)").range == Interval(0, 1));
  CHECK(precisely("atan2(sin(pi), -1)").range.width() > 6);
}

TEST_CASE("huge arguments are given up, not reduced") {
  for (const char* formula : {"sin(exp(1e17))", "cos(1e99999)", "sin(exp(exp(exp(9))))", "atan(tan(10^(10^8)))/2"}) {
    CHECK_MESSAGE(precisely(formula).range.contains(Interval(-0.7, 0.7)), std::string(formula));
  }
  CHECK(is_sharp(precisely("(tanh(exp(1e17)) + erf(1e9) + erfc(200.1) + expm1(-1e17) + 1e3000) - 1e3000"), 1));
}

TEST_CASE("higher precision holds the exact value, and mostly to a few ulps") {
  Random random(7);
  int defined = 0;
  int sharp = 0;
  for (int trial = 0; trial < iterations(1500); ++trial) {
    const Function f = random.function(2, 1 + random.below(10), Random::Kind::any);
    const Box box = trial % 3 == 0 ? random.moderate_box(2) : Box{random.moderate(), random.moderate()};
    const Decorated result = evaluate_precisely(graph_of(f), 0, box);
    const Bracket value = bracket(f, random.inside(box));
    INFO("trial ", trial, ": ", value, " in ", result.range);
    CHECK(f(box).contains(result.range));
    CHECK(value.agrees_with(result.range, result.regularity >= Regularity::defined));
    if (trial % 3 == 0 || !value.is_defined) continue;
    ++defined;
    sharp += result.range.width() <= 1e-15 * result.range.magnitude() + 1e-320 ? 1 : 0;
  }
  CHECK(sharp > 0.97 * defined);
}
