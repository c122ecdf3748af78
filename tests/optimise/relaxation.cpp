#include "optimise/relaxation.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/random.hpp"
#include "support/real.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

// A program is built around its optimum: rows that are tight at a chosen point, and a cost that is a positive
// combination of them. Small integers times powers of two keep all of that exact.
TEST_CASE("the bound of a linear program is safe and sharp, and narrowing keeps the optimum") {
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    Random random(trial);
    const std::size_t n = 1 + random.below(12);
    std::vector<std::uint32_t> variables(n);
    std::iota(variables.begin(), variables.end(), 0);
    const auto form_of = [&](const std::vector<double>& coefficients) {
      return Form{Interval::entire(), Regularity::smooth, 0, 0, variables, coefficients};
    };
    std::vector<double> optimum(n), cost(n);
    for (double& x : optimum) x = (random.below(17) - 8) / 8.0;
    const auto at_optimum = [&](const std::vector<double>& row) {
      return std::inner_product(row.begin(), row.end(), optimum.begin(), 0.0);
    };

    std::vector<Interval> symbols(n, Interval(-1, 1));
    optimise::Relaxation relaxation;
    relaxation.reset(symbols);
    for (int rows = 1 + random.below(16); rows > 0; --rows) {
      std::vector<double> row(n);
      for (double& entry : row) entry = random.below(3) == 0 ? 0 : random.below(19) - 9;
      const int weight = random.below(4);
      for (std::size_t j = 0; j < n; ++j) cost[j] += weight * row[j];
      const double scale = std::ldexp(1, random.below(81) - 40);
      for (double& entry : row) entry *= scale;
      const double lo = at_optimum(row) - (weight == 0 ? scale * random.below(3) : 0);
      relaxation.require(form_of(row), {lo, random.below(4) == 0 ? at_optimum(row) : HUGE_VAL});
    }
    const double least = at_optimum(cost);
    const bool is_cut_off = trial % 4 == 0 && std::any_of(cost.begin(), cost.end(), [](double c) { return c != 0; });
    if (is_cut_off) relaxation.require(form_of(cost), {-HUGE_VAL, least - 1e-5});

    const double bound = relaxation.minimise(form_of(cost), least);
    if (is_cut_off) {
      CHECK(bound == HUGE_VAL);
      continue;
    }
    CHECK(bound <= least);
    CHECK(bound >= least - 1e-6);
    REQUIRE(relaxation.tighten(std::vector<bool>(n, true)));
    for (std::size_t j = 0; j < n; ++j) CHECK(symbols[j].contains(optimum[j]));
  }
}
