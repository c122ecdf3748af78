#include "prove/existence.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "expression/transform.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

std::optional<Box> prove(const std::vector<std::string>& formulas, const std::vector<double>& point,
                         const Box& bounds) {
  std::vector<Function> functions;
  functions.reserve(formulas.size());
  for (const std::string& formula : formulas) functions.push_back(Function::parse(formula, {"x", "y", "z"}));
  return detail::ExistenceProver(detail::merge(functions, 3)).prove(point, bounds);
}

const Box cube(3, {0, 1});

}  // namespace

TEST_CASE("one equation is solved for one variable, which brackets a zero within the bounds") {
  Random random(68);
  for (int round = 0; round < iterations(200); ++round) {
    const double x = round % 4 == 0 ? 0 : random.uniform(0, 0.7);
    const double y = random.uniform(0, 0.7);
    const Box box = prove({"x^2 + y^2 + z^2 - 1"}, {x, y, std::sqrt(1 - x * x - y * y) - 1e-7}, cube).value_or(Box{});
    REQUIRE(box.size() == 3);
    Real low, high;
    for (const Interval side : box) {
      CHECK(cube[0].contains(side));
      CHECK(side.width() < 1e-9);
      low += sqr(Real(side.lo()));
      high += sqr(Real(side.hi()));
    }
    CHECK((low <= 1 && high >= 1));
  }
}

TEST_CASE("dependent equations are proved only where they vanish exactly") {
  CHECK(prove({"x*y", "z^2 + y - 0.5", "x*z"}, {0, 0.2, 0.55}, cube));
  CHECK(!prove({"x + y - 0.7", "x + y - 0.7 - 1e-30"}, {0.3, 0.4, 0}, cube));
}

TEST_CASE("a solution just outside the bounds is not accepted") {
  CHECK(!prove({"x + y + z - 3 - 1e-18"}, {1, 1, 1}, cube));
  CHECK(prove({"x + y + z - 3"}, {1, 1, 1}, cube));
}

TEST_CASE("a root without a derivative is proved by a change of sign") {
  CHECK(prove({"(x - 0.1)^3", "y - 0.3"}, {0.1 + 1e-12, 0.3, 0.5}, cube));
  CHECK(!prove({"(x - 0.1)^2 + 1e-40", "y - 0.3"}, {0.1 + 1e-12, 0.3, 0.5}, cube));
}
