// The kernels against MPFR, on every target.
#include "elementary/points.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "rounding/directed.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"
#include "support/ulps.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

struct Results {
  std::vector<double> lo, hi;
  bool operator==(const Results&) const = default;
};

Results enclose(Op op, std::vector<double> x, std::vector<double> y) {
  const std::size_t count = x.size();
  x.resize(count + max_lanes, 1);
  y.resize(count + max_lanes, 1);
  Results results{x, x};
  if (operand_count(op) == 1) {
    enclose_points(op, count, x.data(), results.lo.data(), results.hi.data());
  } else {
    enclose_points(op, count, x.data(), y.data(), results.lo.data(), results.hi.data());
  }
  results.lo.resize(count);
  results.hi.resize(count);
  return results;
}

Interval enclose(Op op, double x, double y = 0) {
  const Results results = enclose(op, std::vector{x}, std::vector{y});
  return {results.lo[0], results.hi[0]};
}

// What docs/proofs/elementary.md claims of an estimate before its last rounding, in units of 2^-53.
double budget(Op op) {
  if (op == Op::tan) return 1;
  if (op == Op::asin || op == Op::acos || op == Op::atan || op == Op::atan2) return 0.75;
  if (op == Op::sin || op == Op::cos) return 0.625;
  return op == Op::erf || op == Op::erfc ? 0.5 : 0.375;
}

// The steps leave room to spare, in which a kernel that strayed from its proof could hide.
bool keeps_budget(Op op, Interval found, const Real& value) {
  const double estimate = next_up(next_up(found.lo()));
  if (next_up(next_up(estimate)) != found.hi() || !found.is_bounded() || found.mignitude() < 0x1p-1000) return true;
  const Real gap = next_up(std::abs(estimate)) - std::abs(estimate);
  return abs(value - estimate) <= gap / 2 + abs(value) * budget(op) * 0x1p-53;
}

// Checks containment and tightness, and that neither the target nor the neighbouring lanes change a result.
void check_points(Op op, std::vector<double> x, std::vector<double> y = {}) {
  y.resize(x.size());
  const Results results = enclose(op, x, y);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Real value = apply({op}, x[i], y[i]);
    const Interval found(results.lo[i], results.hi[i]), tightest = around(value);
    if (is_within(4, found, tightest) && keeps_budget(op, found, value)) continue;
    FAIL("operation ", int(op), " at ", hex(x[i]), ", ", hex(y[i]), " gives ", hex(results.lo[i]), ", ",
         hex(results.hi[i]), " for ", hex(tightest));
  }
  Results reversed = results;
  for (std::vector<double>* values : {&x, &y, &reversed.lo, &reversed.hi}) std::reverse(values->begin(), values->end());
  for_each_target([&] { CHECK(enclose(op, x, y) == reversed); });
}

double nudged(Random& random, double x) {
  const int direction = random.below(2);
  for (int steps = random.below(4); steps > 0; --steps) x = direction == 0 ? next_up(x) : next_down(x);
  return x;
}

double signed_size(Random& random, int least_exponent, int greatest_exponent) {
  const int exponent = least_exponent + random.below(greatest_exponent - least_exponent + 1);
  return std::ldexp(random.uniform(1, 2), exponent) * (random.below(2) == 0 ? 1 : -1);
}

// Where the kernels change their method, or the functions leave the doubles.
double seam(Random& random) {
  constexpr double root = std::numbers::sqrt2, ln2 = std::numbers::ln2;
  const double sine = std::sin(std::numbers::pi / 8), cosine = std::cos(std::numbers::pi / 8);
  // clang-format off
  static const std::vector<double> seams = {
      0, 1, 0x1p-1022, 0x1p-900, 0x1p-400, 0x1p-28, 0x1p32, 0x1p400, 0x1p500, 0x1p1000, largest, 1e22, 1e23,
      0.5, 4, 25, 26.55, 27.25, 50, 711, 750, 1024, 1074, 1075,
      ln2 / 4, ln2 / 2, 1.5 * ln2, 1022 * ln2, 1024 * ln2, 1025 * ln2, 1074 * ln2, 1075 * ln2,
      root, root / 2, root - 1, root + 1, 1 - root / 2, sine, cosine};
  // clang-format on
  return seams[random.below(int(seams.size()))] * (random.below(2) == 0 ? 1 : -1);
}

