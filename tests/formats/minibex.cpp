#include "expression/graph.hpp"
#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// At x = (1; 2; 3).
Interval objective(const std::string& formula, const std::string& constants = "", const std::string& functions = "") {
  const Problem problem =
      from_file("constants " + constants + " variables x[3]; " + functions + " minimize " + formula);
  return problem.formulas.at(0)(Box{1, 2, 3});
}

}  // namespace

TEST_CASE("Minibex declares scalars, vectors and matrices") {
  const Problem problem = from_file(R"(
    Constants n = 2; PI = 3;  // Its own pi.
    VARIABLES a in [-1.e8, oo], b; v[n]in ([0, .5]; [PI, 5.]); /* row after row */ M[2][2] in [0.1, 1]
    Minimize a + 10*M(2, 1) + 100*M[0][1] + 1000*v[1])");
  std::string names;
  for (const Variable& variable : problem.variables) names += variable.name + " ";
  CHECK(names == "a b v(1) v(2) M(1,1) M(1,2) M(2,1) M(2,2) ");
  CHECK(problem.variables[0].bounds.outer().lo() == -1e8);
  CHECK(problem.variables[1].bounds.outer().is_entire());
  CHECK(problem.variables[3].bounds.outer() == Interval(3, 5));
  CHECK(problem.variables[7].bounds.lower() == Interval::parse("0.1"));
  CHECK(problem.formulas.at(0)(Box{1, 2, 3, 4, 5, 6, 7, 8}) == 4671);
}

TEST_CASE("Minibex has linear algebra, sums and functions") {
  const std::string matrices = "A[2][3] = ((1, 2, 3); (4, 5, 6)); T[2][1][2] = ((1, 2); (3, 4)); ones[3] = 1;";
  CHECK(objective("x'*x") == 14);
  CHECK(objective("(A*x)(2)", matrices) == 32);
  CHECK(objective("A(2)*(-x + 2*ones)/2", matrices) == -1);
  CHECK(objective("(A'*A)(1, 3) + A'(3, 1)", matrices) == 30);
  CHECK(objective("(x, 2*x)(3, 2) + (x; 7)(4) + 10*T(2, 1, 1)", matrices) == 43);
  CHECK(objective("sum(i = 1:3, sum(j = i:3, x(i)*x(j))) + sum(i = 1:0, x(9))") == 25);
  CHECK(objective("chi(x(1) - 1, 5, 6) + chi(x(1), 50, 60) + max(1, 700, 2)") == 765);
  const std::string functions =
      "function twice(v[3]) return 2*v; end function f(x, k) x = x + k; y = x^2; return y end";
  CHECK(objective("f(twice(x)(3), x(1)) + k", "k = 100;", functions) == 149);
}

TEST_CASE("Minibex constraints come from loops and vectors") {
  const Problem problem = from_file(R"(
    variables x[3];
    constraints
      for i = 1:2; for j = i + 1:3; x(i) < x(j); end; end
      x >= (0; 0; 2);
      (x(1) + x(2) = 1);
      x(3) in [-oo, 4]
    end)");
  CHECK(problem.constraints.size() == 8);
  CHECK(is_feasible(problem, {0, 1, 2}));
  for (const Box& point : {Box{0.5, 0.5, 2}, Box{-1, 2, 3}, Box{0, 1, 1.5}, Box{0, 0.5, 2}, Box{0, 1, 5}}) {
    CHECK(!is_feasible(problem, point));
  }
}

TEST_CASE("each entry of an interval constant is a parameter of its own") {
  const auto count = [](const std::string& formula) {
    const Problem problem = from_file(
        "constants c in [1, 2]; d = c; v[2] in [0, 1]; w[2] = 2*[0, 1]; h in 1/7; variables x; minimize " + formula);
    return detail::graph_of(problem.formulas.at(0)).parameters.size();
  };
  CHECK(count("c - d + h") == 1);
  CHECK(count("v(1) - v(2) + v(1)") == 2);
  CHECK(count("w(1) - w(2)") == 2);
}

