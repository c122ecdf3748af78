#include <doctest/doctest.h>

#include <cfenv>

#include "newton.hpp"
#include "pavings.hpp"

namespace pincer::test {
namespace {

bool is_defined_on(const Function& f, const Box& box) {
  std::vector<detail::Decorated> values;
  detail::evaluate_natural(detail::graph_of(f), box, values);
  return values[detail::graph_of(f).outputs[0]].regularity >= Regularity::defined;
}

TEST_CASE("image encloses known volumes") {
  for (const Known& known :
       std::vector<Known>{{{"r*cos(t)", "r*sin(t)", "r in [1, 2]", "t in [0.1, 1.6]"}, "2.25"},
                          {{"r*cos(t)", "r*sin(t)", "r in [1, 2]", "t in [0, 10]"}, "3*pi"},
                          {{"x^2 - y^2", "2*x*y", "x in [-1, 1]", "y in [-1, 1]"}, "16/3"},
                          {{"x + y", "x*y", "x in [0, 1]", "y in [0, 1]"}, "1/6"},
                          {{"x + z", "y + z", "x in [0, 1]", "y in [0, 1]", "z in [0, 1]"}, "3"},
                          {{"x*sin(y) + z^2", "x in [0, 1]", "y in [0, 7]", "z in [-1, 1]"}, "3", 1e-6},
                          {{"x + y + z", "0.7*(x + y) - z", "0.1*(x + y) + w", "x in [0, 1]", "y in [0, 1]",
                            "z in [0, 1]", "w in [0, 1]"},
                           "3.4",
                           0.05},
                          {{"r*cos(t)", "r*sin(t)", "z + r", "r in [1, 2]", "t in [0, 1]", "z in [0, 1]"}, "1.5", 0.05},
                          {{"x + floor(x)", "y", "x in [0, 2.5]", "y in [0, 1]"}, "2.5", 0.05},
                          {{"sqrt(x)", "y + x", "x in [-1, 1]", "y in [0, 1]"}, "1"},
                          {{"1/(x^2 - x + 1)", "x in [-9, 9]"}, "4/3 - 1/91"},
                          {{"x + y", "x - y", "x^2 + y^2 < 1"}, "2*pi"},
                          {{"x", "y", "x^2 + y^2 + z^2 = 1"}, "pi"},
                          {{"x + z", "y", "x in [0, 1]", "y in [0, 1]", "z in [0.1, 0.1]"}, "1"},
                          {{"cos(t)", "sin(t)", "t in [0, 7]"}, "0"},
                          {{"x + y", "2*x + 2*y", "x in [0, 1]", "y in [0, 1]"}, "0"},
                          {{"x", "0.1", "x in [0, 1]"}, "0"},
                          {{"log(x)", "x in [-2, -1]"}, "0"}}) {
    CAPTURE(known.statements[0]);
    const Paving paving = image(stated(known.statements), {.rel = known.rel, .max_boxes = 20'000});
    CHECK(paving.status == Status::converged);
    CHECK(paving.volume.intersects(read_constant(known.volume)));
    CHECK(paving.volume.width() <= known.rel * paving.volume.lo() + 1e-9);
  }
}

TEST_CASE("sampled images lie in the outer set, and sampled points of the inner set have a preimage") {
  Random random(75);
  int reached = 0;
  for (int trial = 0; trial < iterations(45); ++trial) {
    CAPTURE(trial);
    const std::size_t m = 1 + trial % 3, n = m + random.below(2);
    const bool is_smooth = trial % 2 == 0;
    Box box(n);
    for (Interval& side : box) side = random.uniform(-1.5, 0.5) + Interval(0, random.uniform(0.5, 1.5));
    Problem problem{variables_of(box)};
    for (std::size_t i = 0; i < m; ++i) {
      const Function f = random.function(n, 4, is_smooth ? Random::Kind::smooth : Random::Kind::any);
      problem.formulas.push_back(Function::trace(n, [&](const auto& x) { return x[i] + x.back() / 3 + atan(f(x)); }));
    }
    const Paving paving = image(problem, {.rel = 0.01, .max_boxes = 500});
    CHECK(paving.volume.intersects(image(problem, {.rel = 0.2, .max_boxes = 500}).volume));
    for (int k = 0; k < 20; ++k) {
      const std::vector<double> x = random.inside(box);
      std::vector<Bracket> y;
      for (const Function& f : problem.formulas) y.push_back(bracket(f, x));
      if (!std::ranges::all_of(y, &Bracket::is_defined)) continue;
      CHECK((may_hold(paving.inside, y) || may_hold(paving.boundary, y)));
    }
    // At the edge of a domain a preimage may lie within 1e-13 of a pole, where Newton's method does not get.
    if (!std::ranges::all_of(problem.formulas, [&](const Function& f) { return is_defined_on(f, box); })) continue;
    Newton newton(problem.formulas, box);
    for (int k = 0; k < 10 && !paving.inside.empty(); ++k, ++reached)
      CHECK(newton.finds(random.inside(paving.inside[random.below(static_cast<int>(paving.inside.size()))]), random));
  }
  CHECK(reached > iterations(200));
}

TEST_CASE("the volume of a sector converges at second order") {
  const Problem sector = stated({"r*cos(t)", "r*sin(t)", "r in [1, 2]", "t in [0, 1.5]"});
  const auto gap = [&](std::uint64_t boxes) { return image(sector, {.rel = 0, .max_boxes = boxes}).volume.width(); };
  CHECK(gap(4000) < gap(1000) / 10);
}

TEST_CASE("a point is decided close to the edge, a fold included") {
  // The sum and the product of two numbers in [0, 1]: s - 1 <= p <= s²/4.
  const Problem problem = stated({"x + y", "x*y", "x in [0, 1]", "y in [0, 1]"});
  CHECK(reaches(problem, {1, 0.25 - 1e-9}) == Membership::inside);
  CHECK(reaches(problem, {1, 0.25 + 1e-9}) == Membership::outside);
  CHECK(reaches(problem, {1.25, 0.25 + 1e-9}) == Membership::inside);
  CHECK(reaches(problem, {1.25, 0.25 - 1e-9}) == Membership::outside);
  CHECK(reaches(problem, {1, 0.25}) == Membership::unknown);
  CHECK(reaches(problem, {{0.99, 1.01}, {0.1, 0.11}}) == Membership::inside);
  CHECK(reaches(problem, {1, {0.2, 0.3}}) == Membership::unknown);
  CHECK(reaches(stated({"x + floor(x)", "x in [0, 2]"}), {1.5}) == Membership::outside);
  CHECK(reaches(stated({"x + floor(x)", "x in [0, 2]"}), {1}) != Membership::inside);
  CHECK(reaches(stated({"x", "x^2 < 1"}), {1}) != Membership::inside);
  CHECK(reaches(stated({"x", "x in [0.1, 1]"}), {Interval::parse("0.1").lo()}) != Membership::inside);
  CHECK(reaches(stated({"t", "t", "t in [0, 1]"}), {0.5, 0.5 + 1e-9}) == Membership::outside);
}

TEST_CASE("an image holds for each value of a parameter, and stalls at their spread") {
  const Paving paving = image(stated({"c*x", "y + x", "x in [0, 1]", "y in [0, 1]"}, {{"c", Interval(1, 1.25)}}));
  CHECK(paving.status == Status::stalled);
  CHECK(paving.volume.contains({1, 1.25}));
  CHECK(paving.locate(std::vector{0.5, 1.0}) == Membership::inside);
  CHECK(paving.locate(std::vector{1.1, 1.5}) == Membership::unknown);
  CHECK(paving.locate(std::vector{1.3, 1.5}) == Membership::outside);
}

TEST_CASE("an image depends on neither threads nor the rounding mode") {
  const Problem arm = stated({"2*cos(a) + cos(b)", "2*sin(a) + sin(b)", "a in [0, 3]", "b in [0, 7]"});
  const Paving one = image(arm, {.rel = 0.01, .max_boxes = 4000, .threads = 1});
  std::fesetround(FE_DOWNWARD);
  const Paving two = image(arm, {.rel = 0.01, .max_boxes = 4000, .threads = 2});
  std::fesetround(FE_TONEAREST);
  CHECK(one.volume == two.volume);
  CHECK((one.boundary == two.boundary && one.inside == two.inside));
}

TEST_CASE("image refuses what it cannot measure") {
  CHECK_THROWS_WITH_AS(image(stated({"x", "1/x", "x in [-1, 1]"})), doctest::Contains("formula 2"), Error);
  CHECK_THROWS_WITH_AS(image(stated({"sin(x)"})), doctest::Contains("'x'"), Error);
  CHECK_THROWS_AS(image(stated({"x in [0, 1]"})), Error);
  CHECK_THROWS_AS(image(std::vector(7, Function::parse("x", {"x"})), {{0, 1}}), Error);
  CHECK_THROWS_AS(reaches(stated({"x", "x in [0, 1]"}), {1, 2}), Error);
}

}  // namespace
}  // namespace pincer::test
