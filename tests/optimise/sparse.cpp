// Problems that are too large for dense algebra, and the lifted relaxation on its own.
#include <doctest/doctest.h>

#include "model/convexity.hpp"
#include "optimise/problems.hpp"
#include "pincer/solve.hpp"
#include "rounding/environment.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

TEST_CASE("a form that is proved convex is nowhere below its squares") {
  Random random(1905);
  int proved = 0;
  const int trials = iterations(300);
  for (int trial = 0; trial < trials; ++trial) {
    // A sum of squares of any rank, whose diagonal is lowered by anything from nothing to much.
    const std::uint32_t n = 2 + random.below(5);
    std::vector<double> matrix(std::size_t{n} * n), row(n);
    for (int rank = 1 + random.below(7); rank > 0; --rank) {
      for (double& entry : row) entry = random.uniform(-2, 2);
      for (std::size_t k = 0; k < matrix.size(); ++k) matrix[k] += row[k / n] * row[k % n];
    }
    const double lowered = trial % 2 == 0 ? 0 : std::pow(10, -random.below(16));
    std::vector<detail::QuadraticEntry> entries;
    for (std::uint32_t i = 0; i < n; ++i) {
      for (std::uint32_t j = i; j < n; ++j)
        entries.push_back({i, j, i * n + j, i == j ? matrix[i * n + j] - lowered : 2 * matrix[i * n + j]});
    }
    for (const detail::SumOfSquares& block : detail::guarded([&] { return detail::convex_blocks(entries); })) {
      proved += trial % 2 == 0 ? 1 : 0;
      for (int draw = 0; draw < 10; ++draw) {
        for (double& entry : row) entry = random.uniform(-1, 1);
        Real excess = 0;
        for (const detail::QuadraticEntry& entry : block.entries)
          excess = excess + Real(entry.weight.hi()) * row[entry.first] * row[entry.second];
        for (const auto& factor : block.factors) {
          Real sum = 0;
          for (const auto& [variable, weight] : factor) sum = sum + Real(weight) * row[variable];
          excess = excess - sum * sum;
        }
        CHECK(excess.down() >= 0);
        CHECK(excess.down() < 1e-4);
      }
    }
  }
  CHECK(proved > 0.45 * trials);
}

TEST_CASE("a long convex chain closes with hardly any branching") {
  const std::string chain = sum_of("(x# - x@ - 1)^2", 199);
  check_minimum(over(200, "[-50, 50]", {chain, "x1 <= 10", "x200 >= -10"}), "179^2/199", 60, {.rel = 1e-4});
}

TEST_CASE("a large system has its one root proved, and a second root is never hidden") {
  const int n = 2500;
  const auto residuals = [](double coupling) {
    std::vector<Function> functions;
    functions.reserve(n);
    for (int i = 0; i < n; ++i) {
      functions.push_back(
          Function::trace(n, [=](const auto& x) { return sqr(x[i]) - 2 + coupling * (x[(i + 1) % n] - x[i]); }));
    }
    return functions;
  };
  const auto roots_in = [&](Interval first) {
    Problem problem{{}, residuals(0.25)};
    for (int i = 0; i < n; ++i) problem.variables.push_back({"x" + std::to_string(i), i == 0 ? first : Interval(1, 2)});
    return solve(problem, {.threads = 1});
  };
  const Solutions one = roots_in({1, 2});
  REQUIRE(one.solutions.size() == 1);
  CHECK(one.solutions[0].proof == Proof::unique);
  for (const Interval side : one.solutions[0].box) CHECK((holds(side, exactly("sqrt(2)")) && side.width() < 1e-13));
  const Solutions two = roots_in({-2, 2});
  REQUIRE(two.solutions.size() == 2);
  for (const Solution& solution : two.solutions) CHECK(solution.proof == Proof::unique);
}
