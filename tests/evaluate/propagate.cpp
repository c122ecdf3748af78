#include "evaluate/propagate.hpp"

#include <doctest/doctest.h>

#include "expression/transform.hpp"
#include "support/defined.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

TEST_CASE("propagation and shaving keep every point that meets the targets") {
  Random random(69);
  for (int round = 0; round < iterations(2000); ++round) {
    CAPTURE(round);
    Box box = random.moderate_box(3);
    const std::vector<double> point = random.inside(box);
    if (round % 5 == 0) box[0] = Interval::entire();
    std::vector<Function> functions;
    Box targets;
    for (int k = 0; k < 3; ++k) {
      const Function f = random.function(3, 1 + random.below(8), Random::Kind::any);
      const Interval value = f(Box(point.begin(), point.end()));
      if (!is_surely_defined(f, point)) continue;
      functions.push_back(f);
      targets.push_back(value);
    }
    const detail::Graph graph = detail::merge(functions, 3);
    detail::Propagator propagator(graph);
    REQUIRE(propagator.contract(box, targets));
    for (std::size_t j = 0; j < 3; ++j) REQUIRE(propagator.shave(box, j, 3));
    for (std::size_t j = 0; j < 3; ++j) CHECK(box[j].contains(point[j]));
  }
}

TEST_CASE("propagation narrows through shared variables, domains and branches") {
  const auto contracted = [](const std::vector<std::string>& formulas) {
    std::vector<Function> functions;
    functions.reserve(formulas.size());
    for (const std::string& formula : formulas) functions.push_back(Function::parse(formula, {"x", "y"}));
    const detail::Graph graph = detail::merge(functions, 2);
    Box box(2, {-10, 10});
    return detail::Propagator(graph).contract(box, Box(formulas.size())) ? box : Box{};
  };
  CHECK(contracted({"x*y - 6", "x + 1 - 3"}) == Box{2, 3});
  CHECK(contracted({"0*sqrt(x - 1)"}) == Box{{1, 10}, {-10, 10}});
  CHECK(contracted({"x^2 + y^2 + 1"}).empty());

  // The branch that is not taken has no value.
  const Function f = Function::trace(1, [](const auto& x) { return if_negative(x[0], x[0] + 2, sqrt(x[0]) + 1); });
  Box box{{-5, 5}};
  REQUIRE(detail::Propagator(detail::graph_of(f)).contract(box, Box(1)));
  CHECK(box == Box{-2});
}