double argument(Random& random) {
  switch (random.below(10)) {
    case 0: return random.extreme();
    case 1: return random.moderate();
    case 2: return signed_size(random, -60, 40);
    case 3: return nudged(random, seam(random));
    case 4: return seam(random) * (1 + signed_size(random, -50, -3));
    case 5: return nudged(random, std::round(signed_size(random, 0, 34)) * (std::numbers::pi / 4));
    case 6: return random.uniform(-760, 760);
    case 7: return random.uniform(-28, 28);
    case 8: return std::copysign(1 + signed_size(random, -53, -1), random.uniform(-1, 1));
    default: return random.uniform(-2, 2);
  }
}

}  // namespace

TEST_CASE("functions of one operand are enclosed within 4 ulps") {
  Random random(1);
  for (Op op = Op::sqrt; op <= Op::erfc; op = Op(int(op) + 1)) {
    std::vector<double> x;
    while (int(x.size()) < iterations(op < Op::erf ? 2000 : 600)) {
      const double t = argument(random);
      if (std::isfinite(t) && apply({op}, t).is_defined()) x.push_back(t);
    }
    check_points(op, x);
  }
}

TEST_CASE("functions of two operands are enclosed within 4 ulps") {
  Random random(2);
  for (const Op op : {Op::pow, Op::atan2, Op::hypot}) {
    std::vector<double> x, y;
    while (int(x.size()) < iterations(4000)) {
      double a = argument(random), b = argument(random);
      if (op == Op::pow) a = std::abs(a);
      if (random.below(2) == 0) b = op == Op::pow ? b / std::log(a) : b * a;  // A result that is hard to get.
      if (!std::isfinite(a) || !std::isfinite(b) || !apply({op}, a, b).is_defined()) continue;
      x.push_back(a);
      y.push_back(b);
    }
    check_points(op, x, y);
  }
}

TEST_CASE("the doubles closest to multiples of pi/2") {
  // The continued fraction of pi/2, scaled to each binade, finds them.
  std::vector<double> x = {0x1.6ac5b262ca1ffp+849};
  for (int exponent = -52; exponent < 0; ++exponent) {
    Real rest = Real::pi() * std::ldexp(1, -exponent - 1);
    for (Real numerator = 1, before = 0; numerator < 0x1p53; rest = 1 / (rest - floor(rest))) {
      x.push_back(std::ldexp(numerator.nearest(), exponent));
      const Real next = floor(rest) * numerator + before;
      before = numerator;
      numerator = next;
    }
  }
  for (const Op op : {Op::sin, Op::cos, Op::tan}) check_points(op, x);
}

TEST_CASE("both ends in one vector are as in an array") {
  Random random(3);
  for_each_target([&] {
    for (Op op = Op::sqrt; op <= Op::erfc; op = Op(int(op) + 1)) {
      for (int i = 0; i < iterations(30); ++i) {
        const double a = random.uniform(0, 1) + (op == Op::acosh ? 1 : 0), b = op == Op::acosh ? largest : 1;
        const auto [first, second] = enclose_ends(op, {a, b});
        CHECK(first == enclose(op, a));
        CHECK(second == enclose(op, b));
      }
    }
  });
}

TEST_CASE("exact values stay exact") {
  for_each_target([] {
    for (const Op op : {Op::sqrt, Op::cbrt, Op::expm1, Op::log1p, Op::sin, Op::tan, Op::asin, Op::atan, Op::sinh,
                        Op::tanh, Op::asinh, Op::atanh, Op::erf}) {
      CHECK(enclose(op, 0.0) == Interval(0));
      CHECK(enclose(op, -0.0) == Interval(0));
    }
    for (const Op op : {Op::exp, Op::exp2, Op::cos, Op::cosh, Op::erfc}) CHECK(enclose(op, 0.0) == Interval(1));
    for (const Op op : {Op::log, Op::log2, Op::log10, Op::acos, Op::acosh}) CHECK(enclose(op, 1.0) == Interval(0));
    for (int k = -1074; k <= 1023; k += 9) {
      CHECK(enclose(Op::exp2, k) == Interval(std::ldexp(1, k)));
      CHECK(enclose(Op::log2, std::ldexp(1, k)) == Interval(k));
      CHECK(enclose(Op::cbrt, std::ldexp(1, k)) == Interval(std::ldexp(1, k / 3)));
      CHECK(enclose(Op::pow, 2, k) == Interval(std::ldexp(1, k)));
    }
    double power_of_ten = 1;
    for (int k = 0; k <= 22; ++k, power_of_ten *= 10) CHECK(enclose(Op::log10, power_of_ten) == Interval(k));
    for (int k = 1; k < 400; ++k) {
      const double n = k;
      CHECK(enclose(Op::cbrt, -n * n * n) == Interval(-n));
      CHECK(enclose(Op::sqrt, n * n) == Interval(n));
      CHECK(enclose(Op::pow, n * n, 1.5) == Interval(n * n * n));
      CHECK(enclose(Op::hypot, 3 * n, -4 * n) == Interval(5 * n));
    }
    CHECK(enclose(Op::pow, 0.1, 1) == Interval(0.1));
    CHECK(enclose(Op::hypot, 0, -0.1) == Interval(0.1));
    CHECK(enclose(Op::atan2, -0.0, 3) == Interval(0));
  });
}

