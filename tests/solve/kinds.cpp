#include <doctest/doctest.h>

#include <cfenv>

#include "solve/answers.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Solutions complete(const std::vector<std::string>& statements, const std::vector<std::string>& parameters = {}) {
  Solutions answer = solve(stated(statements, parameters), {.max_boxes = 50'000, .threads = 1});
  CHECK(answer.status == Status::complete);
  return answer;
}

bool are_same(const Solutions& a, const Solutions& b) {
  const auto same = [](const Solution& x, const Solution& y) { return x.box == y.box && x.proof == y.proof; };
  return a.boxes == b.boxes &&
         std::equal(a.solutions.begin(), a.solutions.end(), b.solutions.begin(), b.solutions.end(), same);
}

}  // namespace

TEST_CASE("roots on dividing lines are found once") {
  const Solutions answer = complete({"cos(x)*sin(y) = 0", "sin(x)*cos(y) = 0", "x in [-50, 50]", "y in [-1, 1]"});
  CHECK(proofs(answer) == std::string(31, 'u'));
  CHECK(boxes_holding(answer, {0, 0}) == 1);
}

TEST_CASE("a root on the boundary is claimed only if it is proved inside") {
  CHECK(proofs(complete({"sin(x) = 0", "x in [0, pi]"})) == "u?");
  CHECK(proofs(complete({"x^2 = 2", "y*(1 + x^2) = sin(y)/2", "x in [0, 2]", "y in [0, 1]"})) == "u");
  CHECK(proofs(complete({"x^2 = 2", "x in [1.4142135624, 3]"})).empty());
  CHECK(proofs(complete({"x = 0.1", "x in [0.10000000000000000001, 1]"})) == "?");
}

TEST_CASE("poles, steps and kinks are not taken for roots") {
  CHECK(proofs(complete({"1/x = 0"})).empty());
  CHECK(proofs(complete({"abs(x) + 1e-30 = 0"})).empty());
  for (const char* equation : {"floor(x) + x = 1.5", "1/(x - 0.1) + 1/(x - 0.1)^3 = 0", "sign(x - 0.1) + x = 0.5"}) {
    CHECK(proofs(complete({equation, "x in [-3, 3]"})).find_first_of("ue") == std::string::npos);
  }
  CHECK(proofs(complete({"tan(x) = 1", "x in [0, 10]"})) == "uuu");
  CHECK(proofs(complete({"abs(x - 1) = 0.1"})) == "uu");
}

TEST_CASE("a multiple root is one box") {
  CHECK(proofs(complete({"x^2 - 0.2*x + 0.01 = 0"})) == "e");
  CHECK(proofs(complete({"x^2 + y^2 = 2", "x + y = 2"})) == "e");
  CHECK(proofs(complete({"cbrt(x - 0.1) + y = 0", "y = x - 0.1"})) == "e");
  const Solutions tangent =
      complete({"x^2 - 0.2*x + 0.01 + y^3 = 0", "(x - y)^2 = 0.01", "x in [0, 1]", "y in [-0.1, 0.1]"});
  CHECK(proofs(tangent) == "e");
  CHECK(tangent.boxes < 5000);
  const Solutions triple = complete({"x^3 - 0.3*x^2 + 0.03*x - 0.001 = 0"});
  REQUIRE(proofs(triple) == "e");
  CHECK(boxes_holding(triple, {Real("0.1")}) == 1);
  CHECK(triple.solutions[0].box[0].width() < 1e-4);
}

TEST_CASE("simple roots of an expanded polynomial are unique, though the terms of its derivative cancel") {
  const Solutions wilkinson =
      complete({"x^10 - 55*x^9 + 1320*x^8 - 18150*x^7 + 157773*x^6 - 902055*x^5 + 3416930*x^4 - 8409500*x^3 + "
                "12753576*x^2 - 10628640*x + 3628800 = 0",
                "x in [4.5, 8.5]"});
  CHECK(proofs(wilkinson) == "uuuu");
  for (const double root : {5, 6, 7, 8}) CHECK(boxes_holding(wilkinson, {Real(root)}) == 1);
}

TEST_CASE("roots closer than the tolerance are parted") {
  CHECK(proofs(complete({"(x - 1)*(x - 1 - 1e-9) = 0"})) == "uu");
}

TEST_CASE("a continuum is one box, and hides no root beside it") {
  CHECK(proofs(complete({"x = y", "2*x = 2*y", "x in [-1, 1]", "y in [-1, 1]"})) == "e");
  const Solutions answer =
      complete({"(x^2 + y^2 - 1)*(x - 3) = 0", "(x^2 + y^2 - 1)*(y - 2) = 0", "x in [-5, 5]", "y in [-5, 5]"});
  CHECK(proofs(answer) == "?u");
  CHECK(boxes_holding(answer, {Real("0.6"), Real("-0.8")}) == 1);
  CHECK(boxes_holding(answer, {3, 2}) == 1);
}

TEST_CASE("variables may be unbounded") {
  CHECK(proofs(complete({"x^3 - x^2 = 1"})) == "u");
  CHECK(proofs(complete({"exp(x) = x^2 + 3"})) == "u");
  CHECK(proofs(complete({"log(x) = x - 2"})) == "uu");
  CHECK(proofs(complete({"4*x^3 + 4*x*y + 2*y^2 - 42*x = 14", "4*y^3 + 4*x*y + 2*x^2 - 26*y = 22"})) == "uuuuuuuuu");
  CHECK(boxes_holding(complete({"x^3 = 1e30*x^2 + 1e60*(x - 1e30)"}), {Real("1e30")}) == 1);
}

