#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "expression/transform.hpp"
#include "solve/clusters.hpp"
#include "solve/infinity.hpp"
#include "solve/polytope.hpp"
#include "support/defined.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

using namespace pincer;
using namespace pincer::test;

TEST_CASE("a polytope keeps its points, also on thin rows of any scale") {
  Random random(64);
  Polytope polytope;
  for (int round = 0; round < iterations(1000); ++round) {
    const std::size_t n = 1 + random.below(6);
    const std::vector<double> point = random.inside(Box(n, {-1, 1}));
    polytope.clear(n);
    for (int rows = 1 + random.below(8); rows > 0; --rows) {
      std::vector<double> row(n);
      Real value;
      for (std::size_t j = 0; j < n; ++j) {
        row[j] = round % 3 == 0 ? random.extreme() / 16 : random.moderate();
        value += Real(row[j]) * point[j];
      }
      const Interval exact(value.down(), value.up());
      // Sums of numbers of very different sizes are rounded in the oracle too.
      polytope.add_row(row, round % 3 == 0 ? exact * Interval(1 - 1e-16, 1 + 3e-16) : exact);
    }
    Box sides(n);
    REQUIRE(polytope.enclose(sides));
    for (std::size_t j = 0; j < n; ++j) CHECK(sides[j].contains(point[j]));
  }
}

TEST_CASE("a polytope finds its hull, or that it is empty") {
  Polytope polytope;
  polytope.clear(2);
  polytope.add_row(std::vector{1.0, 1.0}, {0, 0.5});
  polytope.add_row(std::vector{1.0, -1.0}, {0, 0.25});
  Box sides(2);
  REQUIRE(polytope.enclose(sides));
  CHECK(Interval(-1e-13, 0.375 + 1e-13).contains(sides[0]));
  CHECK(Interval(-0.125 - 1e-13, 0.25 + 1e-13).contains(sides[1]));
  polytope.add_row(std::vector{1.0, 0.0}, {0.38, 1});
  CHECK(!polytope.enclose(sides));
}

TEST_CASE("rates of growth never exclude a value that is taken") {
  Random random(65);
  int excluded = 0;
  for (int round = 0; round < iterations(2000); ++round) {
    const Function f = random.function(2, 2 + random.below(6), static_cast<Random::Kind>(round % 3));
    const Box box{Interval(random.uniform(1, 9), INFINITY) * (round % 2 == 0 ? 1 : -1),
                  round % 5 < 2 ? Interval::entire() : random.moderate_interval()};
    const std::vector point{random.inside(intersect(box[0], {-40, 40})),
                            random.inside(round % 5 < 2 ? Interval(-40, 40) : box[1])};
    const Interval value = f(Box(point.begin(), point.end()));
    if (!is_surely_defined(f, point)) continue;
    CHECK(!is_excluded_by_growth(detail::graph_of(f), Box{value}, box));
    excluded += is_excluded_by_growth(detail::graph_of(f), Box{-value}, box);
  }
  CHECK(excluded > iterations(100));
}

TEST_CASE("clusters cover their boxes, are apart, and do not depend on the order") {
  Random random(66);
  std::vector<Box> boxes(150);
  for (Box& box : boxes) box = {Interval(0, 1) + random.uniform(0, 30), Interval(0, 1) + random.uniform(0, 30)};
  const std::vector<Cluster> clusters = merge_touching(boxes, std::identity());
  CHECK(clusters.size() > 20);
  for (const Box& box : boxes) {
    const auto meets = [&](const Cluster& c) { return c.hull[0].intersects(box[0]) && c.hull[1].intersects(box[1]); };
    REQUIRE(std::count_if(clusters.begin(), clusters.end(), meets) == 1);
    const Box& hull = std::find_if(clusters.begin(), clusters.end(), meets)->hull;
    CHECK((hull[0].contains(box[0]) && hull[1].contains(box[1])));
  }
  std::reverse(boxes.begin(), boxes.end());
  const std::vector<Cluster> again = merge_touching(boxes, std::identity());
  CHECK(std::equal(clusters.begin(), clusters.end(), again.begin(), again.end(),
                   [](const Cluster& a, const Cluster& b) { return a.hull == b.hull; }));
}
