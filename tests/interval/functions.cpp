// The elementary functions of intervals against their true ranges.
#include <doctest/doctest.h>

#include <climits>
#include <cmath>
#include <thread>
#include <vector>

#include "support/random.hpp"
#include "support/targets.hpp"
#include "support/ulps.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

struct Unary {
  Op op;
  Interval (*f)(Interval);
  double lo = -infinity, hi = infinity;  // The closure of the domain.
};

const std::vector<Unary> functions = {
    {Op::cbrt, cbrt},        {Op::exp, exp},         {Op::expm1, expm1},    {Op::exp2, exp2},
    {Op::log, log, 0},       {Op::log1p, log1p, -1}, {Op::log2, log2, 0},   {Op::log10, log10, 0},
    {Op::sin, sin},          {Op::cos, cos},         {Op::tan, tan},        {Op::asin, asin, -1, 1},
    {Op::acos, acos, -1, 1}, {Op::atan, atan},       {Op::sinh, sinh},      {Op::cosh, cosh},
    {Op::tanh, tanh},        {Op::asinh, asinh},     {Op::acosh, acosh, 1}, {Op::atanh, atanh, -1, 1},
    {Op::erf, erf},          {Op::erfc, erfc}};

Interval draw(Random& random) {
  if (random.below(3) != 0) return random.below(2) == 0 ? random.moderate_interval() : random.extreme_interval();
  // Ends next to multiples of pi/2, up to a turn and a half apart.
  const double first = std::round(std::ldexp(random.uniform(-1, 1), random.below(56)));
  const auto end = [&](double k) {
    return Interval(random.below(2) == 0 ? (Real::pi() * k / 2).down() : (Real::pi() * k / 2).up());
  };
  const Interval a = end(first);
  return hull(a, end(first + random.below(7)));
}

// MPFR's own function, which is the limit at the edge of the domain.
Interval value_or_limit(const Unary& unary, double x) {
  const Real value = apply({unary.op}, x);
  if (value.is_defined()) return around(value);
  const bool rises = x == unary.hi || unary.op == Op::cosh;
  return std::isfinite(x) || std::isinf(apply({unary.op}, std::copysign(1e308, x)).up())
             ? around(rises ? infinity : -infinity)
             : Interval::empty();
}

Interval periodic_range(Op op, Interval x) {
  const Interval all = op == Op::tan ? Interval::entire() : Interval(-1, 1);
  if (x.width() > 7) return all;
  Interval range = hull(around(apply({op}, x.lo())), around(apply({op}, x.hi())));
  if (x.is_point()) return range;
  for (Real k = ceil(2 * Real(x.lo()) / Real::pi()); k * Real::pi() / 2 <= x.hi(); k += 1) {
    const int axis = int((k - 4 * floor(k / 4)).nearest());
    if (op == Op::tan && axis % 2 == 1) return all;
    if (op != Op::tan && axis % 2 == (op == Op::sin ? 1 : 0)) range = hull(range, axis < 2 ? 1 : -1);
  }
  return range;
}

Interval true_range(const Unary& unary, Interval x) {
  if (unary.op >= Op::sin && unary.op <= Op::tan) return periodic_range(unary.op, x);
  x = intersect(x, {unary.lo, unary.hi});
  if (x.is_empty() || (x.is_point() && !apply({unary.op}, x.lo()).is_defined())) return Interval::empty();
  const Interval ends = hull(value_or_limit(unary, x.lo()), value_or_limit(unary, x.hi()));
  return unary.op == Op::cosh && x.contains(0.0) ? hull(ends, 1) : ends;
}

// Whether compute() gives these same intervals on every target and in every environment.
void check_everywhere(const std::function<std::vector<Interval>()>& compute) {
  const std::vector<Interval> expected = compute();
  for_each_target([&] {
    std::vector<std::vector<Interval>> found;
    for_each_environment([&] { found.push_back(compute()); });
    for (const std::vector<Interval>& results : found) CHECK(results == expected);
  });
}

}  // namespace

