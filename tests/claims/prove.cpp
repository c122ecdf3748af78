#include "pincer/prove.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>

#include "expression/graph.hpp"
#include "pincer/read.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

using Texts = std::vector<std::string>;

Verdict verdict_on(const Texts& statements, const Texts& given = {},
                   const SearchOptions& options = {.max_boxes = 20'000}) {
  Reading reading = read_input({.statements = statements, .given = given, .states_ends = true});
  std::vector<Constraint>& all = reading.problem.constraints;
  const auto first = all.begin() + static_cast<std::ptrdiff_t>(reading.given_constraints);
  const std::vector<Constraint> claims(first, all.end());
  all.erase(first, all.end());
  return prove(reading.problem, claims, options);
}

std::string_view status_of(const Texts& statements, const Texts& given = {}) {
  return to_string(verdict_on(statements, given).status);
}

// Not negative for |u| <= 2, and zero at u = 0 alone.
std::string touching(Random& random, const std::string& u) {
  constexpr std::array shapes{"(exp({0}) - 1 - {0})", "(cos({0}) - 1 + {0}^2/2)", "(cosh({0}) - 1)",
                              "({0}^2 - {0}^3/4)",    "({0}*sin({0}))",           "({0}/4 - log(1 + {0}/4))"};
  return fmt::format(fmt::runtime(shapes[random.below(shapes.size())]), "(" + u + ")");
}

}  // namespace

TEST_CASE("a tiny violation that is planted in a true claim is never missed") {
  const int trials = iterations(60);
  int proved = 0, refuted = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Random random(18'000'000 + trial);
    const std::string x = fmt::format("x - {}/10", random.below(11) - 5),
                      y = fmt::format("y - {}/8", random.below(9) - 4);
    std::string margin = touching(random, x);
    if (trial % 2 == 1) margin = fmt::format("({0})^2 + ({0})*({1}) + ({1})^2 + {2}", x, y, touching(random, y));
    const auto status = [&](const std::string& violation) {
      return verdict_on({margin + violation + " >= 0", "x in [-1, 1]", "y in [-1, 1]"}, {}, {.max_boxes = 1500});
    };
    INFO(margin);
    const Status honest = status("").status;
    CHECK(honest != Status::refuted);
    proved += honest == Status::proved ? 1 : 0;

    // A shift, a tilt through the point of contact, or a narrow dip elsewhere.
    const int digits = 3 + random.below(trial % 3 == 0 ? 40 : 9);
    const std::string violation = trial % 3 == 0   ? fmt::format(" - 1e-{}", digits)
                                  : trial % 3 == 1 ? fmt::format(" - 1e-{}*({})", digits, x)
                                                   : fmt::format(" - 100*exp(-(1e{}*(x - 0.7123))^2)", digits);
    INFO(violation);
    const Verdict verdict = status(violation);
    CHECK(verdict.status != Status::proved);
    if (!verdict.counterexample) continue;
    ++refuted;
    const Box& box = *verdict.counterexample;
    const Function f = Function::parse(margin + violation, {"x", "y"});
    if (box[0].is_point() && box[1].is_point()) CHECK(bracket(f, std::array{box[0].lo(), box[1].lo()}).lo < 0);
  }
  CHECK(proved == trials);
  CHECK(refuted >= 0.9 * trials);
}

TEST_CASE("a verdict on a random claim agrees with samples") {
  int proved = 0, refuted = 0;
  const int trials = iterations(200);
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(18'100'000 + trial);
    const std::size_t n = 1 + random.below(2);
    const Box box = random.moderate_box(n);
    const Function f = random.function(n, 2 + random.below(6), Random::Kind::any);
    if (!f.parameters().empty()) continue;
    const Constraint claim{f, trial % 2 == 0 ? Relation::less : Relation::less_equal};
    const Verdict verdict = prove({variables_of(box)}, {&claim, 1}, {.max_boxes = 300});
    for (int k = 0; k < 16 && verdict.status == Status::proved; ++k) {
      const Bracket value = bracket(f, random.inside(box));
      CHECK((!value.is_undefined() && (claim.relation == Relation::less ? value.lo < 0 : value.lo <= 0)));
    }
    proved += verdict.status == Status::proved ? 1 : 0;
    if (!verdict.counterexample || !std::ranges::all_of(*verdict.counterexample, &Interval::is_point)) continue;
    ++refuted;
    const Bracket value = bracket(f, random.inside(*verdict.counterexample));
    CHECK((verdict.has_value ? value.may_be_at_least(0) : !value.is_defined));
  }
  CHECK(proved > trials / 10);
  CHECK(refuted > trials / 10);
}

TEST_CASE("claims that touch along a surface, under constraints or at a kink are proved") {
  CHECK(status_of({"x^2 + y^2 + z^2 >= x*y + y*z + z*x"}) == "proved");
  CHECK(status_of({"(x + y)/2 >= sqrt(x*y)", "x in [0.1, 5]", "y in [0.1, 5]"}) == "proved");
  CHECK(status_of({"exp(x) <= exp(y)", "x in [0, 1]", "y in [0, 1]"}, {"x <= y"}) == "proved");
  CHECK(status_of({"x*y <= 1/4", "x in [-5, 5]", "y in [-5, 5]"}, {"x + y = 1"}) == "proved");
  CHECK(status_of({"x + y <= 2"}, {"x^2 + y^2 <= 2"}) == "proved");
  CHECK(status_of({"sin(x) >= 2*x/pi", "x in [0, pi/2]"}) == "proved");
  CHECK(status_of({"abs(sin(x)) <= abs(x)", "x in [-1, 2]"}) == "proved");
  CHECK(status_of({"sin(x)^2 + cos(x)^2 = 1"}) == "proved");
  CHECK(status_of({"x^2 + y^4 >= x*y^2", "x in [-1, 1]", "y in [-1, 1]"}) == "proved");
  CHECK(status_of({"sqrt(x) >= x", "x in [0, 1]"}) == "proved");
  const Texts lyapunov{"x*y + x^3*y < x^2 + [1, 2]*y^2", "x in [-0.5, 0.5]", "y in [-0.5, 0.5]"};
  CHECK(status_of(lyapunov, {"x^2 + y^2 > 0"}) == "proved");
  CHECK(status_of(lyapunov) == "refuted");
}

