// The short paths of sums and products, at the sizes and signs where they hand over to the others.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "support/random.hpp"
#include "support/targets.hpp"
#include "support/ulps.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

double near_a_limit(Random& random) {
  constexpr std::array exponents = {-1074, -1040, -1022, -563, -511, -400, -256, 0, 0, 0, 256, 400, 513, 540, 1020};
  const int exponent = exponents[random.below(exponents.size())] + random.below(5) - 2;
  const double significand = random.below(3) == 0 ? random.below(3) : random.uniform(1, 2);
  return std::ldexp(significand, exponent) * (random.below(2) == 0 ? 1 : -1);
}

Interval operand(Random& random) {
  const double a = near_a_limit(random), b = random.below(2) == 0 ? a * random.uniform(0.5, 1) : near_a_limit(random);
  return {std::min(a, b), std::max(a, b)};
}

Interval tightest(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), Interval x, Interval y) {
  Interval range = Interval::empty();
  for (const Real a : {x.lo(), x.hi()}) {
    for (const Real b : {y.lo(), y.hi()}) {
      for (const mpfr_rnd_t direction : {MPFR_RNDD, MPFR_RNDU}) {
        Real corner;
        operation(corner.get(), a.get(), b.get(), direction);
        range = hull(range, around(corner));
      }
    }
  }
  return range;
}

}  // namespace

TEST_CASE("sums and products are tightest around the limits of their short paths") {
  Random random(1);
  std::vector<std::array<Interval, 2>> operands;
  std::vector<Interval> expected;
  for (int i = 0; i < iterations(2000); ++i) {
    const Interval x = operand(random), y = operand(random), size = abs(x);
    operands.push_back({x, y});
    expected.insert(expected.end(),
                    {tightest(mpfr_add, x, y), tightest(mpfr_sub, x, y), tightest(mpfr_mul, x, y),
                     tightest(mpfr_add, x, y.lo()), tightest(mpfr_sub, x, y.lo()), tightest(mpfr_sub, y.lo(), x),
                     tightest(mpfr_mul, x, y.lo()), tightest(mpfr_mul, size, size)});
  }
  for_each_target([&] {
    std::vector<Interval> found;
    for_each_environment([&] {
      for (const auto& [x, y] : operands) {
        found.insert(found.end(), {x + y, x - y, x * y, x + y.lo(), x - y.lo(), y.lo() - x, x * y.lo(), sqr(x)});
      }
    });
    for (std::size_t i = 0; i < found.size(); ++i) {
      const std::size_t k = i % expected.size();
      if (found[i] == expected[k]) continue;
      FAIL("operation ", k % 8, " on ", hex(operands[k / 8][0]), " and ", hex(operands[k / 8][1]), " gives ",
           hex(found[i]));
    }
    CHECK(found.size() == 8 * expected.size());
  });
}