TEST_CASE("a variable of one equation only is divided too") {
  const Solutions answer =
      complete({"cos(x) + cos(y) = 1.2", "sin(x) + 2*sin(y) = 1.1", "cos(z)*cos(x) + sin(z)*sin(y) = 0.1",
                "x in [0, 6]", "y in [0, 6]", "z in [0, 6.2]"});
  CHECK(proofs(answer) == "uuuu");
  CHECK(answer.boxes < 200);
}

TEST_CASE("inequalities select among the roots") {
  CHECK(proofs(complete({"x*(x - 1) = 0", "x >= 0"})) == "uu");
  CHECK(proofs(complete({"x*(x - 1) = 0", "x > 0"})) == "u");
  CHECK(proofs(complete({"x^2 = 2", "log(x) <= 5"})) == "u");
  CHECK(proofs(complete({"x^2 = 2", "x^4 <= 4"})) == "??");
}

TEST_CASE("with parameters a proof holds for each of their values") {
  const Solutions wide = complete({"x^2 + x = p"}, {"p in [2, 12]"});
  REQUIRE(proofs(wide) == "uu");
  CHECK(wide.solutions[1].box[0].contains({1, 3}));
  CHECK(wide.solutions[1].box[0].width() < 2.001);
  CHECK(proofs(complete({"x^2 = p"}, {"p in [-1, 4]"})) == "?");
  CHECK(proofs(complete({"x^2 = p", "x in [0, 1.5]"}, {"p in [1, 4]"})) == "?");
  CHECK(proofs(complete({"x^2 = p"}, {"p in 2 +- 1e-12"})) == "uu");
}

TEST_CASE("eq_tol widens the boxes to the points that are within it") {
  const Solutions answer = solve(stated({"2*x = 1"}), {.eq_tol = 0.25});
  CHECK(boxes_holding(answer, {0.375}) == 1);
  CHECK(boxes_holding(answer, {0.625}) == 1);
}

TEST_CASE("at a limit no root lies outside the boxes") {
  for (const std::uint64_t limit : {0, 1, 7, 30}) {
    const Solutions answer = solve(stated({"sin(x) = 0", "x in [-100, 100]"}), {.max_boxes = limit});
    CHECK(answer.status == Status::limit);
    for (int k = -31; k <= 31; ++k) CHECK(boxes_holding(answer, {k * Real::pi()}) >= 1);
  }
}

TEST_CASE("the answer depends neither on threads nor on the rounding mode") {
  const Problem problem =
      stated({"sin(3*x) + y*cos(y) = 0.3", "cos(2*y)*x = sin(x*y)", "x in [-80, 80]", "y in [-80, 80]"});
  const Solutions one = solve(problem, {.threads = 1});
  CHECK(one.boxes > 2000);
  std::fesetround(FE_DOWNWARD);
  const Solutions three = solve(problem, {.threads = 3});
  std::fesetround(FE_TONEAREST);
  CHECK(are_same(one, three));
}

TEST_CASE("stationary points are classified") {
  const auto natures = [](const std::vector<std::string>& statements) {
    std::string words;
    for (const Solution& point : stationary_points(stated(statements)).solutions)
      words += std::string(to_string(point.nature)) + " ";
    return words;
  };
  CHECK(natures({"x^3 - 3*x + y^3 - 3*y"}) == "maximum saddle saddle minimum ");
  CHECK(natures({"x*y"}) == "saddle ");
  CHECK(natures({"x^4 + y^2"}) == "unknown ");
  CHECK(natures({"x^2/2 - log(x)"}) == "minimum ");
  CHECK(proofs(stationary_points(stated({"floor(x) + x^2"}))) == "?");
}

TEST_CASE("a pole or 0/0 leaves no undecided box") {
  CHECK(proofs(complete({"sin(x)/x = 0.5", "x in [-3, 3]"})) == "uu");
  CHECK(proofs(complete({"n/sqrt(n*(5 - n)) = 0.5", "n in [0, 5]"})) == "u");
  CHECK(proofs(complete({"x/(x^2 + y^2)^1.5 = 1", "y/(x^2 + y^2)^1.5 = 2", "x in [-3, 3]", "y in [-3, 3]"})) == "u");
}

TEST_CASE("a regular root is unique where a sign leaves no step") {
  CHECK(proofs(complete({"300*sign(q)*abs(q)^1.852 + q + h = 0.1", "h = 0.1 + q"})) == "u");
  CHECK(proofs(complete({"300*q*abs(q)^0.852 + q + h = 0.1", "h = 0.1 + q"})) == "u");
  CHECK(proofs(complete({"x - 0.1 + 1e-30*(sign(x - 0.1) + 0.5) = 0", "x in [-1, 1]"})) == "?");
}

TEST_CASE("systems with more or fewer equations than unknowns") {
  CHECK(proofs(complete({"x^2 + y^2 = 2", "2*x^2 + 2*y^2 = 4", "x = 2*y"})) == "uu");
  CHECK(proofs(complete({"x = 1", "2*x + 0*sqrt(-x) = 2"})).empty());
  CHECK(proofs(complete({"x^2 = 2", "x^3 = 3"})).empty());
  const Solutions close = complete({"x = 0.1", "x^2 = 0.01 + 1e-40"});
  REQUIRE(proofs(close) == "?");
  CHECK(close.obstacles.at(0).cause == Cause::feasibility);
  CHECK(proofs(complete({"(x^2 - 4)^2 + y^2 = 1"})) == "ee");
}

TEST_CASE("a problem of the wrong shape is refused") {
  CHECK_THROWS_WITH_AS(solve(stated({"x + j = 1"})), doctest::Contains("1j"), Error);
  CHECK_THROWS_WITH_AS(solve(stated({"x in [0, 1]"})), doctest::Contains("no equation"), Error);
  CHECK_THROWS_WITH_AS(stationary_points(stated({"x*y", "x = y"})), doctest::Contains("equations"), Error);
}
