#include "pincer/bvp.hpp"

#include <doctest/doctest.h>

#include "closed_forms.hpp"
#include "pincer/read.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

BvpSolution with_zero_ends(const std::string& equation, const std::vector<Parameter>& parameters = {},
                           const SearchOptions& options = {}) {
  return bvp(read_bvp({equation, "y(0) = 0", "y(1) = 0"}, parameters), options);
}

}  // namespace

TEST_CASE("the tube holds the closed form and meets the tolerance") {
  Random random(2);
  for (const ClosedForm& known : closed_forms()) {
    CAPTURE(known.statements[0]);
    const BvpSolution solution = bvp(read_bvp(known.statements), {.rel = 1e-7, .abs = 1e-8});
    CHECK(solution.status == Status::proved);
    CHECK(solution.unique);
    CHECK(solution.narrow);
    for (int k = 0; k < iterations(40); ++k) {
      const double t = random.inside(Interval(known.from, known.to));
      const Interval y = solution.tube(t);
      CHECK(holds_closely(y, known.y(t)));
      CHECK(y.width() <= std::max(1e-8, 1e-7 * y.mignitude()));
      CHECK(holds_closely(solution.tube(t + Interval(-1, 1) * random.uniform(0, 0.01)), known.y(t)));
    }
    CHECK(solution.tube(known.to + 1).is_empty());
  }
}

TEST_CASE("with parameters the tube holds every solution, and little more") {
  // y = b·sin(k·t)/sin(k), beyond the first resonance.
  const Parameter k{"k", Interval(4, 5)}, b{"b", Interval(1, 1.25)};
  const Function f = Function::trace(2, [&](const auto& v) { return -sqr(Expression(k)) * v[1]; });
  const BvpSolution solution = bvp({.f = f, .left = BoundaryValue{0, 0}, .right = {1, Expression(b)}});
  CHECK(solution.status == Status::proved);
  CHECK(solution.unique);
  CHECK(!solution.narrow);
  for (const double t : {0.1, 0.5, 0.7, 1.0}) {
    Interval seen = Interval::empty();
    for (int step = 0; step <= 32; ++step) {
      for (const double end : {1.0, 1.25}) {
        const Real wave = 4 + step / 32.0, y = end * sin(wave * t) / sin(wave);
        CHECK(holds_closely(solution.tube(t), y));
        seen = hull(seen, y.nearest());
      }
    }
    CHECK(solution.tube(t).width() <= 1.1 * seen.width());
  }
}

TEST_CASE("a thin boundary layer") {
  const BvpSolution solution = with_zero_ends("y'' = 2^26*(y - 1)", {}, {.abs = 1e-3});
  CHECK(solution.narrow);
  // The layer at the far end adds less than 1e-3000.
  CHECK(holds(solution.tube(0x1p-13), 1 - exp(Real(-1))));
}

TEST_CASE("the published problem") {
  const Interval y = with_zero_ends("y'' = (1 + c*t^2)*y + exp(a*t)",
                                    {read_parameter("c in [0.9, 1.1]"), read_parameter("a in [0.8, 0.9]")})
                         .tube(0.5);
  CHECK(y.contains({-0.1761310003, -0.1660901399}));
  CHECK(y.width() <= 0.0101);
}

TEST_CASE("what has no solution is unproved") {
  for (const char* equation : {"y'' = -3.514*exp(y)", "y'' = 1 - pi^2*y", "y'' = 1/(t - 0.3)", "y'' = sqrt(y - 1)",
                               "y'' = sign(t - 0.3)", "y'' = 0*log(abs(t - 0.3))"}) {
    const BvpSolution solution = with_zero_ends(equation);
    CHECK_MESSAGE(solution.status == Status::unproved, equation);
    CHECK(!solution.unique);
    CHECK(solution.tube(0.5).is_entire());
  }
  CHECK(with_zero_ends("y'' = -3.513*exp(y)").status == Status::proved);
  CHECK(with_zero_ends("y'' = -c*exp(y)", {{"c", Interval(1, 3.52)}}).status == Status::unproved);
  CHECK(with_zero_ends("y'' = 1 - c*y", {{"c", Interval(5, 13)}}).status == Status::unproved);
  CHECK(with_zero_ends("y'' = sqrt(c)", {{"c", Interval(-0.01, 1)}}).status == Status::unproved);
}

TEST_CASE("a cancelled run keeps the tube proved so far") {
  int proved = 0;
  for (int polls = 0; polls < 60; polls += 3) {
    int left = polls;
    const BvpSolution solution =
        with_zero_ends("y'' = y + 1", {}, {.rel = 0, .abs = 0, .cancelled = [&] { return left-- <= 0; }});
    CHECK(holds(solution.tube(0.5), 1 / cosh(Real(0.5)) - 1));
    CHECK(!solution.narrow);
    proved += solution.status == Status::proved ? 1 : 0;
  }
  CHECK(proved > 0);
  CHECK(with_zero_ends("y'' = y + 1", {}, {.timeout = 0}).status == Status::unproved);
}

TEST_CASE("bvp gives the same in every floating-point environment") {
  const auto middle = [] { return with_zero_ends("y'' = -exp(y)", {}, {.abs = 1e-4}).tube(0.3); };
  Box results;
  for_each_environment([&] { results.push_back(middle()); });
  for (const Interval result : results) CHECK(result == middle());
}

TEST_CASE("bad ends are refused") {
  const Function f = Function::parse("y", {"t", "y"});
  CHECK_THROWS_AS(bvp({.f = f, .left = BoundaryValue{1, 0}, .right = {0, 0}}), Error);
  CHECK_THROWS_AS(bvp({.f = f, .left = {}, .right = {Interval(1, 2), 0}}), Error);
  CHECK_THROWS_AS(bvp({.f = Function::parse("y", {"y"}), .left = {}, .right = {1, 0}}), Error);
}
