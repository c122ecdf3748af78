// What the options of a search mean.
#include <doctest/doctest.h>

#include <cmath>

#include "pincer/linsolve.hpp"
#include "pincer/minimize.hpp"
#include "pincer/read.hpp"
#include "pincer/sets.hpp"
#include "pincer/solve.hpp"

using namespace pincer;

TEST_CASE("a double tolerance on equalities means that double, and an exact one its decimal") {
  const Problem problem = read_statements({"x", "x in [0.1000000000000000001, 1]", "x = 0"});
  CHECK(minimize(problem, {.eq_tol = 0.1}).status == Status::converged);
  CHECK(minimize(problem, {.exact_eq_tol = Function::parse("0.1", {})}).status == Status::infeasible);
  for (const char* bad : {"-0.1", "1e-400", "1/0", "[1, 2]"})
    CHECK_THROWS_AS(minimize(problem, {.exact_eq_tol = Function::parse(bad, {})}), Error);
  CHECK_THROWS_AS(minimize(problem, {.exact_eq_tol = Function::parse("x", {"x"})}), Error);
  CHECK_THROWS_AS(
      linsolve(read_statements({"x = 1"}, {}, Undeclared::unbounded), {.exact_eq_tol = Function::parse("0.1", {})}),
      Error);
}

TEST_CASE("abs follows a small scale unless it is given") {
  CHECK(std::abs(SearchOptions{}.abs - 1e-9) < 1e-22);
  const Problem problem = read_statements({"1e-12*(x^2 - 3*x + 1)", "x in [-4, 4]"});
  const Optimum scaled = minimize(problem);
  CHECK(scaled.status == Status::converged);
  CHECK(scaled.value.intersects(Interval::parse("-1.25e-12")));
  CHECK(scaled.value.width() <= 1.25e-18);
  CHECK(minimize(problem, {.abs = 1e-9}).boxes == 0);
  CHECK(minimize(problem, {.max_boxes = 0}).status == Status::converged);
}

TEST_CASE("options in braces keep the relative tolerance of a volume") {
  const Problem disc = read_statements({"x^2 + y^2 <= 1", "x in [-2, 2]", "y in [-2, 2]"});
  const Interval usual = pave(disc).volume, fine = pave(disc, {.rel = 1e-6}).volume;
  CHECK(fine.width() < usual.width());
  CHECK(pave(disc, {.threads = 1}).volume == usual);
  CHECK(pave(disc, SearchOptions{.threads = 1}).volume == fine);

  const Problem map = read_statements({"x + y", "x*y", "x in [0, 1]", "y in [0, 1]"});
  const Paving whole = image(map);
  CHECK(image(map, {.threads = 1}).boxes == whole.boxes);
  CHECK(image(map.formulas, {{0, 1}, {0, 1}}, {.threads = 1}).boxes == whole.boxes);
  const SearchOptions object{.max_boxes = 2 * whole.boxes};
  CHECK(image(map, object).status == Status::limit);
  CHECK(image(map.formulas, {{0, 1}, {0, 1}}, object).status == Status::limit);
}

TEST_CASE("equations are injective only on a box with at most one root") {
  const Equations equations(std::vector{Function::parse("x^2 - 2", {"x"})});
  CHECK(equations.is_injective({{1, 2}}));
  CHECK_FALSE(equations.is_injective({{-2, 2}}));
}
