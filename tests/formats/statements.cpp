#include <limits>

#include "expression/graph.hpp"
#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

constexpr double inf = std::numeric_limits<double>::infinity();

Bounds declared(const std::string& statement) {
  const Problem problem = read_statements({statement});
  REQUIRE(problem.variables.size() == 1);
  CHECK(problem.constraints.empty());
  return problem.variables[0].bounds;
}

std::string names_of(const Problem& problem) {
  std::string names;
  for (const Variable& variable : problem.variables) names += variable.name + " ";
  return names;
}

}  // namespace

TEST_CASE("a range can be written in many ways") {
  for (const std::string statement :
       {"x in [3, 5]", "x=[3,5]", "x ∈ [3., 5E0]", "x IN 4 +- 1", "x in 4+-1", "x = 4 ± 25%", "x in 2*2 +/- (3 +- 2)",
        "3 <= x <= 5", "5 ≥ x ≥ 3", "x in [0.1*30, sqrt(25)]"}) {
    CAPTURE(statement);
    CHECK(declared(statement).outer() == Interval(3, 5));
    CHECK(declared(statement).inner() == Interval(3, 5));
  }
  CHECK(declared("x in -4 +- 25%").outer() == Interval(-5, -3));
  CHECK(declared("x in 0.1 +- 0.1").lower() == 0);
  CHECK(declared("x in [-∞, +inf]").outer().is_entire());
  CHECK(declared("0 <= x < inf").outer() == Interval(0, inf));
  CHECK(read_bounds("[-pi, 4/5]").lower() == -Interval::pi());
}

TEST_CASE("ends that are not doubles are enclosed") {
  const Bounds bounds = declared("x in [0.1, 0.3]");
  CHECK(bounds.lower() == Interval::parse("0.1"));
  CHECK(bounds.upper() == Interval::parse("0.3"));
  for (const char* narrow : {"x in [0.1, 0.1]", "x in [0.1, 1/10]", "x in [0.1, 0.10000000000000000000001]",
                             "x in [1e-400, 1e-399]", "x in [3.14159265358979323846, pi]"}) {
    CHECK(declared(narrow).inner().is_empty());
  }
  for (const char* reversed : {"x in [0.10000000000000000000001, 0.1]", "x in [1e-399, 1e-400]", "1 < x <= 1",
                               "0.1 < x < 1/10", "x in [pi, 3.14159265358979323846]"}) {
    check_says(refusal([&] { declared(reversed); }), "'x' is empty");
  }
}

TEST_CASE("an open end is in the outer range but not in the inner") {
  const Bounds bounds = declared("1 < x <= 2");
  CHECK(bounds.outer() == Interval(1, 2));
  CHECK(bounds.inner() == Interval(1 + 0x1p-52, 2));
  CHECK(declared("2 > x >= 1").inner() == Interval(1, 2 - 0x1p-52));
}

TEST_CASE("statements come in any order, and a second range of a variable is a constraint") {
  const Problem problem =
      read_statements({"x*y", "1 <= x <= 2", "y in [0, 9]", "x in [0, 5]", "x <= y <= 4", "x + y > 2", "y"});
  CHECK(names_of(problem) == "y x ");
  CHECK(problem.formulas.size() == 2);
  CHECK(is_feasible(problem, {4, 2}));
  for (const Box& point : {Box{4, 3}, Box{4, 0}, Box{5, 2}, Box{1.5, 2}, Box{1, 1}})
    CHECK(!is_feasible(problem, point));
  CHECK(read_statements({"x = y +- 1", "x = [0, 1]", "y = [0, 1]"}).constraints.at(0).relation == Relation::equal);
}

TEST_CASE("undeclared names can be variables, in the order of their first use") {
  const Problem problem = read_statements({"b + p*e = sin(pi*a)", "z in [0, 1]", "y' = [1, 2]"},
                                          {{"p", Interval(0, 1)}}, Undeclared::unbounded);
  CHECK(names_of(problem) == "z b e a y' ");
  CHECK(problem.variables[1].bounds.outer().is_entire());
  CHECK(problem.constraints.at(0).function.arity() == 5);
  CHECK(names_of(read_statements({"e^x = e"}, {}, Undeclared::unbounded)) == "x ");
}

TEST_CASE("a named parameter is one value, and each bare interval another") {
  const Parameter c = read_parameter("c in 1 +- 50%");
  CHECK(c.name == "c");
  CHECK(c.bounds.outer() == Interval(0.5, 1.5));
  CHECK(read_parameter("k = 0.1").bounds.lower() == Interval::parse("0.1"));
  const Function f = Function::parse("c - c + [0, 1] - [0, 1] + [2, 2]", {}, {c});
  CHECK(detail::graph_of(f).parameters.size() == 3);
}

TEST_CASE("bad statements are refused by name") {
  const auto check = [](const std::vector<std::string>& statements, std::string_view words) {
    check_says(refusal([&] { read_statements(statements, {{"c", Interval(0, 1)}}); }), words);
  };
  check({"speed in [0, -1]"}, "'speed' is empty");
  check({"speed in [0, 1]", "speed = [2, 3]"}, "'speed' is declared twice");
  check({"c in [0, 1]"}, "'c' is declared twice");
  check({"x + depth", "x in [0, 1]"}, "'depth'");
  check({"x in [0,5, 1,5]"}, "comma");
  check({"x in [0,5; 1,5]"}, "comma");
  check({"x in [nan, 1]"}, "'nan'");
  check({"x in [inf, inf]"}, "infinity");
  check({"x in (0, 1)"}, "[lo, hi]");
  check({"x in [0, 1)"}, "']'");
  check({"x in [0, 1/0]"}, "has a value");
  check({"x in [0, e]", "e in [1, 2]"}, "constant");
  check({"x in [0, c]"}, "constant");
  check({"x in [0, 1], y in [0, 1]"}, "one statement");
  check_says(refusal([] { read_parameter("[0, 1]"); }), "a name and its range");
  check_says(refusal([] { read_constant("log(-1)"); }), "has a value");
}
