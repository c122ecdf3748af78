#include <doctest/doctest.h>

#include "pincer/plan.hpp"
#include "plan/batch.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Estimate estimate_of(const Function& f, const Box& box) {
  Estimate result;
  Plan(f).estimate(box, {&result, 1});
  return result;
}

template <class Body>
Estimate estimate_of(const Box& box, Body body) {
  return estimate_of(Function::trace(box.size(), body), box);
}

}  // namespace

TEST_CASE("some corner reaches each end of the inner estimate") {
  Random random(11);
  int with_inner = 0;
  for (int trial = 0; trial < iterations(500); ++trial) {
    CAPTURE(trial);
    const Function f = random.function(2, 1 + random.below(12), static_cast<Random::Kind>(trial % 3));
    const Box box = random.moderate_box(2);
    std::vector<Bracket> corners;
    for (const double x : {box[0].lo(), box[0].hi()}) {
      for (const double y : {box[1].lo(), box[1].hi()}) corners.push_back(bracket(f, std::vector{x, y}));
    }
    for_each_target([&] {
      const Estimate e = estimate_of(f, box);
      bool reaches_min = e.min == e.outer, reaches_max = e.max == e.outer;
      for (const Bracket& value : corners) {
        REQUIRE(value.agrees_with(e.outer, e.continuous));
        reaches_min = reaches_min || value.may_be_at_most(e.min.hi());
        reaches_max = reaches_max || value.may_be_at_least(e.max.lo());
      }
      REQUIRE((reaches_min && reaches_max));
      if (e.inner) REQUIRE((e.continuous && *e.inner == Interval(e.min.hi(), e.max.lo())));
      with_inner += e.inner ? 1 : 0;
    });
  }
  CHECK(with_inner > iterations(100));
}

TEST_CASE("the gap between inner and outer is of second order") {
  Random random(12);
  for (int trial = 0; trial < iterations(200); ++trial) {
    const Function f = random.function(2, 6, Random::Kind::smooth);
    const double x = random.uniform(0.2, 1), y = random.uniform(0.2, 1);
    // The wider of the two ends: the interval beside the form may make the other exact on the larger box alone.
    const auto gap = [&](double r) {
      const Estimate e = estimate_of(f, {{x - r, x + r}, {y - r, y + r}});
      return e.min.width() > e.max.width() ? e.min : e.max;
    };
    double r = 1e-4;
    while (r > 1e-9 && gap(r).width() > 0.1) r /= 10;  // The rare function that oscillates within the box.
    const Interval wide = gap(r), narrow = gap(r / 10);
    CHECK_MESSAGE(narrow.width() <= wide.width() / 50 + 1e3 * gap(0).width() + 1e-13 * (1 + wide.magnitude()), trial);
  }
}

TEST_CASE("shared symbols cancel") {
  for_each_target([] {
    const Box box{{1, 2}, {3, 4}};
    CHECK(estimate_of(box, [](const auto& v) { return (v[0] + v[1]) - v[0] - v[1]; }).outer.magnitude() < 1e-13);
    CHECK(estimate_of(box, [](const auto& v) { return (2 * v[0]) / v[0]; }).outer.width() < 1e-13);
    CHECK(estimate_of(box, [](const auto& v) { return (exp(v[0]) + v[1]) - exp(v[0]); }).outer.width() < 1 + 1e-12);
    CHECK(estimate_of(box, [](const auto& v) { return max(v[0], v[1]) - v[1]; }).outer.magnitude() < 1e-13);
    CHECK(estimate_of(box, [](const auto& v) { return if_negative(v[0], log(-v[0]), v[1]) - v[1]; }).outer.magnitude() <
          1e-13);
  });
}

TEST_CASE("domains that rest on an exact end are proved") {
  CHECK(estimate_of({{0, 3}}, [](const auto& v) { return sqrt(1 - v[0] / 3); }).continuous);
  CHECK(estimate_of({{3, 4}}, [](const auto& v) { return sqrt(1 - 3 / v[0]); }).continuous);
  CHECK(estimate_of({{-1, 1}}, [](const auto& v) { return sqrt(1 - v[0] * v[0]); }).continuous);
}

TEST_CASE("steps, poles and clipped domains have no inner estimate") {
  const Box box{{-1, 4}};
  CHECK(!estimate_of(box, [](const auto& v) { return sqrt(v[0]) + 9 * v[0]; }).inner);
  CHECK(!estimate_of(box, [](const auto& v) { return sign(v[0]) + 9 * v[0]; }).inner);
  CHECK(!estimate_of(box, [](const auto& v) { return 0 / v[0] + v[0]; }).inner);
  CHECK(!estimate_of(box, [](const auto& v) { return if_negative(v[0], 0, 1) + v[0]; }).inner);
  CHECK(estimate_of(box, [](const auto& v) { return log(v[0] - 5) + v[0]; }).outer.is_empty());
}

TEST_CASE("a parameter is error, and is the same at each use") {
  const Expression c(Parameter{"c", Interval(-1, 1)});
  const Estimate shifted = estimate_of({{0, 10}}, [&](const auto& v) { return v[0] + c; });
  REQUIRE(shifted.inner);
  CHECK(Interval(1, 9).contains(shifted.inner.value_or(0)));
  CHECK(shifted.inner.value_or(0).width() > 7.99);
  CHECK(estimate_of({{0, 10}}, [&](const auto& v) { return (v[0] + c) - c; }).inner.value_or(0).width() > 9.99);
}

TEST_CASE("a box with an empty side has no value, and leaves the others alone") {
  const Plan plan(Function::trace(2, [](const auto& v) { return sin(v[0]); }));
  const std::vector<Interval> boxes{{0, 1}, {0, 1}, {0, 1}, Interval::empty(), Interval::empty(), {0, 1}};
  std::vector<Estimate> results(3);
  plan.estimate(boxes, results);
  CHECK(results[0].inner);
  CHECK((results[1].outer.is_empty() && results[2].outer.is_empty()));
  CHECK_THROWS_AS(plan.estimate(boxes, std::span(results).first(2)), Error);
  plan.estimate({}, {});
}

TEST_CASE("the caller's floating-point environment makes no difference") {
  Random random(13);
  for (int trial = 0; trial < iterations(60); ++trial) {
    const Function f = random.function(2, 8, Random::Kind::any);
    const Box box{random.moderate_interval(), trial % 2 == 0 ? Interval(1e-310, 3e-310) : random.moderate_interval()};
    const Estimate expected = estimate_of(f, box);
    std::vector<Estimate> results;
    for_each_environment([&] { results.push_back(estimate_of(f, box)); });
    for (const Estimate& e : results) REQUIRE((e.min == expected.min && e.max == expected.max));
  }
}
