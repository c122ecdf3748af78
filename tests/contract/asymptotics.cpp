#include "contract/asymptotics.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "evaluate/precise.hpp"
#include "support/defined.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

// Mostly of the operations that have rules of their own.
Expression asymptotic_formula(Random& random, std::span<const Expression> variables, int depth) {
  if (depth == 0) return random.below(4) == 0 ? Expression(random.below(5) - 2.0) : variables[random.below(2)];
  const Expression a = asymptotic_formula(random, variables, depth - 1);
  const Expression b = asymptotic_formula(random, variables, random.below(depth));
  switch (random.below(20)) {
    case 0: return sqrt(a);
    case 1: return log(a);
    case 2: return exp(a);
    case 3: return pow(a, random.below(9) - 4);
    case 4: return pow(a, (random.below(9) - 4) / 4.0);
    case 5: return abs(a);
    case 6: return random.function(1, 1, Random::Kind::any)(std::span(&a, 1));
    case 7: return a + b;
    case 8:
    case 9: return a - b;
    case 10:
    case 11:
    case 12: return a / b;
    case 13: return pow(a, b * variables[0]);
    case 14: return random.below(2) == 0 ? log2(a) : log10(a);
    case 15: return 1 - a;
    default: return a * b;
  }
}

}  // namespace

TEST_CASE("an asymptotic enclosure holds the values on sides that reach zero or infinity") {
  const Interval sides[] = {{0, 0.125},    {-0x1p-20, 0},     {0, 1},        {-20, 0},   {0x1p-30, 0x1p-4},
                            {2, HUGE_VAL}, {-HUGE_VAL, -600}, {300, 0x1p40}, {0.875, 1}, {-1, 3}};
  const int trials = iterations(1500);
  int improved = 0;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(trial);
    const Function f =
        Function::trace(2, [&](const auto& v) { return asymptotic_formula(random, v, 2 + random.below(3)); });
    const Box box{sides[random.below(9)], sides[random.below(10)]};
    const Interval enclosure = enclose_asymptotically(graph_of(f), box)[0];
    if (enclosure == f(box)) continue;
    ++improved;
    for (int sample = 0; sample < 12; ++sample) {
      Box point;
      for (const Interval side : box) {
        const double offset = std::ldexp(random.uniform(-1, 1), random.below(100) - 50);
        const double x = side.hi() == 1 && sample % 2 == 0 ? 1 - std::abs(offset) : offset;
        point.emplace_back(std::clamp(side.contains(x) ? x : -x, side.lo(), side.hi()));
      }
      const Decorated value = evaluate_precisely(graph_of(f), 0, point);
      if (value.regularity >= Regularity::defined)
        CHECK_MESSAGE(enclosure.intersects(value.range), enclosure, " misses ", value.range);
    }
  }
  CHECK(improved > trials / 20);
}

TEST_CASE("rates of growth never exclude a value that is taken") {
  Random random(65);
  int excluded = 0;
  for (int round = 0; round < iterations(2000); ++round) {
    const Function f = random.function(2, 2 + random.below(6), static_cast<Random::Kind>(round % 3));
    const Box box{Interval(random.uniform(1, 9), INFINITY) * (round % 2 == 0 ? 1 : -1),
                  round % 5 < 2 ? Interval::entire() : random.moderate_interval()};
    const std::vector point{random.inside(intersect(box[0], {-40, 40})),
                            random.inside(round % 5 < 2 ? Interval(-40, 40) : box[1])};
    const Interval value = f(Box(point.begin(), point.end()));
    if (!is_surely_defined(f, point)) continue;
    CHECK(!is_excluded_by_growth(graph_of(f), Box{value}, box));
    excluded += is_excluded_by_growth(graph_of(f), Box{-value}, box);
  }
  CHECK(excluded > iterations(100));
}
