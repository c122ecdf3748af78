#include "contract/polytope.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "support/random.hpp"
#include "support/real.hpp"
#include "tuning/tuning.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

// Σ coefficients[j]·symbol j. It refers to the coefficients.
Form form_of(const std::vector<double>& coefficients) {
  static constexpr std::array<std::uint32_t, 12> symbols{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  return {Interval::entire(), Regularity::smooth, 0, 0, std::span(symbols).first(coefficients.size()), coefficients};
}

void reset_to_cube(Polytope& polytope, std::size_t n) { polytope.reset(Box(n, {-1, 1}), tuning::relaxation_entries); }

bool take_hull(Polytope& polytope) {
  return polytope.tighten(std::vector<bool>(polytope.symbols().size(), true), tuning::polytope_hull_gain);
}

}  // namespace

// A program is built around its optimum: rows that are tight at a chosen point, and a cost that is a positive
// combination of them. Small integers times powers of two keep all of that exact.
TEST_CASE("the bound of a linear program is safe and sharp, and narrowing keeps the optimum") {
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    Random random(trial);
    const std::size_t n = 1 + random.below(12);
    std::vector<double> optimum(n), cost(n);
    for (double& x : optimum) x = (random.below(17) - 8) / 8.0;
    const auto at_optimum = [&](const std::vector<double>& row) {
      return std::inner_product(row.begin(), row.end(), optimum.begin(), 0.0);
    };

    Polytope polytope;
    reset_to_cube(polytope, n);
    for (int rows = 1 + random.below(16); rows > 0; --rows) {
      std::vector<double> row(n);
      for (double& entry : row) entry = random.below(3) == 0 ? 0 : random.below(19) - 9;
      const int weight = random.below(4);
      for (std::size_t j = 0; j < n; ++j) cost[j] += weight * row[j];
      const double scale = std::ldexp(1, random.below(81) - 40);
      for (double& entry : row) entry *= scale;
      const double lo = at_optimum(row) - (weight == 0 ? scale * random.below(3) : 0);
      polytope.require(form_of(row), {lo, random.below(4) == 0 ? at_optimum(row) : HUGE_VAL});
    }
    const double least = at_optimum(cost);
    const bool is_cut_off = trial % 4 == 0 && std::any_of(cost.begin(), cost.end(), [](double c) { return c != 0; });
    if (is_cut_off) polytope.require(form_of(cost), {-HUGE_VAL, least - 1e-5});

    const double bound = polytope.minimise(form_of(cost), least);
    if (is_cut_off) {
      CHECK(bound == HUGE_VAL);
      continue;
    }
    CHECK(bound <= least);
    CHECK(bound >= least - 1e-6);
    REQUIRE(polytope.tighten(std::vector<bool>(n, true), tuning::bound_tightening_gain));
    for (std::size_t j = 0; j < n; ++j) CHECK(polytope.symbols()[j].contains(optimum[j]));
  }
}

TEST_CASE("a polytope keeps its points, also on thin rows of any scale") {
  Random random(64);
  Polytope polytope;
  for (int round = 0; round < iterations(1000); ++round) {
    const std::size_t n = 1 + random.below(6);
    const std::vector<double> point = random.inside(Box(n, {-1, 1}));
    reset_to_cube(polytope, n);
    for (int rows = 1 + random.below(8); rows > 0; --rows) {
      std::vector<double> row(n);
      Real value;
      for (std::size_t j = 0; j < n; ++j) {
        row[j] = round % 3 == 0 ? random.extreme() / 16 : random.moderate();
        value += Real(row[j]) * point[j];
      }
      const Interval exact(value.down(), value.up());
      // Sums of numbers of very different sizes are rounded in the oracle too.
      polytope.require(form_of(row), round % 3 == 0 ? exact * Interval(1 - 1e-16, 1 + 3e-16) : exact);
    }
    REQUIRE(take_hull(polytope));
    for (std::size_t j = 0; j < n; ++j) CHECK(polytope.symbols()[j].contains(point[j]));
  }
}

TEST_CASE("a polytope finds its hull, or that it is empty") {
  Polytope polytope;
  reset_to_cube(polytope, 2);
  polytope.require(form_of({1.0, 1.0}), {0, 0.5});
  polytope.require(form_of({1.0, -1.0}), {0, 0.25});
  REQUIRE(take_hull(polytope));
  CHECK(Interval(-1e-13, 0.375 + 1e-13).contains(polytope.symbols()[0]));
  CHECK(Interval(-0.125 - 1e-13, 0.25 + 1e-13).contains(polytope.symbols()[1]));
  polytope.require(form_of({1.0, 0.0}), {0.38, 1});
  CHECK(!take_hull(polytope));
}
