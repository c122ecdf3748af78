// The operations that are tightest, on each target and in each floating-point environment.
#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "support/random.hpp"
#include "support/real.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

using Operation = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

// For an operation whose extremes over bounded operands are at their corners.
Interval hull_of_corners(Operation operation, Interval x, Interval y) {
  double lo = HUGE_VAL, hi = -HUGE_VAL;
  Real result;
  for (const double a : {x.lo(), x.hi()}) {
    for (const double b : {y.lo(), y.hi()}) {
      operation(result.get(), Real(a).get(), Real(b).get(), MPFR_RNDD);
      lo = std::min(lo, result.down());
      operation(result.get(), Real(a).get(), Real(b).get(), MPFR_RNDU);
      hi = std::max(hi, result.up());
    }
  }
  return {lo, hi};
}

Interval draw_bounded(Random& random) {
  return random.below(2) == 0 ? random.moderate_interval() : hull(random.extreme(), random.extreme());
}

}  // namespace

TEST_CASE("arithmetic is tightest whatever the caller's environment") {
  Random random(21);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    const Interval x = draw_bounded(random), y = draw_bounded(random);
    const Interval divisor = y.contains(0.0) ? Interval(3, 7) : y;
    const Interval size = abs(x);
    const double c = y.lo();
    INFO(x, " and ", y);
    const std::array expected{hull_of_corners(mpfr_add, x, y),
                              hull_of_corners(mpfr_sub, x, y),
                              hull_of_corners(mpfr_mul, x, y),
                              hull_of_corners(mpfr_div, x, divisor),
                              hull_of_corners(mpfr_add, x, c),
                              hull_of_corners(mpfr_sub, c, x),
                              hull_of_corners(mpfr_mul, x, c),
                              hull_of_corners(mpfr_mul, size, size),
                              Interval(sqrt(Real(size.lo())).down(), sqrt(Real(size.hi())).up())};
    for_each_target([&] {
      for_each_environment([&] {
        REQUIRE(std::array{x + y, x - y, x * y, x / divisor, x + c, c - x, x * c, sqr(x), sqrt(size)} == expected);
      });
    });
  }
}

TEST_CASE("arithmetic on unbounded intervals holds the values at their members") {
  Random random(22);
  for (int trial = 0; trial < iterations(5000); ++trial) {
    const Interval x = random.extreme_interval(), y = random.extreme_interval();
    const Real a = random.inside(x), b = random.inside(y);
    INFO(x, " and ", y);
    Interval aliased = x;
    aliased *= aliased;
    REQUIRE((holds(x + y, a + b) && holds(x - y, a - b) && holds(x * y, a * b) && holds(aliased, a * a)));
    REQUIRE((b == 0 || holds(x / y, a / b)));
  }
}

TEST_CASE("what is not an interval is refused, and subnormal ends are not") {
  CHECK_THROWS_AS(Interval(2, 1), Error);
  CHECK_THROWS_AS(Interval(0, std::nan("")), Error);
  CHECK_THROWS_AS(Interval{HUGE_VAL}, Error);
  CHECK_THROWS_AS(Interval(1) + std::nan(""), Error);
  for_each_environment([] {
    CHECK(!Interval(0x3p-1074, 0x1p-1060).is_point());
    CHECK_THROWS_AS(Interval(0x1p-1060, 0x3p-1074), Error);
  });
}

TEST_CASE("bounds keep what is sure apart from what is possible") {
  const Bounds bounds = Bounds::between(Interval::parse("0.1"), Interval::pi());
  CHECK(bounds.outer() == Interval(Interval::parse("0.1").lo(), Interval::pi().hi()));
  CHECK(bounds.inner() == Interval(Interval::parse("0.1").hi(), Interval::pi().lo()));
  CHECK(Bounds::between(Interval::pi(), Interval::pi()).inner().is_empty());
  CHECK_THROWS_AS(Bounds::between(2, 1), Error);
}

TEST_CASE("a branch holds the values of those sides that can be taken") {
  const Interval a(1, 2), b(4, 5);
  for_each_environment([&] {
    CHECK(if_negative({-1, -1e-320}, a, Interval::empty()) == a);
    CHECK(if_negative({0, 1}, a, b) == b);
    CHECK(if_negative({-1e-320, 0}, a, b) == Interval(1, 5));
    CHECK(if_negative(Interval::empty(), a, b).is_empty());
  });
}
