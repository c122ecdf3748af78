#include <algorithm>
#include <cmath>

#include "cases.hpp"
#include "linearise/cold.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"

namespace pincer::test {
namespace {

struct Sample {
  double t, y;
};

// The least error of any line over the samples, by ternary search: it is convex in the slope. No line does better on
// the whole interval.
double least_error(const std::vector<Sample>& samples) {
  const auto error = [&](double p) {
    double lo = HUGE_VAL;
    double hi = -HUGE_VAL;
    for (const Sample *s = samples.data(), *end = s + samples.size(); s != end; ++s) {
      const double rest = s->y - p * s->t;
      lo = rest < lo ? rest : lo;
      hi = rest > hi ? rest : hi;
    }
    return (hi - lo) / 2;
  };
  const double width = samples.back().t - samples.front().t;
  const double chord = (samples.back().y - samples.front().y) / width;
  double lo = chord - 4 * error(chord) / width;
  double hi = chord + 4 * error(chord) / width;
  for (int step = 0; step < 20; ++step) {
    const double third = (hi - lo) * 0.45;
    if (error(lo + third) < error(hi - third)) {
      hi -= third;
    } else {
      lo += third;
    }
  }
  return error((lo + hi) / 2);
}

// Dense where curves turn sharply: at the ends and at zero.
template <class Curve>
double least_error(Interval x, Curve f) {
  std::vector<Sample> samples;
  const auto add = [&](double lo, double hi) {
    for (int k = 0; k <= 100; ++k) {
      const double t = std::clamp(lo + (hi - lo) * (1 - std::cos(k * 0.031415926535897934)) / 2, lo, hi);
      samples.push_back({t, f(t)});
    }
  };
  if (x.contains_in_interior(0)) add(x.lo(), 0);
  add(x.contains_in_interior(0) ? 0 : x.lo(), x.hi());
  return least_error(samples);
}

double rounding(const Line& line, Operands x) {
  return 0x1p-52 * (std::max(-line.lo, line.hi) + std::abs(line.slope_a) * x.a.magnitude() +
                    std::abs(line.slope_b) * x.b.magnitude());
}

// An interval on which f is continuous, of any width up to `widest`.
Interval draw(Random& random, Operation f, double widest, int halvings) {
  while (true) {
    const double width = widest * std::exp2(-random.uniform(0, halvings));
    const double lo = random.below(2) == 0 ? random.uniform(-5, 5) : -width * random.uniform(-0.5, 1.5);
    const Interval x(lo, lo + width);
    if (regularity(f, x) >= Regularity::continuous) return x;
  }
}

TEST_CASE("Chebyshev lines are within about 1% of the best") {
  Random random(3);
  std::vector<Operation> list = curves();
  list.push_back({Op::abs});
  for (const Operation f : list) {
    for (int i = 0; i < iterations(60); ++i) {
      const Interval x = draw(random, f, 12, i % 4 == 0 ? 20 : 6);
      const Line line = linearise(f, Slope::chebyshev, x);
      const double best = least_error(x, [f](double t) { return approximate(f, t); });
      CHECK_MESSAGE(line.error <= 1.015 * best + 32 * rounding(line, {x}), describe(f, {x}, line), ", best ", best);
    }
  }
}

TEST_CASE("a power with a constant exponent or base is as tight as a function of one operand") {
  Random random(4);
  for (int i = 0; i < iterations(150); ++i) {
    const Interval constant = Interval(random.below(60) - 20) / 10;
    const Interval x = draw(random, {Op::log}, 4, 12);
    const Line power = linearise({Op::pow}, Slope::chebyshev, x, constant);
    const double best_power = least_error(x, [&](double t) { return std::pow(t, constant.mid()); });
    CHECK_MESSAGE(power.error <= 1.015 * best_power + 32 * rounding(power, {x}),
                  describe({Op::pow}, {x, constant}, power));

    const Interval base = abs(constant) + 0.125;
    const Interval y = draw(random, {Op::exp}, 4, 12);
    const Line exponential = linearise({Op::pow}, Slope::chebyshev, base, y);
    const double best = least_error(y, [&](double t) { return std::pow(base.mid(), t); });
    CHECK_MESSAGE(exponential.error <= 1.015 * best + 32 * rounding(exponential, {base, y}),
                  describe({Op::pow}, {base, y}, exponential));
  }
}

TEST_CASE("planes claim little more error than they have, and less than the mean-value rule") {
  Random random(5);
  for (const Op op : {Op::pow, Op::atan2, Op::hypot}) {
    double sum_of_ratios = 0;
    for (int i = 0; i < iterations(100); ++i) {
      const Operands x{random.uniform(0.5, 4) + random.uniform(0.01, 0.2) * Interval(-1, 1),
                       random.uniform(-3, 3) + random.uniform(0.01, 0.2) * Interval(-1, 1)};
      const Line line = linearise({op}, Slope::chebyshev, x.a, x.b);
      Interval rest = Interval::empty();
      for (int row = 0; row <= 16; ++row) {
        for (int column = 0; column <= 16; ++column) {
          const double a = x.a.lo() + x.a.width() * row / 16;
          const double b = x.b.lo() + x.b.width() * column / 16;
          rest = hull(rest, approximate({op}, a, b) - line.slope_a * a - line.slope_b * b);
        }
      }
      CHECK_MESSAGE(line.error <= (op == Op::pow ? 2 : 1.02) * rest.radius(), describe({op}, x, line));
      const Line mean_value = detail::mean_value_line({op}, Slope::chebyshev, x.a, x.b);
      // Near its saddle point (1, 0), pow is about 1 + (a - 1)·b, on which no plane does better than a constant. There
      // the best plane itself has 0.7 of the radius of the range and more, so it can only be held to doing no harm.
      const bool is_at_saddle = op == Op::pow && abs(x.a - 1).lo() < 0.1 && abs(x.b).lo() < 0.1;
      CHECK_MESSAGE(line.error <= (is_at_saddle ? 1 : 0.6) * (line.hi - line.lo) / 2, describe({op}, x, line));
      CHECK_MESSAGE(line.error <= (is_at_saddle ? 1 : 0.7) * mean_value.error, describe({op}, x, line));
      sum_of_ratios += line.error / mean_value.error;
    }
    CHECK(sum_of_ratios / iterations(100) < 0.45);
  }
}

TEST_CASE("min-range lines span the range and no more, and both kinds give the natural range") {
  Random random(6);
  for (const Operation f : curves()) {
    for (int i = 0; i < iterations(60); ++i) {
      const Interval x = draw(random, f, 12, 20);
      const Line line = linearise(f, Slope::min_range, x);
      const double noise = 32 * rounding(line, {x});
      CHECK_MESSAGE(
          std::abs(line.slope_a) * x.width() + 2 * line.error <= (line.hi - line.lo) * (1 + 1e-12) + 2 * noise,
          describe(f, {x}, line));
      const Interval natural = enclose(f, x);
      // Lemma Power: the n - 1 roundings of a monomial and the widening that covers them may point the same way.
      // For n = 20 that is 41 units of rounding, and so more than the 32 that hold for every other curve.
      const double excess = f.exponent == 20 ? 41 * 0x1p-53 : 0x1p-48;
      for (const Line& each : {line, linearise(f, Slope::chebyshev, x)}) {
        CHECK_MESSAGE(each.lo >= natural.lo() - excess * std::abs(natural.lo()), describe(f, {x}, each));
        CHECK_MESSAGE(each.hi <= natural.hi() + excess * std::abs(natural.hi()), describe(f, {x}, each));
      }
    }
  }
  CHECK(linearise({Op::exp}, Slope::min_range, {0, 1}).slope_a == doctest::Approx(1));
  CHECK(linearise({Op::sqrt}, Slope::min_range, {0, 4}).slope_a == doctest::Approx(0.25));
  CHECK(linearise({Op::atan}, Slope::min_range, {-1, 2}).slope_a == doctest::Approx(0.2));
  CHECK(linearise({Op::cos}, Slope::min_range, {1, 2}).slope_a == doctest::Approx(-std::sin(1.0)));
}

TEST_CASE("on points and tiny intervals the error is a few ulps") {
  Random random(7);
  for (const Operation f : curves()) {
    for (int i = 0; i < iterations(40); ++i) {
      const double t = draw(random, f, 1, 1).mid();
      const Interval x = hull(t, i % 4 == 0 ? t : t + t * std::exp2(-random.uniform(34, 53)));
      const double slope = derivatives(f, t, 0, approximate(f, t))[0];
      const double ulp = 0x1p-52 * (std::abs(approximate(f, t)) + (x.is_point() ? 0 : std::abs(slope * t)));
      const Line line = linearise(f, Slope::chebyshev, x);
      CHECK_MESSAGE(line.error <= 12 * ulp, describe(f, {x}, line));
    }
  }
}

TEST_CASE("ranges keep the exact ends that domains depend on") {
  const auto range = [](Operation f, Interval a, Interval b = {}) {
    const Line line = linearise_rows(f, Slope::chebyshev, {{a, b}}).front();
    return Interval(line.lo, line.hi);
  };
  for_each_target([&] {
    CHECK(range({Op::sqr}, {-1, 1}) == Interval(0, 1));
    CHECK(range({Op::pown, 4}, {-3, 2}) == Interval(0, 81));
    CHECK(range({Op::pown, 3}, {-1, 0.5}) == Interval(-1, 0.125));
    CHECK(range({Op::pown, 6}, {0, 1 - 0x1p-53}).hi() <= 1);
    CHECK(range({Op::pown, -2}, {-2, -1}) == Interval(0.25, 1));
    CHECK(range({Op::recip}, {1, 4}) == Interval(0.25, 1));
    CHECK(range({Op::sqrt}, {-1, 9}) == Interval(0, 3));
    CHECK(range({Op::exp}, {-700, 0}).lo() > 0);
    CHECK(range({Op::exp}, {-1, 0}).hi() == 1);
    CHECK(range({Op::log}, {1, 2}).lo() == 0);
    CHECK(range({Op::sin}, {0, 2}) == Interval(0, 1));
    CHECK(range({Op::cos}, {-9, 9}) == Interval(-1, 1));
    CHECK(range({Op::cos}, {1e-9, 1}).hi() <= 1);
    CHECK(range({Op::cosh}, {-1, 2}).lo() == 1);
    CHECK(range({Op::tanh}, {0, 100}) == Interval(0, 1));
    CHECK(range({Op::pow}, {0, 1}, 1.5) == Interval(0, 1));
  });
}

TEST_CASE("known best lines") {
  const auto is = [](const Line& line, double slope, double offset, double error) {
    return std::abs(line.slope_a - slope) + std::abs(line.offset - offset) + std::abs(line.error - error) < 1e-12;
  };
  CHECK(is(linearise({Op::pown, 3}, Slope::chebyshev, {-1, 1}), 0.75, 0, 0.25));
  CHECK(is(linearise({Op::sqrt}, Slope::chebyshev, {-5, 4}), 0.5, 0.25, 0.25));
  CHECK(is(linearise({Op::sin}, Slope::chebyshev, {0, 100}), 0, 0, 1));
  CHECK(is(linearise({Op::floor}, Slope::chebyshev, {0.5, 9}), 1, -0.5, 0.5));
  CHECK(is(linearise({Op::ceil}, Slope::chebyshev, {0.5, 1.5}), 0, 1.5, 0.5));
  CHECK(linearise({Op::abs}, Slope::chebyshev, {-3, 0}).error == 0);
  CHECK(linearise({Op::recip}, Slope::chebyshev, {-1, 1}).error == HUGE_VAL);
  CHECK(linearise({Op::log}, Slope::chebyshev, {-1, 0}).regularity == Regularity::nowhere);
}

}  // namespace
}  // namespace pincer::test
