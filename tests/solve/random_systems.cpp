#include <doctest/doctest.h>

#include "solve/answers.hpp"
#include "support/defined.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// g(x) - g(root), if g has a value at the root.
std::optional<Function> planted(const Function& g, const std::vector<double>& root) {
  if (!is_surely_defined(g, root)) return std::nullopt;
  try {
    return Function::trace(root.size(), [&](const std::vector<Expression>& x) {
      return g(x) - g(std::vector<Expression>(root.begin(), root.end()));
    });
  } catch (const Error&) {
    return std::nullopt;  // An exponent has become a constant that cannot be told from an integer.
  }
}

}  // namespace

TEST_CASE("a planted root is never lost, whatever the functions and wherever the search stops") {
  Random random(61);
  int proved = 0;
  for (int round = 0; round < iterations(500); ++round) {
    CAPTURE(round);
    const std::size_t n = 1 + random.below(3);
    Box box = random.moderate_box(n);
    const std::vector<double> root = random.inside(box);
    if (round % 7 == 0) box[0] = Interval::entire();
    std::vector<Function> functions;
    while (functions.size() < n) {
      const Function g = random.function(n, 3 + random.below(8), static_cast<Random::Kind>(round % 3));
      if (const std::optional<Function> f = planted(g, root)) functions.push_back(*f);
    }
    const Solutions answer = solve(functions, box, {.max_boxes = round % 2 == 0 ? 5U : 100U, .threads = 1});
    const std::vector<Real> exact(root.begin(), root.end());
    REQUIRE(boxes_holding(answer, exact) >= 1);
    int claims = 0;
    for (const Solution& solution : answer.solutions)
      claims += solution.proof == Proof::unique && holds(solution.box, exact);
    CHECK(claims <= 1);
    proved += claims;
  }
  CHECK(proved > iterations(500) / 10);
}

TEST_CASE("a box that is said to hold a root of one equation has a zero or a change of sign") {
  Random random(62);
  int checked = 0;
  for (int round = 0; round < iterations(400); ++round) {
    CAPTURE(round);
    const Function g = random.function(1, 2 + random.below(6), Random::Kind::any);
    const double level = random.uniform(-2, 2);
    const std::vector functions{Function::trace(1, [&](const std::vector<Expression>& x) { return g(x) - level; })};
    for (const Solution& solution : solve(functions, {{-4, 5}}, {.max_boxes = 100, .threads = 1}).solutions) {
      if (solution.proof != Proof::unique) continue;
      const auto at = [&](double x) { return evaluate(functions[0], std::vector{x}); };
      CHECK(at(solution.box[0].lo()) * at(solution.box[0].hi()) <= 0);
      ++checked;
    }
  }
  CHECK(checked > iterations(400) / 5);
}

TEST_CASE("each root of a system of products is proved once") {
  Random random(63);
  for (int round = 0; round < iterations(30); ++round) {
    CAPTURE(round);
    // With u = x + a·y and v = y - a·x, the equations are mixtures of two cubics with known roots.
    const double a = random.uniform(-2, 2);
    std::vector<double> us, vs;
    for (int k = -1; k <= 1; ++k) {
      us.push_back(round % 2 == 0 ? k : k + random.uniform(-0.4, 0.4));
      vs.push_back(2 * k + random.uniform(-0.9, 0.9));
    }
    const auto functions = Function::trace_all(2, [&](const std::vector<Expression>& x) {
      Expression p = 1, q = 1;
      for (const double u : us) p *= x[0] + a * x[1] - u;
      for (const double v : vs) q *= x[1] - a * x[0] - v;
      return std::vector{p + q / 4, q - p / 8};
    });
    const Solutions answer = solve(functions, {{-8, 8}, {-8, 8}}, {.threads = 1});
    CHECK(answer.status == Status::complete);
    CHECK(proofs(answer) == "uuuuuuuuu");
    for (const Real u : us) {
      for (const Real v : vs)
        CHECK(boxes_holding(answer, {(u - a * v) / (1 + sqr(Real(a))), (v + a * u) / (1 + sqr(Real(a)))}) == 1);
    }
    for (const Solution& solution : answer.solutions) CHECK(solution.box[0].width() < 1e-12);
  }
}
