#include "solve/clusters.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "support/random.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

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
