#include "pincer/sensitivity.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "pincer/read.hpp"
#include "support/random.hpp"

namespace pincer::test {
namespace {

const Influence& part_named(const Sensitivity& result, const std::string& name) {
  const auto part = std::ranges::find(result.parts, name, &Influence::name);
  REQUIRE(part != result.parts.end());
  return *part;
}

TEST_CASE("the costs of the parts of a divider are enclosed") {
  Random random(173);
  const Function f = Function::parse("v*b/(a + b)", {"v", "a", "b"});
  // It rises with v and b, and falls with a.
  const auto width = [&](const Box& x) {
    return f(Box{x[0].hi(), x[1].lo(), x[2].hi()}) - f(Box{x[0].lo(), x[1].hi(), x[2].lo()});
  };
  for (int trial = 0; trial < iterations(10); ++trial) {
    Box box;
    for (int j = 0; j < 3; ++j)
      box.push_back((2 + random.below(60)) * (1 + Interval(-1, 1) * (1 + random.below(16)) / 64));
    const Sensitivity result = sensitivity({variables_of(box), {f}});
    CHECK(result.status == Status::converged);
    CHECK(result.width.intersects(width(box)));
    for (std::size_t j = 0; j < 3; ++j) {
      const Influence& part = part_named(result, "x" + std::to_string(j + 1));
      Box exact = box;
      exact[j] = box[j].mid();
      CHECK(part.width_if_exact.intersects(width(exact)));
      CHECK(part.width_if_exact.width() <= 0.01 * result.width.hi());
      const std::vector<double> point = random.inside(box);
      CHECK(part.slope.intersects(f.derivative(j)(Box(point.begin(), point.end()))));
      CHECK((j == 1 ? part.slope.hi() < 0 : part.slope.lo() > 0));
      CHECK(part.at_max.value_or(0) == doctest::Approx(j == 1 ? box[j].lo() : box[j].hi()).epsilon(0.01));
    }
    CHECK(std::ranges::is_sorted(result.parts, {}, [](const Influence& part) { return part.width_if_exact.mid(); }));
  }
}

TEST_CASE("tolerances shrink as far as the limits need, and no further") {
  const Problem problem = read_statements({"3*a + b", "a in [-1, 1]", "b in [-1, 1]"});
  const auto within = [&](double limit) {
    return sensitivity(problem, {.rel = 0.01}, Bounds(Interval(-limit, limit)));
  };
  const Sensitivity result = within(2.51);
  CHECK(result.percent_allowed == 62);
  CHECK(part_named(result, "a").percent_allowed == 50);
  CHECK_FALSE(part_named(result, "b").percent_allowed);
  CHECK(within(4.01).percent_allowed == 100);
  CHECK_FALSE(sensitivity(problem, {.rel = 0.01}, Bounds(Interval(1, 2))).percent_allowed);
  CHECK_THROWS_AS(sensitivity(problem, {.rel = 0.01}, read_bounds("{-9, 9}")), Error);
  // The centre fails the constraint.
  const Problem cut = read_statements({"a", "a in [-1, 1]", "a >= 0.25"});
  CHECK(sensitivity(cut, {.rel = 0.01}, Bounds(Interval(0, 0.605))).percent_allowed == 60);
}

TEST_CASE("sensitivity under constraints") {
  const Sensitivity result = sensitivity(read_statements({"x + 2*y", "x in [0, 1]", "y in [0, 1]", "x + y <= 1"}));
  CHECK(result.width.contains(2));
  CHECK(part_named(result, "x").width_if_exact.contains(1));
  CHECK(part_named(result, "y").width_if_exact.contains(0.5));
  CHECK(sensitivity(read_statements({"x", "x in [0, 1]", "x >= 2"})).status == Status::empty);
}

TEST_CASE("unknowns move with the parts") {
  // x = (3 - p·q)/(9 - p²), whose derivative by q is -p/(9 - p²).
  const Sensitivity linear =
      sensitivity(read_statements({"x", "3*x + p*y = 1", "p*x + 3*y = [1, 2]"}, {read_parameter("p in [0, 1]")}));
  CHECK(linear.width.intersects(Interval(5) / 24));
  const Influence& q = part_named(linear, "interval 1");
  CHECK((q.slope.contains(Interval(-0.125, 0)) && q.slope.width() < 0.13));
  CHECK(q.width_if_exact.intersects(Interval(7) / 48));
  const Sensitivity divider =
      sensitivity(read_statements({"v", "v*(a + b) = b", "a in 7.87k +- 1%", "b in 14.7k +- 1%"}));
  CHECK(part_named(divider, "b").at_min.value_or(0) == doctest::Approx(14553));
  CHECK(part_named(divider, "a").at_min.value_or(0) == doctest::Approx(7948.7));
  const Interval slope = sensitivity(read_statements({"v", "v^2 = u", "v >= 0", "u in [1, 4]"})).parts.at(0).slope;
  CHECK((slope.contains(Interval(0.25, 0.5)) && slope.lo() > 0.24));
}

TEST_CASE("a part that can cause a jump has no bounded slope") {
  const Sensitivity result = sensitivity(read_statements({"x - 5*floor(x) + y", "x in [0.5, 1.5]", "y in [0, 1]"}));
  CHECK(part_named(result, "x").slope.is_entire());
  CHECK(part_named(result, "y").slope.contains(1));
}

}  // namespace
}  // namespace pincer::test
