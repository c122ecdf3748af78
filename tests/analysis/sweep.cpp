#include "pincer/sweep.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "pincer/read.hpp"
#include "support/random.hpp"

namespace pincer::test {
namespace {

TEST_CASE("a sweep encloses a planted envelope, at its points and between them") {
  Random random(172);
  for (int trial = 0; trial < iterations(4); ++trial) {
    // a/(1 + (t - c)²) rises with a, and for each t the worst c are the nearest and the farthest.
    const Interval a(1, random.uniform(1.1, 2)), c(3, random.uniform(3.1, 5)), t(0.5, random.uniform(6, 9));
    const Problem problem{variables_of({a, c, t}), {Function::parse("a/(1 + (t - c)^2)", {"a", "c", "t"})}};
    const auto least = [&](double x) {
      return a.lo() / (1 + sqr(max(abs(Interval(x) - c.lo()), abs(Interval(x) - c.hi()))));
    };
    const auto most = [&](double x) { return a.hi() / (1 + sqr(Interval(x) - std::clamp(x, c.lo(), c.hi()))); };
    const Sweep result = sweep(problem, {.variable = 2, .points = 9, .logarithmic = trial % 2 == 1, .with_band = true});
    CHECK(result.status == Status::converged);
    REQUIRE(result.at.size() == 9);
    CHECK(Interval(result.at.front(), result.at.back()) == t);
    CHECK(result.at[4] == doctest::Approx(trial % 2 == 1 ? std::sqrt(t.lo() * t.hi()) : t.mid()));
    const Sweep::Envelope& envelope = result.envelopes.at(0);
    for (std::size_t k = 0; k < 9; ++k) {
      CHECK(envelope.ranges[k].min.intersects(least(result.at[k])));
      CHECK(envelope.ranges[k].max.intersects(most(result.at[k])));
      CHECK(envelope.nominal[k] == doctest::Approx(a.mid() / (1 + std::pow(result.at[k] - c.mid(), 2))));
    }
    double covered = t.lo();
    for (const auto& [at, outer] : envelope.band) {
      CHECK(at.lo() == std::exchange(covered, at.hi()));
      const double x = random.inside(at);
      CHECK((outer.intersects(least(x)) && outer.intersects(most(x))));
      CHECK(outer.hi() < most(x).hi() + 0.15);
    }
    CHECK(covered == t.hi());
  }
}

TEST_CASE("the band holds a peak that no point sees") {
  const Sweep result =
      sweep(read_statements({"exp(-1e10*(t - 0.3141)^2)", "t in [0, 1]"}), {.points = 3, .with_band = true});
  CHECK(std::ranges::count_if(result.envelopes[0].band,
                              [](const Sweep::Segment& one) { return one.outer.contains(1); }) == 1);
}

TEST_CASE("the nominal curve keeps to stated values and to constraints") {
  const auto curve = [](std::vector<std::string> statements) {
    statements.insert(statements.begin(), "t in [1, 3]");
    const Reading reading = read_with_notes(statements);
    return sweep(reading.problem, {.points = 3, .nominal = reading.nominal}).envelopes.at(0).nominal;
  };
  CHECK(curve({"a*t", "a in 25 +1 -0.5"}) == std::vector{25.0, 50.0, 75.0});
  CHECK(curve({"a*t", "a in 40 -1/-3"})[0] == 38);
  const std::vector<double> cut = curve({"a", "a in [0, 4]", "a <= t"});
  CHECK((std::isnan(cut[0]) && cut[2] == 2));
  CHECK(curve({"v", "v^3 = a*t", "a in 4 +1 -2"})[1] == doctest::Approx(2));
  CHECK(std::isnan(curve({"v", "v^2 = t"})[1]));
}

TEST_CASE("a sweep over listed values, and what it refuses") {
  CHECK(sweep(read_statements({"r", "r in {4.7, 1, 2.2}"}), {}).at == std::vector{1.0, 2.2, 4.7});
  CHECK(sweep(read_statements({"n", "n in {1..4}"}), {}).at == std::vector<double>{1, 2, 3, 4});
  const Problem problem = read_statements({"x + y", "x in [0, 1]", "y in [0, inf]"});
  for (const SweepOptions& along : {SweepOptions{.variable = 1}, {.variable = 2}, {.points = 1}, {.logarithmic = true}})
    CHECK_THROWS_AS(sweep(problem, along), Error);
}

TEST_CASE("several ranges are those of each alone, with any threads, and hold at a limit") {
  const Problem problem = read_statements({"sin(5*x*y) + x", "x*y*(1 - x)", "x in [0, 2]", "y in [0, 2]"});
  const std::vector<Range> one = ranges(problem, {.threads = 1}), three = ranges(problem, {.threads = 3});
  for (std::size_t k = 0; k < 2; ++k) {
    CHECK(one[k].outer == three[k].outer);
    CHECK(one[k].outer == range({problem.variables, {problem.formulas[k]}}).outer);
  }
  const Sweep late = sweep(problem, {.points = 3000, .with_band = true}, {.timeout = 0});
  CHECK(late.status == Status::limit);
  CHECK(late.envelopes[1].ranges.back().outer.contains(Interval(-4, 0)));
  CHECK(late.envelopes[1].band.back().outer.contains(Interval(-4, 0)));
}

}  // namespace
}  // namespace pincer::test