TEST_CASE("enclosures keep within the range of the function") {
  const Interval pi = Interval::pi();
  for_each_target([&] {
    CHECK(enclose(Op::sin, pi.lo() / 2).hi() == 1);
    CHECK(enclose(Op::cos, pi.lo()).lo() == -1);
    CHECK(enclose(Op::sin, 0x1p-1074).lo() == 0);
    CHECK(enclose(Op::exp, -1e9).lo() == 0);
    CHECK(enclose(Op::exp, 1e-300).lo() == 1);
    CHECK(enclose(Op::exp, -1e-300).hi() == 1);
    CHECK(enclose(Op::expm1, -1e9).lo() == -1);
    CHECK(enclose(Op::cosh, 1e-300).lo() == 1);
    CHECK(enclose(Op::tanh, 1e9).hi() == 1);
    CHECK(enclose(Op::asin, -1.0).lo() == -pi.hi() / 2);
    CHECK(enclose(Op::acos, -1.0).hi() == pi.hi());
    CHECK(enclose(Op::atan2, -0.0, -1).hi() == pi.hi());
    CHECK(enclose(Op::hypot, 1, 1e-30).lo() == 1);
  });
}

TEST_CASE("limits at open and infinite ends") {
  const Interval above(largest, infinity), below = -above;
  for_each_target([&] {
    for (const Op op : {Op::sqrt, Op::cbrt, Op::exp, Op::expm1, Op::exp2, Op::log, Op::log1p, Op::log2, Op::log10,
                        Op::sinh, Op::cosh, Op::asinh, Op::acosh}) {
      CHECK(enclose(op, infinity) == above);
    }
    for (const Op op : {Op::cbrt, Op::sinh, Op::asinh}) CHECK(enclose(op, -infinity) == below);
    for (const Op op : {Op::log, Op::log2, Op::log10}) {
      CHECK(enclose(op, 0.0) == below);
      CHECK(enclose(op, -0.0) == below);
    }
    for (const Op op : {Op::log1p, Op::atanh}) CHECK(enclose(op, -1.0) == below);
    CHECK(is_within(2, enclose(Op::exp, -infinity), 0));
    CHECK(is_within(2, enclose(Op::tanh, -infinity), -1));
    CHECK(is_within(2, enclose(Op::atan, infinity), Interval::pi() * 0.5));
    CHECK(enclose(Op::pow, 0, 0) == Interval(1));
    CHECK(enclose(Op::pow, infinity, 0) == Interval(1));
    CHECK(enclose(Op::pow, 1, -infinity) == Interval(1));
    CHECK(enclose(Op::pow, -0.0, -3) == above);
    CHECK(enclose(Op::pow, infinity, 1) == above);
    CHECK(enclose(Op::pow, 0.5, -infinity) == above);
    CHECK(enclose(Op::pow, infinity, -0.5) == Interval(0));
  });
}

TEST_CASE("integer powers are within an ulp, and exact where they can be") {
  Random random(4);
  for_each_target([&] {
    for (int i = 0; i < iterations(2000); ++i) {
      const int n = int(signed_size(random, 0, i % 4 == 0 ? 30 : 4));
      const double a = std::abs(random.below(2) == 0 ? random.moderate() : random.extreme());
      const double b = std::exp(random.uniform(-760, 709) / std::abs(n));
      if (a == 0 || b == 0) continue;
      const auto [first, second] = enclose_powers(Pair{a, b}, n);
      INFO(hex(a), " and ", hex(b), " to the ", n);
      const Real power = pow(Real(a), n);  // Zero only if the oracle itself underflows.
      const Interval tightest = power == 0 ? Interval(0, next_up(0)) : around(power);
      CHECK(is_within(tightest.is_point() ? 0 : 1, first, tightest));
      CHECK(is_within(1, second, around(pow(Real(b), n))));
    }
  });
}
