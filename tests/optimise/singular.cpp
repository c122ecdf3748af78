// Finite answers at singular points, and the causes of those that stall.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "pincer/minimize.hpp"
#include "pincer/range.hpp"
#include "pincer/read.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Range range_stated(const std::vector<std::string>& statements, const SearchOptions& options = {.max_boxes = 5000}) {
  return range(read_statements(statements), options);
}

void check_singular_range(const std::vector<std::string>& statements, const char* least, const char* most) {
  INFO(statements[0]);
  const Range result = range_stated(statements);
  CHECK(result.status == Status::converged);
  CHECK(result.min.intersects(read_constant(least)));
  CHECK(result.max.intersects(read_constant(most)));
}

// u^order·(1 + O(u)), without another zero for |u| <= 1.5.
std::string vanishing(Random& random, int order, const std::string& u) {
  constexpr std::array<std::array<const char*, 3>, 3> shapes{{
      {"sin({0})", "(exp({0}) - 1)", "(2*log(1 + {0}/2))"},
      {"(2 - 2*cos({0}))", "(2*(exp({0}) - 1 - {0}))", "({0}*atan({0}))"},
      {"(6*({0} - sin({0})))", "{0}^3", "(3*({0} - tanh({0})))"},
  }};
  return fmt::format(fmt::runtime(shapes[order - 1][random.below(3)]), "(" + u + ")");
}

}  // namespace