TEST_CASE("near misses of those claims are refuted") {
  CHECK(status_of({"x^2 + y^2 >= 2.000001*x*y", "x in [-1, 1]", "y in [-1, 1]"}) == "refuted");
  CHECK(status_of({"exp(y) <= exp(x)", "x in [0, 1]", "y in [0, 1]"}, {"x <= y"}) == "refuted");
  CHECK(status_of({"x + y <= 2", "x in [0, 1.1]", "y in [0, 1.1]"}, {"x^2 + y^2 >= 2"}) == "refuted");
  CHECK(status_of({"x^2 + y^4 >= 2.001*x*y^2", "x in [-1, 1]", "y in [-1, 1]"}) == "refuted");
  CHECK(status_of({"x^2 + y^4 >= -2.001*x*y^2", "x in [-1, 1]", "y in [-1, 1]"}) == "refuted");
  CHECK(status_of({"sin(x) <= x", "x in [-1e-3, 1]"}) == "refuted");
  CHECK(status_of({"x^2 - 0.2*x + 0.01 > 0"}) == "refuted");
}

TEST_CASE("a claim must have a value, but not in a branch that is not taken") {
  for (const char* claim : {"1/(x^2 - 2)^2 > 0", "tan(x)^2 >= 0", "sin(x)/x <= 1", "log(x)^2 >= 0", "x^x >= 0",
                            "if(x > 1, sqrt(x - 2), 0) >= 0", "0*asin(x) = 0", "gamma(x)^2 > 0"}) {
    INFO(claim);
    const Verdict verdict = verdict_on({claim, "x in [0, 3]"});
    CHECK(verdict.status == Status::refuted);
    CHECK(!verdict.has_value);
  }
  CHECK(status_of({"if(x > 0, log(x), -1) <= x", "x in [-1, 2]"}) == "proved");
  CHECK(status_of({"sqrt(x^2 - 2*x + 1) <= 2", "x in [0, 2]"}) == "proved");
  CHECK(status_of({"sin(x)/x <= 1", "0 < x < 3"}) == "proved");
}

TEST_CASE("a condition without a value does not hide that from the branches that share its operations") {
  for (const char* claim : {"if(x < 1, if(log(x) < 1, log(x), 0), 0) <= 5", "x > 1 or if(log(x) < 1, log(x), 0) <= 5",
                            "if(x < 1, if(1/x < 2, 1/x, 0), 0) <= 5"}) {
    INFO(claim);
    const Verdict verdict = verdict_on({claim, "x in [-1, 2]"});
    CHECK(verdict.status == Status::refuted);
    CHECK(!verdict.has_value);
  }
}

TEST_CASE("nested branches are proved to have a value exactly if they have one at each of their kinds of points") {
  Random random(1807);
  int refuted = 0, proved = 0;
  for (int trial = 0; trial < iterations(150); ++trial) {
    // Each part is constant between two whole numbers, and the first few have no value on some of those stretches.
    Texts parts{"1", "floor(x)", "sqrt(floor(x) - 1)", "1/floor(x - 2)", "log(2.5 - floor(x))"};
    const auto draw = [&] { return parts[random.below(static_cast<int>(parts.size()))]; };
    for (int k = 0; k < 4; ++k) {
      const std::string shared = draw(), test = k % 2 == 0 ? shared : "x", other = draw();
      const std::string limit = std::to_string(random.below(4)) + (k % 2 == 0 ? ".3" : "");
      parts.push_back(fmt::format("if({} {} {}, {}, {})", test, random.below(2) == 0 ? "<" : ">=", limit,
                                  k % 2 == 0 ? shared : parts.back(), other));
    }
    const Function f = Function::parse(parts.back(), {"x"});
    const bool has_value =
        std::ranges::none_of(std::array{0.5, 1.5, 2.5, 3.5}, [&](double x) { return f(Box{x}).is_empty(); });
    INFO(parts.back());
    CHECK(status_of({parts.back() + " <= 9", "x in [0.25, 3.75]"}) == (has_value ? "proved" : "refuted"));
    ++(has_value ? proved : refuted);
  }
  CHECK(std::min(proved, refuted) > iterations(15));
}

TEST_CASE("a proof keeps its limits, and does not depend on threads") {
  const Texts hard{"sin(2*x) <= 2*sin(x)*cos(x)", "x in [0, 1]"};
  CHECK(verdict_on(hard, {}, {.max_boxes = 100}).status == Status::limit);
  CHECK(verdict_on(hard, {}, {.cancelled = [] { return true; }}).status == Status::limit);
  const Texts claim{"x^4 + y^4 >= x^2*y^2 + x^5", "x in [-0.5, 0.5]", "y in [-0.5, 0.5]"};
  CHECK(verdict_on(claim, {}, {.threads = 1}).boxes == verdict_on(claim, {}, {.threads = 3}).boxes);
  CHECK_THROWS_AS(verdict_on({"x in [0, 1]"}), Error);
}
