// Conditions against a direct evaluation in three-valued logic, at points where every comparison is exact.
#include <cmath>
#include <optional>
#include <random>

#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

using Truth = std::optional<bool>;

struct Formula {
  std::string infix, prefix;
  Truth truth;
};

Truth where(bool has_value, bool value) { return has_value ? Truth(value) : std::nullopt; }

// One for each kind of domain. x and y are multiples of 1/2 from -2 to 2.
std::vector<Formula> comparisons(double x, double y) {
  return {
      {"x < y", "(< x y)", x < y},
      {"y >= 0", "(>= y 0)", y >= 0},
      {"sqrt(x) >= 1", "(>= (sqrt x) 1)", where(x >= 0, x >= 1)},
      {"log(y) <= 0", "(<= (log y) 0)", where(y > 0, y <= 1)},
      {"log1p(x) > 0", "(> (log1p x) 0)", where(x > -1, x > 0)},
      {"asin(y) < 0", "(< (asin y) 0)", where(std::abs(y) <= 1, y < 0)},
      {"atanh(x) != 0", "(!= (atanh x) 0)", where(std::abs(x) < 1, x != 0)},
      {"acosh(x + y) > 1", "(> (acosh (+ x y)) 1)", where(x + y >= 1, x + y >= 2)},
      {"x/y = 1", "(== (/ x y) 1)", where(y != 0, x == y)},
      {"y^-3 > 0", "(> (pow y -3) 0)", where(y != 0, y > 0)},
      {"x^0.5 < 1.1", "(< (pow x 0.5) 1.1)", where(x >= 0, x <= 1)},
      {"y^-0.5 < 1.1", "(< (pow y -0.5) 1.1)", where(y > 0, y >= 1)},
      {"atan2(y, x) < -0.1", "(< (atan2 y x) -0.1)", where(x != 0 || y != 0, y < 0)},
      {"tan(x) > 1", "(> (tan x) 1)", std::tan(x) > 1},
      {"sqrt(log(x) + y*y) > -1", "(> (sqrt (+ (log x) (* y y))) -1)", where(x > 0 && std::log(x) + y * y >= 0, true)},
      {"log(-1) < x", "(< (log -1) x)", std::nullopt},
      {"0 < y < 1/x^2", "(< 0 y (/ 1 (* x x)))", y <= 0 ? Truth(false) : where(x != 0, y * x * x < 1)},
  };
}

// `order` only swaps operands, so that the same `shape` gives the same condition in another order.
Formula random_condition(std::mt19937& shape, std::mt19937& order, const std::vector<Formula>& leaves, int depth) {
  const auto kind = depth == 0 ? 0 : shape() % 7;
  if (kind == 0) return leaves[shape() % leaves.size()];
  Formula a = random_condition(shape, order, leaves, depth - 1);
  if (kind == 1)
    return {"not(" + a.infix + ")", "(not " + a.prefix + ")", where(a.truth.has_value(), a.truth == false)};
  Formula b = random_condition(shape, order, leaves, depth - 1);
  if (kind == 2) {
    const Formula c = random_condition(shape, order, leaves, depth - 1);
    return {"if(" + a.infix + ", if(" + b.infix + ", 1, 0), if(" + c.infix + ", 1, 0)) = 1",
            "(if " + a.prefix + " " + b.prefix + " " + c.prefix + ")",
            !a.truth          ? std::nullopt
            : a.truth == true ? b.truth
                              : c.truth};
  }
  if (order() % 2 == 0) std::swap(a, b);
  const bool decisive = kind % 2 == 0;
  const std::string word = decisive ? "or" : "and";
  return {"(" + a.infix + ") " + word + " (" + b.infix + ")", "(" + word + " " + a.prefix + " " + b.prefix + ")",
          a.truth == decisive || b.truth == decisive ? decisive : where(a.truth && b.truth, !decisive)};
}

void check_in_every_language(const Formula& condition, const Box& point) {
  CAPTURE(condition.infix);
  CAPTURE(point[0].lo());
  CAPTURE(point[1].lo());
  const std::string choice = "if(" + condition.infix + ", 1, 0)";
  const Problem problems[] = {
      read_statements({choice, condition.infix, "x in [-2, 2]", "y in [-2, 2]"}),
      from_file("variables x; y; minimize " + choice + "; constraints " + condition.infix + " end"),
      from_file("(FPCore (x y) :pre (not (not " + condition.prefix + ")) (if " + condition.prefix + " 1 0))")};
  for (const Problem& problem : problems) {
    CHECK(problem.formulas.at(0)(point) == (condition.truth ? Interval(*condition.truth ? 1 : 0) : Interval::empty()));
    CHECK(is_feasible(problem, point) == (condition.truth == true));
  }
}

}  // namespace

TEST_CASE("and, or, not and if follow three-valued logic in any order of their operands") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 1500; ++trial) {
    const double x = static_cast<double>(random() % 9) / 2 - 2, y = static_cast<double>(random() % 9) / 2 - 2;
    const std::mt19937 start(random());
    for (int swap = 0; swap < 2; ++swap) {
      std::mt19937 shape = start;
      check_in_every_language(random_condition(shape, random, comparisons(x, y), 1 + trial % 3), {x, y});
    }
  }
}

TEST_CASE("a power with a variable exponent has a value at a base of zero only if the exponent is positive") {
  const Function f = Function::parse("if(x^y > 5 or log(x + 1) < 1, 1, 0)", {"x", "y"});
  for (const Box& point : {Box{0, 1}, Box{0, 0}, Box{0, -1}, Box{-0.5, 2}, Box{2, 3}}) CHECK(f(point) == 1);
  CHECK(f(Box{2, -1}) == 0);
  CHECK(f(Box{-1, 2}).is_empty());
}

TEST_CASE("the domain of a long sum needs no recursion") {
  const Function f = Function::parse("if(sum(i = 1:50000, sqrt(x + i)) < 0 or log(-x) > 0, 1, 0)", {"x"});
  CHECK(f(Box{-2}) == 1);
}