TEST_CASE("a planted removable singularity is bounded, with its limit") {
  for (int trial = 0; trial < iterations(45); ++trial) {
    Random random(18'200'000 + trial);
    const int order = 1 + trial % 3, limit = 1 + random.below(9);
    const bool is_curve = trial % 5 == 4;
    const std::string u = is_curve ? "x - y/2" : fmt::format("x - {}/10", random.below(11) - 5);
    const std::string numerator = vanishing(random, order, u), denominator = vanishing(random, order, u);
    // On every other trial the limit is the supremum.
    const std::string quotient = fmt::format("{}*{}/{}", limit, numerator, denominator);
    const std::string formula =
        trial % 2 == 0 ? quotient + " + y" : fmt::format("-({} - {})^2 - ({})^2", quotient, limit, u);
    INFO(formula);
    const Problem problem = read_statements({formula, "x in [-1, 1]", "y in [0, 1]"});
    const Range result = range(problem, {.rel = 1e-4, .abs = 1e-6, .max_boxes = 20'000});
    CHECK(result.status == Status::converged);
    CHECK((trial % 2 == 0 ? result.outer.contains(Interval(limit, limit + 1)) : result.max.contains(0.0)));
    for (int k = 0; k < 8; ++k) {
      const std::array point{random.uniform(-1, 1), random.uniform(0, 1)};
      CHECK(bracket(problem.formulas[0], point).agrees_with(result.outer, false));
    }

    // A numerator that misses the zero by a little leaves a pole.
    const std::string pole = fmt::format("abs(({} + 1e-{})/{})", numerator, 5 + random.below(30), denominator);
    CHECK(maximize(read_statements({pole, "x in [-1, 1]", "y in [0, 1]"}), {.max_boxes = 40}).value.hi() == HUGE_VAL);
  }
}

TEST_CASE("zero over zero along a curve, at a corner and as a difference of poles") {
  check_singular_range({"(a - b)/log(a/b)", "a in [10, 30]", "b in [10, 30]"}, "10", "30");
  check_singular_range({"coth(x) - 1/x", "x in [0, 5]"}, "0", "coth(5) - 1/5");
  check_singular_range({"(1 + x)^(1/x)", "x in [0, 1]"}, "2", "exp(1)");
  check_singular_range({"sin(3*x)/sin(x)", "x in [1, 4]"}, "-1", "3");
  check_singular_range({"(2*p + 7*q + 3*r)/(p + q + r)", "p in [0, 2]", "q in [0, 2]", "r in [0, 1]"}, "2", "7");
  check_singular_range({"sin(x*y)/(x*y)", "x in [-1, 2]", "y in [-1, 2]"}, "sin(4)/4", "1");
  check_singular_range({"(1 - cos(sqrt(x)))/x", "x in [0, 4]"}, "(1 - cos(2))/4", "1/2");
  check_singular_range({"a*log(a) + b*log(b) + (1 - a - b)*log(1 - a - b)", "a in [0, 1]", "b in [0, 1]"}, "-log(3)",
                       "0");
}

TEST_CASE("an edge of a domain that is no double is reached") {
  for (const char* formula : {"sqrt(0.09 - x^2)", "sqrt(0.02 - x^2)", "acos(7*x)", "(x + 0.3)^0.25"}) {
    INFO(formula);
    const Range result = range_stated({formula, "x in [-0.3, 0.3]"}, {.abs = 1e-7, .max_boxes = 5000});
    CHECK(result.status == Status::converged);
    CHECK(result.min.contains(0.0));
    CHECK(result.inner.value_or(Interval(1)).lo() <= 1e-7);
  }
  CHECK(range_stated({"sqrt(x - 0.1)", "x in [0.1 + 1e-17, 1]"}).min.intersects(read_constant("sqrt(1e-17)")));
}

TEST_CASE("growth in several variables at once") {
  const auto least = [](const char* formula) {
    return minimize(read_statements({formula, "x in [-inf, inf]", "y in [-inf, inf]"}), {.max_boxes = 5000});
  };
  CHECK(least("x^2 + x*y + y^2 - 3*x").value.width() < 1e-5);
  CHECK(least("4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4").status == Status::converged);
  CHECK(least("x^2 + 2.0001*x*y + y^2").value.lo() == -HUGE_VAL);
}

TEST_CASE("a planted linear or quadratic program with free variables has its optimum") {
  for (int trial = 0; trial < iterations(20); ++trial) {
    Random random(18'500'000 + trial);
    // The objective is 1/3 plus positive multiples of the slacks, which all vanish at one point.
    const int n = 3 + random.below(4);
    std::vector<std::string> statements{"1/3"};
    for (int k = 0; k < n - trial % 2; ++k) {
      std::string slack = "0";
      for (int j = 0; j < n; ++j) slack += fmt::format(" + {}/10*(x{} - {}/7)", random.below(41) - 20, j, j);
      statements[0] += fmt::format(" + {}/9*({})", 1 + random.below(20), slack);
      statements.push_back(slack + " >= 0");
    }
    if (trial % 4 == 3) statements[0] += " + (x1 - 1/7)^2";
    CAPTURE(trial);
    const Optimum result = minimize(read_statements(statements), {.max_boxes = 100});
    CHECK(result.status == Status::converged);
    CHECK(result.value.intersects(read_constant("1/3")));
  }
}

TEST_CASE("there is an inner estimate along a curve that ends in a corner") {
  const Range arc = range_stated({"x + y", "x^2 + y^2 = 1", "x in [0, 1]", "y in [0, 1]"});
  CHECK(arc.inner.value_or(Interval()).contains(Interval(1.01, 1.41)));
  CHECK(Interval(1, 1.41421357).contains(arc.inner.value_or(Interval())));
}

TEST_CASE("an error of approximation below the rounding of its terms") {
  const char* error = "exp(x) - (1 + x + x^2/2 + x^3/6 + x^4/24 + x^5/120 + x^6/720)";
  const Range result = range_stated({error, "x in [-0.01, 0.01]"}, {.abs = 0, .max_boxes = 200});
  CHECK(result.status == Status::converged);
  CHECK(result.max.intersects({1.98660990134e-18, 1.98660990135e-18}));
}

TEST_CASE("there is an inner estimate across branches only if they meet") {
  const auto is_continuous = [](const char* formula) {
    return range_stated({formula, "x in [0, 3]", "y in [0, 1]"}).continuous;
  };
  CHECK(is_continuous("if(x < 0.1, x^2, if(x < 2, x/10, 0.2))"));
  CHECK(is_continuous("if(x^2 + y^2 < 1, x^2 + y^2, 1)"));
  CHECK(is_continuous("if(abs(x - 1) <= 1, (x - 1)^2/2, abs(x - 1) - 0.5)"));
  CHECK(range_stated({"if(x < 1, x^2, 2*x - 1) + y", "x in [0, 2]", "y in [0, 1]", "x + y <= 2.5"}).inner);
  CHECK(is_continuous("sign(x - y)*abs(x - y)^1.5"));
  CHECK(!is_continuous("if(x < 0.1, x^2, if(x < 2, x/10, 0.2 + 1e-30))"));
  CHECK(!is_continuous("if(x < 1, y, if(y < 0.5, y, 2*y))"));
  CHECK(!is_continuous("sign(x - 1)*sign(1 - x)"));
}

TEST_CASE("a search that stalls names its obstacle") {
  const auto cause = [](const std::vector<std::string>& statements, const SearchOptions& options = {}) {
    const Optimum result = minimize(read_statements(statements), options);
    return result.obstacles.size() == 1 ? to_string(result.obstacles[0].cause) : to_string(result.status);
  };
  CHECK(cause({"x - y", "x + y >= 1"}) == "unbounded");
  CHECK(cause({"log(x)", "x in [0, 1]"}) == "singularity");
  CHECK(cause({"-log(x)", "x in [1, inf]"}) == "infinity");
  CHECK(cause({"x*[1, 2]", "x in [1, 2]"}) == "parameters");
  CHECK(cause({"exp(x)", "x in [1, 2]"}, {.rel = 0, .abs = 0}) == "rounding");
  CHECK(cause({"x", "x^4 - 4*x^2 + 4 <= 0", "x in [0, 2]"}) == "feasibility");
  CHECK(cause({"abs(sign(x^2 - 2))", "x in [0, 2]"}) == "jump");
}
