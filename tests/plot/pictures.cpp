#include <doctest/doctest.h>

#include <cfenv>

#include "pincer/plot.hpp"
#include "plot/axis.hpp"
#include "plot/text.hpp"
#include "support/random.hpp"

namespace pincer::test {
namespace {

bool is_drawable(const std::string& svg) {
  return svg.starts_with("<svg ") && svg.ends_with("</svg>\n") && svg.find("nan") == std::string::npos &&
         svg.size() < 4'000'000;
}

TEST_CASE("any bytes stay text") {
  using detail::svg::escaped;
  CHECK(escaped("a<b && ]]>", 99) == "a&lt;b &amp;&amp; ]]&gt;");
  CHECK(escaped("π²<", 3) == "π²&lt;");
  CHECK(escaped("π²<<", 3) == "π²…");
  for (const char* bad : {"\x01", "\xff", "\xcf"}) CHECK(escaped(bad, 9) == "\uFFFD");
  CHECK(escaped("\xed\xa0\x80", 9) == "\uFFFD\uFFFD\uFFFD");
}

TEST_CASE("an axis has a few distinct ticks within its view, whatever the range") {
  Random random(81);
  for (int trial = 0; trial < iterations(2000); ++trial) {
    const Interval range = trial % 2 == 0 ? random.extreme_interval() : random.moderate_interval();
    CAPTURE(range);
    const detail::svg::Axis axis = detail::svg::linear_axis(detail::svg::view_of(range, 0.1), "x", 6);
    REQUIRE(axis.view.is_bounded());
    if (range.is_bounded()) CHECK(axis.view.contains(range));
    CHECK((axis.ticks.size() >= 2 && axis.ticks.size() <= 13));
    for (std::size_t k = 1; k < axis.ticks.size(); ++k) {
      CHECK(axis.ticks[k].text != axis.ticks[k - 1].text);
      CHECK(Interval(0, 1).contains(axis.place(axis.ticks[k].value)));
    }
  }
}

TEST_CASE("any formula on any box has its pictures") {
  Random random(82);
  for (int trial = 0; trial < iterations(48); ++trial) {
    CAPTURE(trial);
    Box box(1 + trial % 3);
    for (Interval& side : box) side = trial % 2 == 0 ? random.extreme_interval() : random.moderate_interval();
    const Problem problem{variables_of(box), {random.function(box.size(), 5, Random::Kind::any)}};
    const SearchOptions brief{.max_boxes = 30};
    SearchRecord record;
    const Range found = range(problem, brief, &record);
    CHECK(is_drawable(plot(problem, found, record)));
    CHECK(is_drawable(plot(problem, maximize(problem, brief))));
    CHECK(is_drawable(plot(Comparison{{{.estimate = estimate(problem.formulas[0], box, Method::affine)}}, found})));
    if (box.size() < 3) CHECK(is_drawable(plot(problem, Solutions{.solutions = {{box}}})));
    if (box.size() < 3) CHECK(is_drawable(plot(Paving{.boundary = {box}})));
  }
}

TEST_CASE("a picture stays small however many boxes there are") {
  Random random(83);
  Paving paving;
  for (int k = 0; k < 100'000; ++k) paving.boundary.push_back({random.uniform(0, 1), random.uniform(0, 1)});
  paving.inside = paving.outside = paving.boundary;
  CHECK(is_drawable(plot(paving)));
}

TEST_CASE("a picture does not depend on the rounding mode") {
  const Problem problem{variables_of({{0, 3}}), {Function::parse("x*sin(x)", {"x"})}};
  const Range found = range(problem);
  std::fesetround(FE_UPWARD);
  const std::string upward = plot(problem, found);
  std::fesetround(FE_TONEAREST);
  CHECK(upward == plot(problem, found));
}

TEST_CASE("a result of another problem or dimension is refused") {
  const Problem line{variables_of({{0, 3}}), {Function::parse("x", {"x"})}};
  Range other;
  other.min_witness = Box(2);
  CHECK_THROWS_AS(plot(line, other), Error);
  CHECK_THROWS_AS(plot(Problem{}, Range{}), Error);
  CHECK_THROWS_AS(plot(Paving{.inside = {Box(3), Box(2)}}), Error);
  CHECK_THROWS_AS(plot(line, Solutions{.solutions = {{Box(2)}}}), Error);
}

}  // namespace
}  // namespace pincer::test
