// Flows whose answers are known, and those that must stop or be refused.
#include <doctest/doctest.h>

#include "reference.hpp"

namespace pincer::test {
namespace {

void check_brackets(const FlowBounds& bounds, const Real& least, const Real& most, double excess) {
  const Interval outer = bounds.outer[0], inner = bounds.inner[0].value();
  CHECK((holds(outer, least) && holds(outer, most)));
  CHECK((least <= Real(inner.lo()) && Real(inner.hi()) <= most));
  CHECK(outer.width() <= (1 + excess) * inner.width());
}

TEST_CASE("a generic lambda gives a flow, and a rotating box does not wrap") {
  const auto rotation = [](const auto&, const auto& x) { return std::array{x[1], -x[0]}; };
  const Flow result = flow(rotation, {{1, 2}, 0}, 1000);
  CHECK(result.status == Status::proved);
  check_brackets(result.at[0], cos(Real(1000)), 2 * cos(Real(1000)), 1e-3);
  check_brackets(result.tube, -2, 2, 0.02);
}

TEST_CASE("decimal constants and times are exact") {
  const Flow result = flow(flow_of({"x' = x/3 + 0.1*x", "x = 1"}), Interval::parse("100.1"), {.at = {100}});
  const Real rate = Real(1) / 3 + Real("0.1");
  CHECK(holds(result.at[0].outer[0], exp(rate * 100)));
  CHECK(result.at[0].outer[0].width() < 1e-15 * result.at[0].outer[0].lo());
  CHECK(holds(result.at[1].outer[0], exp(rate * Real("100.1"))));
}

TEST_CASE("special functions drive a flow") {
  const Flow result = flow(flow_of({"x' = x*digamma(t + 1)", "y' = -besselj(1, t)", "x = 1", "y = 1"}), 4);
  CHECK((result.at[0].outer[0].contains(24) && result.at[0].outer[0].width() < 1e-10));
  CHECK(result.at[0].outer[1].intersects(besselj(0, Interval(4))));
  CHECK(result.at[0].outer[1].width() < 1e-10);
}

TEST_CASE("a wide final time is covered whole") {
  const Flow result = flow(flow_of({"x' = cos(t)", "x = 0"}), {1, 4}, {.at = {2}});
  CHECK((result.at[1].outer[0].contains(1) && holds(result.at[1].outer[0], sin(Real(4)))));
}

TEST_CASE("an extreme inside the start is found") {
  const Flow result = flow(flow_of({"x' = sin(20*a)", "x = 0", "a in [0, 1]"}), 1, {.search = {.rel = 1e-6}});
  check_brackets(result.at[0], -1, 1, 2.1e-6);
}

TEST_CASE("inner bounds hold whatever a parameter is") {
  const Flow result =
      flow(read_flow({.statements = {"x' = -c*x", "x in [1, 2]"}, .parameters = {{"c", Interval(1, 1.25)}}}), 1);
  const Interval inner = result.at[0].inner[0].value();
  CHECK((exp(Real(-1)) <= Real(inner.lo()) && Real(inner.hi()) <= 2 * exp(Real(-1.25))));
  CHECK(inner.width() > 0.2);
  CHECK((holds(result.at[0].outer[0], exp(Real(-1.25))) && holds(result.at[0].outer[0], 2 * exp(Real(-1)))));
}

TEST_CASE("a kink is crossed") {
  // Until x = 0 it is 1 - (1 - x0)·exp(-t), and then exp(t)/(1 - x0) - 1.
  const auto exact = [](double start) { return exp(Real(2)) / (1 - start) - 1; };
  const Flow single = flow(flow_of({"x' = 1 + abs(x)", "x = -1"}), 2);
  CHECK(holds(single.at[0].outer[0], exact(-1)));
  CHECK(single.at[0].outer[0].width() < 1e-12);
  check_brackets(flow(flow_of({"x' = 1 + abs(x)", "x in [-1, -0.5]"}), 2).at[0], exact(-1), exact(-0.5), 0.021);
}

TEST_CASE("a disturbance in resonance does more than any constant one") {
  const Flow result = flow(flow_of({"x'' = w - x", "x = 0", "x' = 0"}, {"w in [-1, 1]"}), 4 * Interval::pi());
  CHECK((result.at[0].outer[0].contains(8) && result.at[0].outer[0].contains(-8)));
  CHECK(result.at[0].outer[0].width() < 2 * 16);
}

TEST_CASE("it stops before a blow-up, a jump and a loss of uniqueness, and keeps what it proved") {
  const Flow growing = flow(flow_of({"x' = x^2", "x in [1, 1.25]"}), 2, {.at = {0.5}});
  CHECK((growing.status == Status::unproved && growing.stop == FlowStop::growth));
  CHECK((0.79 < growing.reached && growing.reached < 0.8));
  check_brackets(growing.at[0], 2, Real(10) / 3, 0.021);
  check_brackets(growing.tube, 1, 1 / (Real("0.8") - growing.reached), 1);
  CHECK((growing.at[1].outer[0] == Interval::entire() && !growing.at[1].inner[0]));

  const Flow whirling = flow(flow_of({"x' = x^2", "y' = sin(x)", "x = 1", "y = 0"}), 2);
  CHECK((whirling.stop == FlowStop::growth && 0.999 < whirling.reached && whirling.reached < 1));

  const Flow jumping = flow(flow_of({"x' = -sign(x)", "x = 1"}), 2);
  CHECK((jumping.stop == FlowStop::irregular && 0.999 < jumping.reached && jumping.reached <= 1));
  CHECK(flow(flow_of({"x' = sqrt(x)", "x = 0"}), 1).reached == 0);
}

TEST_CASE("a map has no inner bound across a jump, nor between its steps") {
  const Flow jumping = flow(flow_of({"next(x) = if(x < 0.5, x, x + 1)", "x in [0, 1]"}), 2);
  CHECK((jumping.status == Status::proved && jumping.at[0].outer[0].contains(3) && !jumping.at[0].inner[0]));
  const Flow skipping = flow(flow_of({"next(x) = x + 10", "x in [0, 1]"}), 2);
  CHECK(skipping.tube.inner[0].value().width() <= 1);
}

TEST_CASE("claims are proved, or refuted by a start and a time") {
  const std::vector<std::string> oscillator{"x'' = -x", "x in [1, 2]", "x' = 0"};
  CHECK(flow(flow_of(oscillator, {}, {"x' < 2.000001", "x^2 + x'^2 > 0.99"}), 6).status == Status::proved);
  const Flow result = flow(flow_of(oscillator, {}, {"x' < 1.999999"}), 6);
  CHECK(result.status == Status::refuted);
  const FlowWitness witness = result.counterexample.value();
  CHECK(-witness.start[0].mid() * sin(Real(witness.t.mid())) >= Real("1.999999"));
  CHECK(flow(flow_of(oscillator, {}, {"x' <= 2"}), 6).status == Status::unproved);
  CHECK(flow(flow_of(oscillator, {}, {"sqrt(x) >= 0"}), 6).status == Status::refuted);
  CHECK(flow(flow_of({"x' = x^2", "x = 1"}, {}, {"x > 0"}), 2).status == Status::unproved);
}

TEST_CASE("the answer does not depend on the threads, and a limit leaves it valid") {
  const FlowProblem problem = flow_of({"x'' = -sin(x)", "x in [0, 3]", "x' = 0"});
  const Flow one = flow(problem, 10, {.search = {.rel = 0.01, .threads = 1}});
  const Flow two = flow(problem, 10, {.search = {.rel = 0.01, .threads = 2}});
  CHECK((one.boxes > 4 && one.boxes == two.boxes && one.at[0].outer == two.at[0].outer &&
         one.at[0].inner == two.at[0].inner));
  for (const SearchOptions& limited : {SearchOptions{.max_boxes = 1}, SearchOptions{.timeout = 0}}) {
    const Flow cut = flow(problem, 10, {.search = limited});
    CHECK(cut.status == Status::limit);
    CHECK(hull(cut.at[0].outer[0], one.at[0].inner[0].value()) == cut.at[0].outer[0]);
  }
}

TEST_CASE("what flow cannot take is refused") {
  const FlowProblem decay = flow_of({"x' = -x", "x = 1"});
  CHECK_THROWS_AS(flow(decay, -1), Error);
  CHECK_THROWS_AS(flow(decay, Interval::entire()), Error);
  CHECK_THROWS_AS(flow(decay, 1, {.at = {2}}), Error);
  CHECK_THROWS_AS(flow({decay.field, {}}, 1), Error);
  CHECK_THROWS_AS(flow(flow_of({"x' = -x", "x in [0, inf]"}), 1), Error);
  CHECK_THROWS_AS(flow(flow_of({"next(x) = -x", "x = 1"}), 1.5), Error);
  CHECK_THROWS_AS(flow(flow_of({"x' = -x", "x = 1"}, {}, {"x = 1"}), 1), Error);
}

}  // namespace
}  // namespace pincer::test