TEST_CASE("what IBEX groups in its own way needs brackets") {
  for (const char* formula : {"2^3^2", "8/-2*2", "8/-2/2", "2^-1*4", "2^-1^2", "8/+2*2"}) {
    check_says(refusal([&] { objective(formula); }), "ambiguous");
  }
  CHECK(objective("(2^3)^2 + 2^(1^2) + 8/-2 + 8*-2*2 - 2^2 + 4*2^-1 + 8/(-2)*2") == 20);
}

TEST_CASE("a bad Minibex file is refused with line, column and cause") {
  check_file_refused("variables\nx in [0, 1];\nminimize x + * 2;\n", "<text>:3:14: expected");
  const std::pair<const char*, const char*> cases[] = {
      {"minimize diff(x(1), x)", "expected a scalar"},
      {"minimize x(3:2)", "range of indices is empty"},
      {"maximize x(1)", "'maximize' section"},
      {"constraints x(1) = 0;", "expected 'end'"},
      {"constraints x(1) = 0; end x(2) = 0;", "end of the file"},
      {"constraints x(1) = 0\n x(2) = 0; end", "';'"},
      {"constraints x(1); end", "comparison"},
      {"constraints x(1) = z; end", "'z' is not declared"},
      {"minimize x(1); minimize x(2);", "found 'minimize'"},
      {"minimize x(0)", "outside 1 to 3"},
      {"minimize x[3]", "outside 0 to 2"},
      {"minimize x(1.5)", "integer"},
      {"minimize x", "3x1"},
      {"minimize x*x", "x'*y"},
      {"minimize 2x(1)", "'2*x'"},
      {"x;", "declared twice"},
      {"y[2] in ([0, 1], [0, 1]);", "1x2"},
      {"y in [1, 0];", "'y' is empty"},
      {"y in [0, x(1)];", "constant"},
      {"y[0];", "at least 1"},
      {"function f(a[2]) return a(1); end minimize f(x)", "2x1"},
      {"function f(a) return g(a); end function g(a) return f(a); end minimize f(1)", "'f' calls itself"},
      {"/* minimize x(1)", "not closed"}};
  for (const auto& [rest, words] : cases) check_file_refused(std::string("variables x[3]; ") + rest, words);
  check_file_refused("x^2 + 1", "needs a range");
}

TEST_CASE("Minibex has doubles given by their bits") {
  CHECK(objective("#3fb999999999999a") == 0.1);
  CHECK(objective("-#4000000000000000 + #BFF0000000000000 + #0") == -3);
  CHECK(objective("#1") == 0x1p-1074);
  CHECK(from_file("variables x in [#fff0000000000000, #7ff0000000000000]").variables[0].bounds.outer().is_entire());
  for (const char* bad : {"#", "#7ff8000000000000", "#10000000000000000", "#3g"}) {
    check_says(refusal([&] { objective(bad); }), "bits of a number");
  }
}

TEST_CASE("after 'in', a constant stands for its whole interval") {
  const std::string start = "constants c in [1, 2]; v[2] = ([0, oo]; 5); variables x; y[2]; constraints ";
  const Problem problem = from_file(start + "2*x in c; y in v end");
  CHECK(is_feasible(problem, {0.5, 0, 5}));
  CHECK(is_feasible(problem, {1, 9, 5}));
  for (const Box& point : {Box{0.25, 0, 5}, Box{1.5, 0, 5}, Box{1, -1, 5}, Box{1, 0, 4}}) {
    CHECK(!is_feasible(problem, point));
  }
  check_file_refused(start + "x in 2*c end", "no arithmetic on intervals");
  check_file_refused(start + "x in v end", "cannot compare");
  check_file_refused("variables x in 25 +0.1 -0.05;", "no tolerances");
  check_file_refused("constants c in 4 +- 1; variables x;", "no tolerances");
}

TEST_CASE("In and Sum are names in Minibex, as they are to IBEX") {
  const Problem problem =
      from_file("variables In In [0, 1]; Sum[2]; minimize In + 10*Sum(2) + Sum(i = 1:2, 100*Sum(i))");
  CHECK(problem.variables.at(0).bounds.outer() == Interval(0, 1));
  CHECK(problem.formulas.at(0)(Box{1, 2, 3}) == 531);
}
