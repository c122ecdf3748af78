// Flows and maps against trajectories in MPFR.
#include <doctest/doctest.h>

#include "reference.hpp"
#include "support/random.hpp"

namespace pincer::test {
namespace {

// Of two states and a constant, with moderate slopes, so that nothing blows up and the reference converges.
Function drawn_field(Random& random) {
  const Function f = random.function(4, 5, Random::Kind::polynomial),
                 g = random.function(4, 3, Random::Kind::polynomial);
  const double a = random.uniform(-1, 1), b = random.uniform(-1, 1);
  const auto tamed = [](const Function& h, const std::vector<Expression>& x) {
    const double size = h(Box(4, Interval(-2, 2))).magnitude();
    const std::array bounded{x[0] / (1 + sqr(x[0] / 4)), x[1] / (1 + sqr(x[1] / 4)), x[2], x[3]};
    return h(std::span<const Expression>(bounded)) * (2 / (1 + size));
  };
  return Function::trace(4, [&](const std::vector<Expression>& x) {
    return std::vector{x[1] + a * x[0] * x[2] + tamed(f, x),
                       b * sin(x[0] + x[3]) - x[0] / (3 + x[1] * x[1]) + tamed(g, x)};
  });
}

Box drawn_start(Random& random, double radius) {
  Box box;
  for (int i = 0; i < 3; ++i) box.push_back(random.uniform(-0.5, 0.5) + Interval(-radius, radius));
  return box;
}

RealState drawn_member(Random& random, const Box& box) {
  const std::vector<double> point = random.inside(box);
  return {point.begin(), point.end()};
}

TEST_CASE("a single start is enclosed to a few ulps") {
  Random random(4);
  for (int trial = 0; trial < iterations(8); ++trial) {
    const Function field = drawn_field(random);
    const Box start = drawn_start(random, 0);
    const Flow result = flow({field, variables_of(start)}, Interval::parse("0.9"));
    REQUIRE(result.status == Status::proved);
    const RealState exact = trajectory(field, middle_of(start), 0, Real("0.9"), 6, 10);
    for (std::size_t i = 0; i < 2; ++i) {
      CHECK(holds(result.at.back().outer[i], exact[i]));
      CHECK(result.at.back().outer[i].width() < 2e-15);
    }
  }
}

// Low orders and wide boxes make the truncated terms large, so that one that was dropped would show.
TEST_CASE("the forms hold the trajectory of each start, also when a run is continued") {
  Random random(5);
  for (int trial = 0; trial < iterations(16); ++trial) {
    const Function field = drawn_field(random);
    const Box start = drawn_start(random, std::ldexp(0.25, -random.below(6)));
    const FlowForms half = advance(field, Taylor::variables(start, 1 + trial % 4), 0, 0.5);
    const FlowForms whole = advance(field, half.variables, 0.5, 1);
    REQUIRE(whole.stop == FlowStop::none);
    for (int k = 0; k < 3; ++k) {
      const std::vector<double> point = random.inside(start);
      const RealState exact = trajectory(field, {point.begin(), point.end()}, 0, 1, 4, 7);
      for (std::size_t i = 0; i < 2; ++i) CHECK(holds(whole.variables[i].at({point.begin(), point.end()}), exact[i]));
    }
    CHECK(whole.variables[0].remainder() < start[0].width());
  }
}

TEST_CASE("stations, samples and the tube hold sampled trajectories, and witnesses reach the inner ends") {
  Random random(6);
  for (int trial = 0; trial < iterations(6); ++trial) {
    const Function field = drawn_field(random);
    const Box start = drawn_start(random, 0.3);
    const Flow result = flow({field, variables_of(start)}, 2, {.at = {0.75}, .samples = 9});

    REQUIRE(result.status == Status::proved);
    CHECK(result.narrow);
    for (int k = 0; k < 4; ++k) {
      RealState x = drawn_member(random, start);
      for (int sample = 1; sample <= 8; ++sample) {
        x = trajectory(field, x, (sample - 1) / 4.0, sample / 4.0, 1, 7);
        for (std::size_t i = 0; i < 2; ++i) {
          CHECK(holds(result.samples[sample].outer[i], x[i]));
          CHECK(holds(result.tube.outer[i], x[i]));
          if (sample == 3 || sample == 8) CHECK(holds(result.at[sample / 8].outer[i], x[i]));
        }
      }
    }
    const std::size_t i = trial % 2;
    for (const FlowBounds& bounds : {result.at[0], result.tube}) {
      const auto value = [&](const std::optional<FlowWitness>& found) {
        const FlowWitness& witness = found.value();
        return trajectory(field, middle_of(witness.start), 0, witness.t.mid(), 16, 9)[i];
      };
      const Interval inner = bounds.inner[i].value();
      CHECK(value(bounds.lowest[i]) <= Real(inner.lo()));
      CHECK(value(bounds.highest[i]) >= Real(inner.hi()));
      CHECK(bounds.outer[i].width() <= 1.0201 * inner.width());
    }
  }
}

#define PINCER_NAME(name, ...) #name,
constexpr std::array elementary_names{PINCER_ELEMENTARY_FUNCTIONS(PINCER_NAME)};
#undef PINCER_NAME

TEST_CASE("every function of one argument can drive a flow") {
  for (const std::string name : elementary_names) {
    CAPTURE(name);
    const FlowProblem problem = flow_of({"x' = " + name + "(x)/8", name == "acosh" ? "x = 1.5" : "x = 0.5"});
    const Flow result = flow(problem, 0.125);
    REQUIRE(result.status == Status::proved);
    CHECK(holds(result.at[0].outer[0],
                trajectory(problem.field, {problem.variables[0].bounds.outer().mid()}, 0, 0.125, 1, 6)[0]));
    CHECK(result.at[0].outer[0].width() < 1e-14);
  }
}

TEST_CASE("orbits of maps with poles, steps and branches are enclosed as far as is said") {
  Random random(7);
  int finished = 0;
  for (int trial = 0; trial < iterations(150); ++trial) {
    const Function field =
        Function::stack({random.function(3, 4, Random::Kind::any), random.function(3, 3, Random::Kind::any)});
    Box start = drawn_start(random, trial % 3 == 0 ? 0 : 0.1);
    start.pop_back();
    const Flow result = flow({.field = field, .variables = variables_of(start), .is_map = true}, 3,
                             {.at = {1, 2}, .search = {.rel = 0.01, .max_boxes = 20}});
    finished += result.reached == 3 ? 1 : 0;
    for (int k = 0; k < 4; ++k) {
      RealState x = drawn_member(random, start);
      for (int step = 0; step < result.reached; ++step) {
        x.emplace_back(step);
        x = evaluate(detail::FunctionAccess::graph(field), x);
        for (std::size_t i = 0; i < 2; ++i) {
          CAPTURE(field);
          CAPTURE(trial);
          // The reference rounds too, which shows where a value is exact.
          const Interval near(x[i].down(), x[i].up());
          REQUIRE(result.at[step].outer[i].intersects(near));
          REQUIRE(result.tube.outer[i].intersects(near));
        }
      }
    }
  }
  CHECK(finished > iterations(150) / 5);
}

TEST_CASE("trajectories under switching disturbances stay within the bounds") {
  Random random(8);
  for (int trial = 0; trial < iterations(4); ++trial) {
    const Function field = drawn_field(random);
    Box start = drawn_start(random, trial % 2 == 0 ? 0 : 0.02);
    start[2] = {-0.25, 0.25};
    const Flow result = flow({.field = field, .variables = variables_of(start), .disturbances = 1}, 2,
                             {.search = {.rel = 0.01, .max_boxes = 8}});
    REQUIRE(result.reached == 2);
    for (int k = 0; k < 6; ++k) {
      RealState x = drawn_member(random, start);
      const int switching = random.below(8);
      for (int step = 0; step < 8; ++step) {
        x[2] = (step < switching) == (k % 2 == 0) ? 0.25 : -0.25;
        x = trajectory(field, x, step / 4.0, (step + 1) / 4.0, 1, 5);
        for (std::size_t i = 0; i < 2; ++i) CHECK(holds(result.tube.outer[i], x[i]));
      }
      for (std::size_t i = 0; i < 2; ++i) CHECK(holds(result.at[0].outer[i], x[i]));
    }
  }
}

}  // namespace
}  // namespace pincer::test
