#include <doctest/doctest.h>

#include <cfenv>
#include <cmath>

#include "pavings.hpp"
#include "support/random.hpp"

namespace pincer::test {
namespace {

TEST_CASE("pave encloses known volumes") {
  for (const Known& known :
       std::vector<Known>{{{"x^2 + y^2 <= 1"}, "pi", 1e-4},
                          {{"x^2 + y^2 + z^2 <= 1"}, "4*pi/3"},
                          {{"sin(x) >= 0.5", "x in [0, 2*pi]"}, "2*pi/3", 1e-12},
                          {{"x + y + z < 1", "x in [0, 1]", "y in [0, 1]", "z in [0, 1]"}, "1/6"},
                          {{"x^2 + y^2 <= 4", "x^2 + y^2 >= 1", "y >= x"}, "3*pi/2"},
                          {{"sqrt(1 - x^2 - y^2) <= 0.6", "x in [-1.1, 1.1]", "y in [-1.1, 1.1]"}, "0.36*pi"},
                          {{"floor(x + y) = 0", "x in [-1, 1]", "y in [-1, 1]"}, "1.5"},
                          {{"max(x, 0) = 0", "x in [-1, 2]", "y in [0, 1]"}, "1"},
                          {{"1/x >= y", "x in [-1, 2]", "y in [0, 1]"}, "1 + log(2)"},
                          {{"x in [0.1, pi]", "y in [0, 1/3]"}, "(pi - 0.1)/3", 1e-14},
                          {{"x^2 + y^2 <= 1", "x in [-1e300, 1e300]", "y in [-1e300, 1e300]"}, "pi"},
                          {{"x^2 + y^2 + z^2 = 1"}, "0"},
                          {{"x^2 < 0", "x in [-1, 1]"}, "0"},
                          {{"x^2 + y^2 <= -1"}, "0"}}) {
    CAPTURE(known.statements[0]);
    const Paving paving = pave(stated(known.statements), {.rel = known.rel, .abs = 0, .max_boxes = 300'000});
    CHECK(paving.status == Status::converged);
    CHECK(paving.volume.intersects(read_constant(known.volume)));
    CHECK(paving.volume.width() <= known.rel * paving.volume.lo());
  }
}

TEST_CASE("the pieces of a paving say the truth about sampled points, and its volume about their count") {
  Random random(74);
  int in = 0, out = 0;
  for (int trial = 0; trial < iterations(60); ++trial) {
    const std::size_t n = 1 + random.below(3);
    Box box(n);
    for (Interval& side : box) side = random.uniform(-3, 1) + Interval(0, random.uniform(0.5, 4));
    Problem problem{variables_of(box)};
    for (int k = 0; k <= trial % 2; ++k) {
      const Function f = random.function(n, 6, trial % 3 == 0 ? Random::Kind::smooth : Random::Kind::any);
      const Real level = evaluate(f, random.inside(box));
      const double shift = std::isfinite(level.nearest()) ? level.nearest() : 0;
      problem.constraints.push_back({Function::trace(n, [&](const auto& x) { return f(x) - shift; }),
                                     trial % 5 == 0 ? Relation::less : Relation::less_equal});
    }
    const Paving paving = pave(problem, {.rel = 0.1, .max_boxes = 400});
    CHECK(paving.volume.intersects(pave(problem, {.max_boxes = 1500}).volume));
    const Interval inside = total_volume(paving.inside), boundary = total_volume(paving.boundary);
    CHECK((inside + boundary + total_volume(paving.outside)).intersects(total_volume({box})));
    CHECK(hull(inside, inside + boundary).intersects(paving.volume));

    constexpr int samples = 100;
    int hits = 0;
    for (int k = 0; k < samples; ++k) {
      std::vector<double> x;
      for (const Interval side : box) x.push_back(random.uniform(side.lo(), side.hi()));
      const bool is_feasible = std::ranges::all_of(problem.constraints, [&](const Constraint& constraint) {
        const Real value = evaluate(constraint.function, x);
        return constraint.relation == Relation::less ? value < 0 : value <= 0;
      });
      const Membership said = paving.locate(x);
      CHECK(said != (is_feasible ? Membership::outside : Membership::inside));
      hits += is_feasible ? 1 : 0;
      in += said == Membership::inside ? 1 : 0;
      out += said == Membership::outside ? 1 : 0;
    }
    // Five standard deviations.
    CHECK((paving.volume / total_volume({box}) + Interval(-0.25, 0.25)).contains(1.0 * hits / samples));
  }
  CHECK(std::min(in, out) > iterations(1000));
}

TEST_CASE("the volume of a disc converges at second order") {
  const auto gap = [](std::uint64_t boxes) {
    return pave(stated({"x^2 + y^2 <= 1"}), {.rel = 0, .max_boxes = boxes}).volume.width();
  };
  CHECK(gap(4000) < gap(1000) / 10);
}

TEST_CASE("an equality keeps both axes, as a boundary alone") {
  const Paving paving = pave(stated({"x*y = 0", "x in [-1, 1]", "y in [-1, 1]"}));
  CHECK(paving.inside.empty());
  CHECK(paving.volume == 0);
  for (const double t : {-1.0, -0.3, 0.0, 0.5, 1.0}) {
    CHECK(paving.locate(std::vector{t, 0.0}) == Membership::unknown);
    CHECK(paving.locate(std::vector{0.0, t}) == Membership::unknown);
  }
  CHECK(paving.locate(std::vector{0.05, 0.05}) == Membership::outside);
  const Paving ring = pave(stated({"x^2 + y^2 = 1"}), {.rel = 0.01, .eq_tol = 0.25});
  CHECK(ring.volume.intersects(Interval::pi() / 2));
  CHECK(ring.status == Status::converged);
}

TEST_CASE("inside boxes keep within ends that are not doubles") {
  const Paving paving = pave(stated({"x in [0.1, 0.3]"}));
  REQUIRE(paving.inside.size() == 1);
  CHECK(Real(paving.inside[0][0].lo()) >= Real("0.1"));
  CHECK(Real(paving.inside[0][0].hi()) <= Real("0.3"));
  CHECK(may_hold(paving.boundary, {Real("0.1")}));
  CHECK(pave(stated({"x in [0.1, 0.1]"})).inside.empty());
}

TEST_CASE("a paving holds for each value of a parameter, and stalls at their spread") {
  const Paving paving = pave(stated({"x^2 + y^2 <= c"}, {{"c", Interval(1, 2)}}));
  CHECK(paving.status == Status::stalled);
  CHECK(paving.volume.contains(Interval::pi() * Interval(1, 2)));
  CHECK(paving.volume.width() < 3.2);
  CHECK(paving.locate(std::vector{1.2, 0.0}) == Membership::unknown);
}

TEST_CASE("a paving depends on neither threads nor the rounding mode, and its pieces are bounded in number") {
  const Problem problem = stated({"x^2 + y^2 + z^2 <= 1"});
  const Paving one = pave(problem, {.rel = 0, .max_boxes = 40'000, .threads = 1});
  std::fesetround(FE_UPWARD);
  const Paving two = pave(problem, {.rel = 0, .max_boxes = 40'000, .threads = 2});
  std::fesetround(FE_TONEAREST);
  CHECK(one.status == Status::limit);
  CHECK(one.volume == two.volume);
  CHECK((one.boundary == two.boundary && one.inside == two.inside));
  CHECK(one.boundary.size() <= 20'001);
}

TEST_CASE("pave keeps its bounds at the limits, and refuses what it cannot measure") {
  CHECK(pave(stated({"x^2 + y^2 <= 1"}), {.max_boxes = 0}).volume.contains(Interval::pi()));
  CHECK(
      pave(stated({"x^2 + y^2 <= 1"}), {.rel = 0, .max_boxes = 5000, .max_memory = 0}).volume.contains(Interval::pi()));
  const Paving huge = pave(stated({"x <= y", "x in [0, 1e300]", "y in [0, 1e300]"}));
  CHECK(huge.status == Status::stalled);
  CHECK(std::isinf(huge.volume.hi()));
  CHECK_THROWS_WITH_AS(pave(stated({"x^2 <= y", "x in [0, 1]"})), doctest::Contains("'y'"), Error);
  CHECK_THROWS_AS(pave(stated({"x", "x in [0, 1]"})), Error);
  CHECK_THROWS_AS(pave({}), Error);
  CHECK_THROWS_AS(huge.locate(std::vector{1.0}), Error);
}

}  // namespace
}  // namespace pincer::test
