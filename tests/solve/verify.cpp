#include <doctest/doctest.h>

#include <cmath>

#include "solve/answers.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Solutions near(const std::vector<std::string>& statements, const std::vector<double>& point,
               const std::vector<std::string>& parameters = {}) {
  Solutions answer = verify(stated(statements, parameters), point);
  CHECK(answer.status == (answer.solutions.empty() ? Status::unproved : Status::proved));
  return answer;
}

Equations equations(const std::vector<std::string>& formulas) { return Equations(stated(formulas).formulas); }

}  // namespace

TEST_CASE("every rule ends in a box of a few ulps") {
  const Real root = sqrt(Real(0.5));
  for (const RadiusRule rule : {RadiusRule::kashiwagi, RadiusRule::uniform, RadiusRule::proportional}) {
    const Solutions answer = verify(stated({"x^2 + y^2 = 1", "x = y"}), std::vector{0.6, 0.9}, rule);
    REQUIRE(proofs(answer) == "u");
    CHECK(boxes_holding(answer, {root, root}) == 1);
    for (const Interval side : answer.solutions[0].box) CHECK(side.width() <= 0x1p-52);
  }
}

TEST_CASE("cancellation in the residual does not widen the box") {
  const Solutions answer = near({"(x + 1e9)^2 - 1e18 - 2e9*x = 2"}, {1.4});
  REQUIRE(boxes_holding(answer, {sqrt(Real(2))}) == 1);
  CHECK(answer.solutions[0].box[0].width() < 1e-15);
}

TEST_CASE("what has no solution is not proved") {
  CHECK(proofs(near({"x^2 + 1e-20 = 0"}, {1e-10})).empty());
  CHECK(proofs(near({"1/(x - 0.1) = 0"}, {0.1})).empty());
  CHECK(proofs(near({"floor(x) = 0.5"}, {1})).empty());
  CHECK(proofs(near({"x + 0*sqrt(x - 1) = 0.999999999999999999"}, {1})).empty());
  CHECK(proofs(near({"x^2 = 2", "x in [1.4142135624, 3]"}, {1.5})).empty());
  CHECK(proofs(near({"x^2 = 2", "x^3 <= 0", "x in [0, 2]"}, {1.4})).empty());
  CHECK(proofs(near({"x^2 = p"}, {1}, {"p in [-0.001, 2]"})).empty());
}

TEST_CASE("existence is proved where no derivative serves") {
  for (const char* equation : {"(x - 0.1)^3 = 0", "cbrt(x - 0.1) = 0"}) {
    const Solutions answer = near({equation}, {0.1001});
    CHECK(proofs(answer) == "e");
    CHECK(boxes_holding(answer, {Real("0.1")}) == 1);
  }
}

TEST_CASE("a wide parameter is followed part by part") {
  const Solutions answer = near({"x^2 = p"}, {1}, {"p in [0.25, 9]"});
  REQUIRE(proofs(answer) == "u");
  CHECK(answer.solutions[0].box[0].contains({0.5, 3}));
}

TEST_CASE("a bad point is refused") {
  CHECK_THROWS_AS(near({"x = 1"}, {1, 2}), Error);
  CHECK_THROWS_WITH_AS(near({"x = 1"}, {NAN}), doctest::Contains("not finite"), Error);
}

TEST_CASE("the steps keep the roots, and claim only what is so") {
  const Equations system = equations({"x^2 + y^2 - 1", "x - y"});
  const Real r = sqrt(Real(0.5));
  Random random(67);
  for (const auto step :
       {&Equations::krawczyk, &Equations::krawczyk_moore, &Equations::gauss_seidel, &Equations::simplified_newton}) {
    int proved = 0;
    int excluded = 0;
    for (int round = 0; round < iterations(400); ++round) {
      Box box;
      for (int j = 0; j < 2; ++j)
        box.push_back(Interval(-1, 1) * random.uniform(0, round % 4 == 0 ? 2 : 0.4) + random.uniform(0.4, 1));
      const Contraction result = (system.*step)(box);
      int roots = 0;
      for (const Real& x : {r, -r}) {
        if (!holds(box, {x, x})) continue;
        ++roots;
        CHECK((result.box && holds(*result.box, {x, x})));
        CHECK(!system.excludes(box));
      }
      if (result.proof == Proof::unique) CHECK(roots == 1);
      proved += result.proof == Proof::unique;
      excluded += !result.box;
    }
    CHECK(proved > iterations(10));
    CHECK(excluded > iterations(10));
  }
  CHECK(system.excludes({{0, 0.7}, {0, 1}}));
  CHECK(system.krawczyk_moore({{0.6, 0.8}, {0.6, 0.8}}).box.value_or(Box{{0, 1}})[0].width() < 1e-15);
  CHECK(system.simplified_newton({{0.6, 0.8}, {0.6, 0.8}}).box.value_or(Box{{0, 1}})[0].width() < 1e-15);
}

TEST_CASE("the steps leave a box with a pole alone") {
  const Box box{{1, 3.5}};
  const Equations system = equations({"tan(x)"});
  CHECK(system.krawczyk(box).box == box);
  CHECK(system.gauss_seidel(box).box == box);
  CHECK(system.simplified_newton(box).box == box);
}

TEST_CASE("one test succeeds near a root and fails far from it") {
  const Equations system = equations({"x^2 + y^2 - 1", "x - y"});
  CHECK(system.test(std::vector{0.7, 0.72}));
  CHECK(!system.test(std::vector{0.1, 0.2}));
}
