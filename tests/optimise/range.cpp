#include <cfenv>
#include <cmath>

#include "optimise/problems.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Range check_range(const Problem& problem, const std::string& min, const std::string& max,
                  Status status = Status::converged, SearchOptions options = {}) {
  options.max_boxes = 30'000;
  options.threads = 1;
  Range result = range(problem, options);
  INFO("[", min, ", ", max, "] against ", result.min, " and ", result.max, " after ", result.boxes);
  CHECK(to_string(result.status) == to_string(status));
  CHECK((min == "-inf" ? result.min.lo() == -HUGE_VAL : holds(result.min, exactly(min))));
  CHECK((max == "inf" ? result.max.hi() == HUGE_VAL : holds(result.max, exactly(max))));
  return result;
}

// Its maximum is reached on a curve, so it takes many boxes.
Problem long_search() {
  return stated({"sin(x^2 + y^2 + x*y*z)*exp(-(x*y*z + y^2 + x^2)/9)", "x in [-3, 3]", "y in [-3, 3]", "z in [0, 1]"});
}

}  // namespace

TEST_CASE("a range is pinched between an inner and an outer estimate") {
  const Function f = Function::parse("(8*x - x^2 - 16)*(x - 3)", {"x"});
  const Range result = range(f, {{3, 5}}, {.rel = 1e-12, .abs = 1e-12});
  CHECK(result.status == Status::converged);
  CHECK(result.continuous);
  CHECK(result.inner == Interval(-2, 0));
  CHECK(Interval(-2 - 2e-12, 1e-12).contains(result.outer));
  CHECK(result.min_witness == Box{5});
}

TEST_CASE("inner ends stay inside bounds that are not doubles") {
  const Range result = check_range(stated({"x", "x in [0.1, 0.3]"}), "0.1", "0.3");
  CHECK(Real(result.inner.value().lo()) >= exactly("0.1"));
  CHECK(Real(result.inner.value().hi()) <= exactly("0.3"));
  CHECK_FALSE(check_range(stated({"x", "x in [0.1, 0.1]"}), "0.1", "0.1").inner);
  check_range(stated({"x*y - y^2", "x in [pi, pi]", "y in [0, 2]"}), "0", "pi^2/4");
}

TEST_CASE("a minimiser within the enclosure of a bound is kept") {
  const Problem problem{{{"x", Bounds::between({0, 0.25}, {0.75, 1})}}, {Function::parse("x*x + x", {"x"})}};
  const Range result = range(problem, {.max_boxes = 5000});
  CHECK(result.min.contains(Interval(0, 0.3125)));
  CHECK(result.max.contains(Interval(1.3125, 2)));
}

TEST_CASE("precision rises where rounding is what is left") {
  check_range(stated({"1e50 + 812 - 1e50 + 1e55 + 511 - 1e55"}), "1323", "1323");
  check_range(stated({"(-1e15 + sqrt(1e15^2 - 4*1e14))/2"}), "(-1e15 + sqrt(1e15^2 - 4*1e14))/2",
              "(-1e15 + sqrt(1e15^2 - 4*1e14))/2");
  check_range(stated({"x + 1e23 + 2020 - 1e23", "x in [-1, 1]"}), "2019", "2021");
  check_range(stated({"(x - 1/3)^2 + 1e23 - 1e23", "x in [-1, 1]"}), "0", "16/9");
  check_range(stated({"x + 1e23 + y - 1e23", "x in [-1, 1]", "y in [1, 2]"}), "0", "3");
  check_range(stated({"1e23 - x*y - 1e23", "x in [-1, 2]", "y in [-3, 2]"}), "-4", "6");
}

TEST_CASE("no inner estimate spans a gap") {
  CHECK_FALSE(check_range(stated({"x + sign(x)", "x in [-1, 1]"}), "-2", "2").inner);
  CHECK_FALSE(check_range(stated({"x + 0*sqrt(x^2 - 1e-12)", "x in [-2, 3]"}), "-2", "3").inner);
  CHECK_FALSE(check_range(stated({"x + floor(y)", "x in [0, 0.5]", "y in [0, 1]"}), "0", "1.5").inner);
  CHECK_FALSE(check_range(stated({"x", "x in [-2, 2]", "y in [-1, 1]", "x^2 >= 1e-9 + y^2"}), "-2", "2").inner);
  CHECK_FALSE(
      check_range(stated({"x", "x in [-2, 2]", "y in [-1, 1]", "x^2 - y^2 = 1e-4"}), "-sqrt(1.0001)", "sqrt(1.0001)")
          .inner);
}

