// The contractors that use derivatives: the quadratic bound and the optimality tests.
#include <doctest/doctest.h>

#include <cmath>

#include "pincer/contractor.hpp"
#include "pincer/read.hpp"

using namespace pincer;

namespace {

Subproblem contracted_by(const Contractor& contractor, const std::vector<std::string>& statements, Box box) {
  Subproblem subproblem{std::move(box)};
  contractor.on(read_statements(statements)).contract({&subproblem, 1});
  return subproblem;
}

Subproblem after_optimality(const std::string& objective, Box box, std::vector<std::string> constraints = {}) {
  constraints.insert(constraints.end(), {objective, "x in [-2, 2]", "y in [0.1, 3]"});
  return contracted_by(Contractor::optimality(), constraints, std::move(box));
}

}  // namespace

TEST_CASE("the error of the quadratic bound falls with the cube of the width") {
  const Contractor bound =
      Contractor::sequence({Contractor::affine(), Contractor::relaxation(), Contractor::quadratic()});
  // Both have the least value 1, at the origin.
  for (const std::vector<std::string>& statements :
       std::vector<std::vector<std::string>>{{"exp(x + y) - x - y + x^2 - sin(x)*y/2", "x in [-1, 1]", "y in [-1, 1]"},
                                             {"1 + y - x", "exp(x) - 1 <= y", "x in [-1, 1]", "y in [-1, 1]"}}) {
    CAPTURE(statements[0]);
    double before = HUGE_VAL;
    for (int halvings = 4; halvings < 12; ++halvings) {
      const double w = std::ldexp(1, -halvings);
      const double error = 1 - contracted_by(bound, statements, {{-w, 0.75 * w}, {-0.875 * w, w}}).lower;
      CHECK(error >= 0);
      CHECK(error < 8 * w * w * w);
      CHECK(error < before / 6);
      before = error;
    }
  }
}

TEST_CASE("the monotonicity test moves to a bound, and discards a box that has none") {
  const Subproblem corner = after_optimality("exp(y) - x^3 - x", {{1, 2}, {0, 1}});
  CHECK(!corner.is_discarded());
  CHECK(corner.box == Box{2, Interval::parse("0.1")});
  CHECK(after_optimality("exp(y) - x^3 - x", {{1, 1.5}, {0, 1}}).is_discarded());
  // The constraint keeps x from rising.
  const Subproblem held = after_optimality("exp(y) - x^3 - x", {{1, 1.5}, {0, 1}}, {"x^2 <= 2"});
  CHECK(!held.is_discarded());
  CHECK(held.box == Box{{1, 1.5}, Interval::parse("0.1")});
}

TEST_CASE("the concavity test drops a maximum, and keeps the bounds") {
  CHECK(after_optimality("(y - 1)^2 - x^2", {{-1, 1}, {0.5, 2}}).is_discarded());
  CHECK(after_optimality("(y - 1)^2 - x^2", {{-1, 2}, {0.5, 2}}).box[0] == Interval(2));
  CHECK(after_optimality("(y - 1)^2 - x^2", {{-2, 2}, {0.5, 2}}).box[0] == Interval(-2, 2));
}

TEST_CASE("a Newton step on the gradient finds the minimiser of a coupled quadratic") {
  const Subproblem result = after_optimality("(x + y - 1.5)^2 + (x - y + 0.5)^2/64", {{0, 1.5}, {0.5, 2}});
  CHECK(!result.is_discarded());
  CHECK((result.box[0].contains(0.5) && result.box[1].contains(1)));
  CHECK(result.box[0].width() + result.box[1].width() < 1e-10);
}
