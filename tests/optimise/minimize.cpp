#include <cmath>

#include "optimise/problems.hpp"

using namespace pincer;
using namespace pincer::test;

TEST_CASE("an optimum comes with a point that is feasible") {
  const Problem disc = stated({"x + 2*y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 <= 1"});
  const Optimum result = maximize(disc, {.rel = 1e-10});
  CHECK(result.status == Status::converged);
  CHECK(holds(result.value, exactly("sqrt(5)")));
  CHECK(disc.constraints[0].function(result.point.value()).hi() <= 0);
  CHECK(result.value.contains(disc.formulas[0](result.point.value())));
}

TEST_CASE("an equality holds exactly, unless a tolerance is given") {
  const Problem root = stated({"x", "x in [0, 2]", "x^2 = 2"});
  CHECK(holds(check_minimum(root, "sqrt(2)", 100).point.value()[0], exactly("sqrt(2)")));
  check_minimum(root, "sqrt(1.875)", 100, {.eq_tol = 0.125});
  check_minimum(stated({"x", "x in [0, 2]", "1e20*x^2 = 2e20"}), "sqrt(2)", 100, {.eq_tol = 1e-200});
  check_minimum(stated({"x + y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 = 1"}), "-sqrt(2)", 200);
  check_minimum(stated({"y", "x in [0.1, 0.1]", "y in [0, 1]", "y^2 = x"}), "sqrt(0.1)", 100);
  check_minimum(stated({"(x - 1.1)^2 + (y - 0.7)^2", "x in [0, 3]", "y in [0, 3]", "x*y = 0"}), "0.49", 200);
}

TEST_CASE("no feasible point is claimed where there is none") {
  const auto status_of = [](const std::string& constraint) {
    const Optimum result = minimize(stated({"x", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 <= 1", constraint}));
    CHECK_FALSE(result.point);
    CHECK(result.value.is_empty() == (result.status == Status::infeasible));
    return result.status;
  };
  CHECK(status_of("x + y >= 1.4143") == Status::infeasible);
  CHECK(status_of("x > 1") == Status::infeasible);
  CHECK(status_of("log(x - 1.5) <= 7") == Status::infeasible);
  CHECK(status_of("floor(x + y) = 0.5") == Status::infeasible);
  // Infeasible by less than rounding.
  CHECK(status_of("0.6*x + 0.8*y >= 1 + 1e-30") == Status::stalled);
}

TEST_CASE("an infimum need not be reached") {
  const Problem open = stated({"x + y", "x in [-1, 1]", "y in [-1, 1]", "x > 0", "y > x^2"});
  CHECK(check_minimum(open, "0", 500).point.value()[0].lo() > 0);
  check_minimum(stated({"x + (y - 0.3)^2", "x in [-1, 1]", "y in [-1, 1]", "log(x) <= 5"}), "0", 2000);
}

TEST_CASE("a minimiser on a constraint is not lost to the tests for stationary points") {
  check_minimum(stated({"x + y^2", "x in [-1, 1]", "y in [-1, 1]", "x >= 0.25"}), "0.25", 100);
  check_minimum(stated({"x*y + x", "x in [-1, 1]", "y in [0, 1]", "sqrt(x - 0.25) <= 9"}), "0.25", 500);
  check_minimum(stated({"x*y + x", "x in [-1, 1]", "y in [0, 1]", "floor(4*x) >= 1"}), "0.25", 500);
  check_minimum(stated({"(x - 2)^2 + y^2", "x in [0, 5]", "y in [0, 5]", "(1 - x)^3 >= y"}), "1", 500);
}

TEST_CASE("the linear relaxation solves a linear program at once") {
  check_minimum(over(3, "[0, inf]", {"-x1 - 2*x2 - x3", "x1 + x2 + x3 <= 4", "x1 + 3*x2 <= 6", "x3 - x1 <= 1"}),
                "-29/5", 4);
}

TEST_CASE("derivatives save boxes") {
  // Newton steps, concavity and propagation in turn. Subdivision alone takes millions of boxes on each.
  check_minimum(over(10, "[-100, 100]", {sum_of("(x# - 1)^2", 10) + " - " + sum_of("x#*x@", 9, " - ")}), "-210", 200);
  check_minimum(over(9, "[-10, 10]", {"x1*x5*x9 + x2*x6*x7 + x3*x4*x8 - x3*x5*x7 - x2*x4*x9 - x1*x6*x8"}), "-4000",
                500);
  check_minimum(over(20, "[-30, 30]", {sum_of("100*(x@ - x#^2)^2 + (x# - 1)^2", 19)}), "0", 2000);
}

TEST_CASE("boxes do not cluster about a minimiser on a curved constraint") {
  check_minimum(over(10, "[-2, 2]", {sum_of("#*x#", 10), sum_of("x#^2", 10) + " <= 1"}), "-sqrt(385)", 50);
  check_minimum(over(12, "[-inf, inf]", {sum_of("(x# - #)^2", 12), sum_of("x#", 12) + " = 6"}), "432", 50);
  check_minimum(over(4, "[0, 1]", {"-x1*x2*x3*x4", sum_of("x#^2", 4) + " = 1"}), "-1/16", 2000,
                {.rel = 1e-10, .abs = 0});
}

TEST_CASE("a convex problem whose Lagrangian separates is solved through it") {
  check_minimum(over(12, "[0, 1]", {sum_of("x#*log(x#)", 12), sum_of("x#", 12) + " = 1"}), "-log(12)", 2000);
}

TEST_CASE("constraints bound the sums within a formula") {
  const std::string s = "(a + b + c)/2";
  const Problem triangle =
      stated({"sqrt(" + s + "*(" + s + " - a)*(" + s + " - b)*(" + s + " - c))", "a in [1, 9]", "b in [1, 9]",
              "c in [1, 9]", "a + b >= c + 1e-4", "a + c >= b + 1e-4", "b + c >= a + 1e-4"});
  check_minimum(triangle, "(2 - 1e-4)/4*sqrt(1e-4*(4 - 1e-4))", 20'000);
}

TEST_CASE("a starting point is a hint only") {
  const Problem wells =
      stated({"-1/(1 + (x - 700)^2) - 2/(1 + (x + 300)^4) + 1/(1 + (x - 700)^2 + (x + 300)^2)", "x in [-1000, 1000]"});
  CHECK(minimize(wells, {.max_boxes = 0}, std::vector{-299.5}).value.hi() < -1.99);
  CHECK(minimize(wells, {.max_boxes = 0}).value.hi() > -0.1);
  for (const double start : {700.0, 1e9}) {
    const Optimum result = minimize(wells, {}, std::vector{start});
    CHECK(result.status == Status::converged);
    CHECK(result.value.hi() < -1.99);
  }
  CHECK_THROWS_AS(minimize(wells, {}, std::vector{1.0, 2.0}), Error);
  CHECK_THROWS_AS(minimize(wells, {}, std::vector{std::nan("")}), Error);
}