TEST_CASE("functions of one interval are within 4 ulps of their range") {
  Random random(1);
  for (const Unary& unary : functions) {
    for (int i = 0; i < iterations(unary.op < Op::erf ? 400 : 40); ++i) {
      const Interval x = draw(random), range = true_range(unary, x), found = unary.f(x);
      if (!is_within(4, found, range))
        FAIL("operation ", int(unary.op), " on ", hex(x), " gives ", hex(found), " for ", hex(range));
    }
    CHECK(unary.f(Interval::empty()).is_empty());
  }
}

TEST_CASE("functions of two operands hold their values, and are tight at points") {
  Random random(2);
  for (int i = 0; i < iterations(1500); ++i) {
    const Interval x = draw(random), y = draw(random);
    const double a = random.inside(x), b = random.inside(y);
    const int n = random.below(25) - 12;
    INFO(hex(a), " in ", hex(x), ", ", hex(b), " in ", hex(y), ", n = ", n);
    const auto check = [](Interval whole, Interval at_point, const Real& value) {
      if (value.is_defined()) CHECK(holds(whole, value));
      CHECK(is_within(4, at_point, value.is_defined() ? around(value) : Interval::empty()));
    };
    check(pow(x, y), pow(Interval(a), Interval(b)), pow(Real(a), Real(b)));
    check(pow(x, n), pow(Interval(a), n), pow(Real(a), n));
    check(atan2(x, y), atan2(Interval(a), Interval(b)), atan2(Real(a), Real(b)));
    check(hypot(x, y), hypot(Interval(a), Interval(b)), hypot(Real(a), Real(b)));
  }
}

TEST_CASE("a double exponent that is an integer takes any base") {
  CHECK(pow(Interval(-2, 3), 3.0) == Interval(-8, 27));
  CHECK(pow(Interval(-2, 4), 0.5) == Interval(0, 2));
  CHECK(pow(Interval(-2, 3), Interval(3)) == Interval(0, 27));
  CHECK(pow(Interval(-1), 0x1p53 - 1) == Interval(-1));
  CHECK(pow(Interval(-1, 0), -1e300) == Interval(1, infinity));
  CHECK(pow(Interval(-1), INT_MIN) == Interval(1));
  CHECK(pow(Interval(-0.0, 2), -3) == Interval(0.125, infinity));
  CHECK(pow(Interval(-2, 0), -3) == Interval(-infinity, -0.125));
  CHECK(pow(Interval(0), 0) == Interval(1));
  CHECK_THROWS_AS(pow(Interval(2), infinity), Error);
}

TEST_CASE("hypot of boxes") {
  CHECK(hypot({-3, 1}, {-2, 4}) == Interval(0, 5));
  CHECK(hypot({3, infinity}, {-5, -4}) == Interval(5, infinity));
  CHECK(hypot(Interval::empty(), Interval::entire()).is_empty());
}

TEST_CASE("pi is tightest") { CHECK(Interval::pi() == around(Real::pi())); }

TEST_CASE("functions do not depend on the target or the environment") {
  Random random(3);
  std::vector<Interval> operands = {{0x1p-1074, 0x1p-1060}, {-0x1p-1060, 0x1p-1074}, {-0x1p-1060, -0x1p-1074}};
  for (int i = 0; i < iterations(20); ++i) operands.push_back(draw(random));
  check_everywhere([&] {
    std::vector<Interval> results;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const Interval x = operands[i], y = operands[(i + 1) % operands.size()];
      for (const Unary& unary : functions) results.push_back(unary.f(x));
      results.insert(results.end(), {pow(x, y), pow(x, 3), pow(x, -4), pow(x, 0x1p-1070), atan2(x, y), hypot(x, y)});
    }
    return results;
  });
}

TEST_CASE("the caller's use of MPFR neither matters nor suffers, on any thread") {
  const auto compute = [] {
    return std::vector{sin(Interval(1e300)), erfc(Interval(20)), Interval::parse(to_string(1e-300))};
  };
  const std::vector<Interval> expected = compute();
  const auto in_narrow_range = [&] {
    mpfr_set_emin(-10);
    mpfr_set_emax(10);
    mpfr_clear_flags();
    for (int i = 0; i < 20; ++i) CHECK(compute() == expected);
    CHECK(mpfr_get_emin() == -10);
    CHECK(mpfr_get_emax() == 10);
    CHECK(mpfr_flags_save() == 0);
  };
  const std::jthread first(in_narrow_range), second(in_narrow_range);
}
