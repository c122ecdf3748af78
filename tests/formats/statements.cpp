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

TEST_CASE("a drawing's tolerance is a value and two deviations, wherever a range can be written") {
  const std::pair<std::string, Interval> cases[] = {{"24 +0.5 -0.25", {23.75, 24.5}},
                                                    {"24 -0.25 +0.5", {23.75, 24.5}},
                                                    {"24 +0.5/-0.25", {23.75, 24.5}},
                                                    {"24 +0.5 / −0.25", {23.75, 24.5}},
                                                    {"24 -0.25/-0.5", {23.5, 23.75}},
                                                    {"24 +0.5 +0.25", {24.25, 24.5}},
                                                    {"24 +0 -0.5", {23.5, 24}},
                                                    {"24 +0.5/0", {24, 24.5}},
                                                    {"24 0/-0.5", {23.5, 24}},
                                                    {"24 +0.5 0", {24, 24.5}},
                                                    {"-24 +50% -25%", {-30, -12}},
                                                    {"3/4 +0.5 -0.25", {0.5, 1.25}},
                                                    {"24 +1 +1", {25, 25}}};
  for (const auto& [written, range] : cases) {
    const std::string text = written;
    CAPTURE(text);
    CHECK(declared("x in " + text).outer() == range);
    CHECK(declared("x = " + text).inner() == range);
    CHECK(read_bounds(text).outer() == range);
    CHECK(read_parameter("c = " + text).bounds.outer() == range);
    const Problem problem = read_statements({"2*x in " + text + " or x > 90", "x in [-99, 99]"});
    for (const double end : {range.lo(), range.hi()}) CHECK(is_feasible(problem, {end / 2}));
    for (const double beyond : {range.lo() - 0.125, range.hi() + 0.125}) CHECK(!is_feasible(problem, {beyond / 2}));
  }
  CHECK(read_bounds("25 +0.1 -0.05").lower().contains(Interval::parse("24.95").lo()));
}

TEST_CASE("what could be a tolerance or arithmetic is refused, and plain arithmetic is not") {
  for (const std::string text : {"25+0.1-0.05", "25 + 0.1 - 0.05", "25 +0.1", "25 +0.1-0.05", "25+0.02/-0.01",
                                 "(25 +0.1 -0.05)", "1 +1/64 -1/32", "25 +0.1/0.05", "20 + 5 +0.1 -0.05"}) {
    check_says(refusal([&] { declared("x in " + text); }), "tolerance or arithmetic");
    check_says(refusal([&] { read_bounds(text); }), "tolerance or arithmetic");
    check_says(refusal([&] { read_parameter("c = " + text); }), "tolerance or arithmetic");
  }
  check_says(refusal([] { declared("x in 3-5"); }), "two ends or a difference");
  check_says(refusal([] { read_constant("4 +- 1"); }), "looks like a tolerance");
  for (const char* equation : {"x = 4 +- 1", "2*x = 25 +0.1 -0.05"}) {
    check_says(refusal([&] { read_statements({equation}, {}, Undeclared::unbounded); }), "tolerance or arithmetic");
  }
  for (const std::string text : {"1 + 2", "1+2", "5 - 2", "1 + 5 - 3", "2*3 - 2 - 1", "1 + 4/2", "[1 +5 -3, 3]"}) {
    CHECK(declared("x in " + text).outer() == 3);
  }
  CHECK(is_feasible(read_statements({"x = y +2 -1", "x in [0, 9]", "y in [0, 9]"}), {3, 2}));
  CHECK(read_with_notes({"(4 +- 1)*2"}).notes.size() == 1);
  CHECK(read_with_notes({"x +- 1", "x in 4 +- 1"}).notes.empty());
}

TEST_CASE("a note says how e was read where it could be an unknown") {
  const Reading unknown = read_with_notes({"log(t) = e"}, {}, Undeclared::unbounded);
  CHECK(unknown.has_unknown_e);
  check_says(unknown.notes.at(0), "read as an unknown");
  const Reading constant = read_with_notes({"log(t) = e"}, {}, Undeclared::unbounded_except_e);
  CHECK(names_of(constant.problem) == "t ");
  CHECK(!constant.has_unknown_e);
  check_says(constant.notes.at(0), "read as Euler's number");
  CHECK(read_with_notes({"e = 1", "e in [0, 2]"}, {}, Undeclared::unbounded).notes.empty());
  CHECK(read_with_notes({"e + 1"}).notes.empty());
}
