#include <doctest/doctest.h>

#include <cmath>

#include "pincer/contractor.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// The least of x + y is 3/5, at (2/5, 1/5), with the multipliers 2/5 and 1/5.
const std::vector<double> unit_cost{1, 1};
const std::vector<LinearConstraint> two_rows{{{2, 1}, {1, HUGE_VAL}}, {{1, 3}, {1, HUGE_VAL}}};
const Box square{{0, 3}, {-1, 2}};

}  // namespace

TEST_CASE("a linear program is bounded at its exact optimum") {
  for (const std::vector<double>& multipliers : {std::vector<double>{}, {0.4, 0.2}}) {
    const Subproblem result = bound_linear_program(unit_cost, two_rows, square, HUGE_VAL, multipliers);
    CHECK(result.lower <= Real(3) / 5);
    CHECK(result.lower > 0.6 - 1e-13);
    CHECK(result.box == square);
    CHECK(bound_linear_program(unit_cost, two_rows, square, 0.59, multipliers).is_discarded());
  }
  const std::vector<double> guess = bound_linear_program(unit_cost, two_rows, square).guess;
  REQUIRE(guess.size() == 2);
  CHECK(std::abs(guess[0] - 0.4) + std::abs(guess[1] - 0.2) < 1e-9);

  const Subproblem cut = bound_linear_program(unit_cost, {}, square, 0);
  CHECK((cut.box[0].contains({0, 1}) && cut.box[0].hi() < 1 + 1e-13));
  CHECK((cut.box[1].contains({-1, 0}) && cut.box[1].hi() < 1e-13));
  CHECK(bound_linear_program(unit_cost, two_rows, {{0, 0.3}, {0, 0.3}}).is_discarded());
  CHECK(bound_linear_program(unit_cost, std::vector<LinearConstraint>{{{1, 0}, Interval::empty()}}, square)
            .is_discarded());
}

TEST_CASE("any multipliers give a safe bound, on boxes and rows of any scale") {
  Random random(91);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    CAPTURE(trial);
    const int scale = trial % 3 == 0 ? random.below(2000) - 1060 : 0;
    Box box = random.moderate_box(1 + random.below(5));
    for (Interval& side : box) side *= std::ldexp(1, scale);
    std::vector<double> point;
    for (const Interval side : box)
      point.push_back(random.below(2) == 0 ? side.lo() : random.uniform(side.lo(), side.hi()));
    const auto draw_row = [&] {
      LinearConstraint row;
      Real value;
      for (const double x : point) value += Real(row.coefficients.emplace_back(random.moderate())) * x;
      row.range = {value.down(), random.below(2) == 0 ? value.up() : HUGE_VAL};
      return std::pair(row, value);
    };
    std::vector<LinearConstraint> rows;
    std::vector<double> multipliers;
    for (int count = random.below(7); count > 0; --count) {
      rows.push_back(draw_row().first);
      if (trial % 2 == 0) multipliers.push_back(random.below(4) == 0 ? random.extreme() : random.moderate());
    }
    const auto [cost, value] = draw_row();
    const Subproblem result = bound_linear_program(cost.coefficients, rows, box, value.up(), multipliers);
    CHECK(result.lower <= value);
    for (std::size_t j = 0; j < box.size(); ++j) CHECK(result.box[j].contains(point[j]));
  }
}

TEST_CASE("a malformed linear program is refused") {
  CHECK_THROWS_AS(bound_linear_program(std::vector{1.0}, two_rows, square), Error);
  CHECK_THROWS_AS(bound_linear_program(std::vector{1.0, HUGE_VAL}, two_rows, square), Error);
  CHECK_THROWS_AS(bound_linear_program(unit_cost, two_rows, {{0, HUGE_VAL}, {0, 1}}), Error);
  CHECK_THROWS_AS(bound_linear_program(unit_cost, two_rows, square, std::nan("")), Error);
  CHECK_THROWS_AS(bound_linear_program(unit_cost, two_rows, square, 1, std::vector{1.0}), Error);
  CHECK_THROWS_AS(bound_linear_program(unit_cost, std::vector<LinearConstraint>{{{1}, {0, 1}}}, square), Error);
}