TEST_CASE("a path between the witnesses is enough for an inner estimate") {
  const Range partial = check_range(stated({"sqrt(x)", "x in [-1, 4]"}), "0", "2");
  CHECK_FALSE(partial.continuous);
  CHECK(partial.inner == Interval(0, 2));
  CHECK(check_range(stated({"sqrt(x - x^2)", "x in [-1, 2]"}), "0", "0.5").inner);
  CHECK(check_range(stated({"x*y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 <= 1"}), "-0.5", "0.5").inner);
  CHECK(
      check_range(stated({"x", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 <= 4", "x^2 + y^2 >= 1"}), "-2", "2").inner);
  CHECK(check_range(stated({"x*y", "x in [0, 1]", "y in [0, 1]", "x + 3*y = 1"}), "0", "1/12").inner);
}

TEST_CASE("a path may follow curved equalities") {
  const Problem circle = stated({"x + y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 = 1"});
  CHECK(check_range(circle, "-sqrt(2)", "sqrt(2)").inner);
  CHECK(check_range(circle, "-sqrt(2 + 2^-19)", "sqrt(2 + 2^-19)", Status::converged, {.eq_tol = 0x1p-20}).inner);
  CHECK(check_range(stated({"x", "x in [-1, 2]", "y in [-9, 9]", "y = x^3 - 2*x"}), "-1", "2").inner);
  CHECK(check_range(over(3, "[-2, 2]", {"x1 + 2*x2 + 2*x3", "x1^2 + x2^2 + x3^2 = 1"}), "-3", "3").inner);
  // The box, or an inequality, cuts the circle in two; one cut alone does not.
  CHECK_FALSE(check_range(stated({"x", "x in [-2, 2]", "y in [-0.999, 0.999]", "x^2 + y^2 = 1"}), "-1", "1").inner);
  CHECK_FALSE(
      check_range(stated({"x", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 = 1", "x^2 >= 1e-8"}), "-1", "1").inner);
  CHECK(check_range(stated({"x", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 = 1", "y <= 0.5"}), "-1", "1").inner);
}

TEST_CASE("witnesses come up to an edge of the domain that is not a double") {
  CHECK(check_range(stated({"x + sqrt(2 - x^2)", "x in [-2, 2]"}), "-sqrt(2)", "2").inner);
  CHECK(check_range(stated({"sqrt(2 - x^2)", "x in [-2, 2]"}), "0", "sqrt(2)", Status::converged, {.abs = 1e-7}).inner);
}

TEST_CASE("orders of growth settle what intervals leave indeterminate") {
  check_range(stated({"x*log(x)", "x in [0, 1]"}), "-exp(-1)", "0");
  check_range(stated({"-x*log2(x) - (1 - x)*log2(1 - x)", "x in [0, 1]"}), "0", "1");
  check_range(stated({"x*log10(x)", "x in [0, 1]"}), "-exp(-1)/log(10)", "0");
  check_range(stated({"x^x", "x in [0, 2]"}), "exp(-exp(-1))", "4");
  check_range(stated({"(1 + 1/x)^x", "x in [1, inf]"}), "2", "exp(1)");
  check_range(stated({"sin(x)/x", "x in [-1, 1]"}), "sin(1)", "1");
  check_range(stated({"(exp(x) - 1)/x", "x in [-1, 1]"}), "1 - exp(-1)", "exp(1) - 1");
  check_range(stated({"x^2*exp(-x)", "x in [0, inf]"}), "0", "4*exp(-2)");
  check_range(stated({"x/(1 + x^2)", "x in [-inf, inf]"}), "-0.5", "0.5");
  check_range(stated({"x/(x + 1)", "x in [0, inf]"}), "0", "1");
  check_minimum(stated({"x^4 - 4*x^3", "x in [-inf, inf]"}), "-27", 200);
  check_minimum(stated({"exp(x) - x", "x in [-inf, inf]"}), "1", 200);
  check_minimum(stated({"1/x^12 - 2/x^6", "x in [0, inf]"}), "-1", 200);
}

TEST_CASE("minimisers that fill a surface are not covered with boxes") {
  const std::string r = "(" + sum_of("x#^2", 5) + ")";
  CHECK(check_range(over(5, "[-1, 2]", {r + "*exp(-" + r + ")"}), "0", "exp(-1)").boxes < 2000);
  check_minimum(over(3, "[-1, 2]", {"x1^2 + x2^2 + x3^2 - x1*x2 - x2*x3 - x1*x3"}), "0", 10);
}

TEST_CASE("continuity is proved by subdivision") {
  CHECK(check_range(stated({"1/(x^2 - x + 1)", "x in [-2, 2]"}), "1/7", "4/3").continuous);
}

TEST_CASE("a formula with no value is empty") {
  for (const char* formula : {"log(-x)", "y + sqrt(x - x^2 - 1)", "y*asin(x + 1)", "x + 1/0"}) {
    CAPTURE(formula);
    const Range result = range(stated({formula, "x in [0.5, 2]", "y in [0, 1]"}));
    CHECK(result.status == Status::empty);
    CHECK((result.outer.is_empty() && result.min.is_empty() && result.max.is_empty()));
    CHECK_FALSE((result.inner || result.min_witness || result.continuous));
  }
  CHECK(range(stated({"1", "2 <= 1"})).status == Status::empty);
}

TEST_CASE("poles, overflow and rounding floors stall, and soon") {
  check_range(stated({"1/x", "x in [-1, 1]"}), "-inf", "inf", Status::stalled);
  check_range(stated({"1/(x - y + 0.1)", "x in [-1, 1]", "y in [-1, 1]"}), "-inf", "inf", Status::stalled);
  check_range(stated({"tan(x) + y", "x in [0, 2]", "y in [0, 1]"}), "-inf", "inf", Status::stalled);
  check_range(stated({"exp(x)", "x in [700, 800]"}), "exp(700)", "exp(800)", Status::stalled);
  check_range(stated({"x^2 - 0.2*x + 0.01", "x in [0, 1]"}), "0", "0.81", Status::stalled, {.abs = 0});
  check_range(stated({"x*exp(-x) + y", "x in [0, 3]", "y in [0, 1]"}), "0", "1 + exp(-1)", Status::stalled,
              {.rel = 0, .abs = 0});
  CHECK(check_range(stated({"x + y/x", "x in [0, 1]", "y in [0, 1]"}), "0", "inf", Status::stalled).min.hi() < 1e-9);
}

TEST_CASE("variables may be unbounded") {
  check_range(stated({"1/(1 + x^2)", "x in [-inf, inf]"}), "0", "1");
  check_range(stated({"atan(x) + sin(y)", "x in [0, inf]", "y in [-inf, inf]"}), "-1", "pi/2 + 1");
  check_range(stated({"sin(x) + cos(x)", "x in [-inf, inf]"}), "-sqrt(2)", "sqrt(2)", Status::stalled);
  check_range(stated({"(x - 1000)^2", "x in [-inf, inf]"}), "0", "inf", Status::stalled);
}

TEST_CASE("ends hold for each value of the parameters") {
  const Range shifted = range(stated({"x + c", "x in [0, 1]"}, {"c in [-0.125, 0.125]"}));
  CHECK(shifted.status == Status::stalled);
  CHECK(shifted.outer == Interval(-0.125, 1.125));
  CHECK(shifted.inner == Interval(0.125, 0.875));
  check_range(stated({"x + c - c", "x in [0, 1]"}, {"c in [-0.1, 0.1]"}), "0", "1");

  const Range curved = range(stated({"c*(2 - c)*sin(x)", "x in [0, 3]"}, {"c in [0.5, 1.5]"}));
  CHECK(curved.max.contains(Interval(0.75, 1)));
  CHECK(curved.max.width() < 0.2501);

  const Range disc = range(stated({"x", "x in [-3, 3]", "y in [-3, 3]", "x^2 + y^2 <= r^2"}, {"r in [1, 2]"}));
  CHECK(disc.max.contains(Interval(1, 2)));
  CHECK(disc.max.width() < 1.001);

  // For c > 1 there is no feasible point, so no value is sure to be reached.
  const Range some = range(stated({"x", "x in [0, 1]", "x >= c"}, {"c in [0.5, 2]"}));
  CHECK_FALSE((some.inner || some.min_witness));
  CHECK(some.outer.contains(Interval(0.5, 1)));
}

TEST_CASE("parts that share no variable are searched apart") {
  const Range sum =
      check_range(over(60, "[-2, 2]", {"exp((" + sum_of("x#^3 - 3*x#", 60) + ")/60)"}), "exp(-2)", "exp(2)");
  CHECK(sum.boxes < 3000);
  CHECK(check_range(over(12, "[-1, 2]", {sum_of("(x#^2 - x# - 0.5)", 12, "*")}), "-0.75*1.5^11", "1.5^12").boxes <
        1000);
  // The sum is far smaller than its terms, so they are needed more narrowly than was first asked.
  check_range(stated({"1e4*sin(x)*cos(x) + 1e4*y*(1 - y) - 7500", "x in [0, 1]", "y in [0, 1]"}), "-7500", "0");
  check_range(stated({"x/(y/z)", "x in [1, 2]", "y in [1, 2]", "z in [0, 1]"}), "0", "2");
}

TEST_CASE("waves of many periods are not cut before their envelope") {
  const Range result = check_range(
      stated({"x*y/(x^2 + y^2)*cos(1000*t*x + y)", "x in [1, 3]", "y in [4, 5]", "t in [0, 100]"}), "-12/25", "12/25");
  CHECK(result.boxes < 5000);
}

TEST_CASE("limits and a cancel goal leave valid bounds") {
  const Range full = range(long_search(), {.rel = 1e-3});
  REQUIRE(full.status == Status::converged);
  int polls = 0;
  for (const SearchOptions& options :
       {SearchOptions{.max_boxes = 0}, {.max_boxes = 1}, {.max_boxes = 150}, {.timeout = 0}, {.cancelled = [&polls] {
          return ++polls > 5;
        }}}) {
    const Range result = range(long_search(), options);
    CHECK(result.status == Status::limit);
    CHECK(result.boxes <= std::min<std::uint64_t>(options.max_boxes, 150));
    CHECK((result.min.intersects(full.min) && result.max.intersects(full.max)));
    CHECK(result.outer.is_bounded());
  }
  const Range cramped = range(long_search(), {.rel = 1e-3, .max_boxes = 200'000, .max_memory = 4000});
  CHECK(cramped.status == Status::converged);
  CHECK((cramped.min.intersects(full.min) && cramped.max.intersects(full.max)));
}

TEST_CASE("the answer depends neither on threads, nor on the rounding mode, nor on a record") {
  Problem problem = long_search();
  SUBCASE("unconstrained") {}
  SUBCASE("constrained") { problem.constraints.push_back({Function::parse("x*y + z - 1", {"x", "y", "z"})}); }
  const Range alone = range(problem, {.rel = 1e-12, .max_boxes = 8000, .threads = 1});
  SearchRecord record{.max_boxes = 100};
  std::fesetround(FE_DOWNWARD);
  const Range shared = range(problem, {.rel = 1e-12, .max_boxes = 8000, .threads = 2}, &record);
  CHECK(std::fegetround() == FE_DOWNWARD);
  std::fesetround(FE_TONEAREST);
  CHECK(alone.boxes == 8000);
  CHECK((alone.min == shared.min && alone.max == shared.max));
  CHECK((alone.min_witness == shared.min_witness && alone.max_witness == shared.max_witness));

  REQUIRE(record.boxes.size() == 100);
  CHECK(record.boxes.front() == Box{{-3, 3}, {-3, 3}, {0, 1}});
  REQUIRE(record.steps.size() > 100);
  CHECK((record.steps.back().min == shared.min && record.steps.back().boxes == shared.boxes));
  for (std::size_t k = 1; k < record.steps.size(); ++k) CHECK(record.steps[k - 1].max.contains(record.steps[k].max));
}

TEST_CASE("bad input is refused") {
  const Function f = Function::parse("x + y", {"x", "y"});
  CHECK_THROWS_AS(range(f, {{0, 1}}), Error);
  CHECK_THROWS_AS(range(f, {{0, 1}, Interval::empty()}), Error);
  CHECK_THROWS_AS(range(f, {{0, 1}, {0, 1}}, {.rel = -1}), Error);
  CHECK_THROWS_WITH_AS(range(Problem{}), "one formula is needed, not 0", Error);
}
