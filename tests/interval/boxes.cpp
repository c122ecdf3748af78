#include <doctest/doctest.h>

#include <cmath>

#include "pincer/box.hpp"
#include "pincer/error.hpp"
#include "support/real.hpp"

namespace pincer::box_ops {

TEST_CASE("boxes compare and combine as sets") {
  const Box a{{0, 2}, {0, 1}}, b{{1, 3}, {1, 4}}, apart{{0, 2}, {2, 3}};
  CHECK((!is_empty(a) && is_empty(Box{{0, 1}, Interval::empty()})));
  CHECK((is_bounded(a) && !is_bounded(Box{{0, 1}, {0, HUGE_VAL}})));
  CHECK((intersects(a, b) && !intersects(a, apart)));
  Box common = a, both = a;
  CHECK(intersect_with(common, b));
  CHECK(common == Box{{1, 2}, 1});
  hull_with(both, b);
  CHECK(both == Box{{0, 3}, {0, 4}});
  CHECK((is_subset(common, a) && is_subset(a, both) && !is_subset(a, b)));
  CHECK(!intersect_with(common, apart));

  const Box shorter{{-1, 5}};
  CHECK(is_subset(a, shorter));
  CHECK_THROWS_AS(is_subset(shorter, a), Error);
  CHECK_THROWS_AS(intersects(shorter, a), Error);
  CHECK_THROWS_AS(intersect_with(both, Box(3)), Error);
  CHECK_THROWS_AS(hull_with(both, Box(3)), Error);
}

TEST_CASE("the midpoint and the volume of a box") {
  CHECK(midpoint(Box{{0, 3}, Interval::entire()}) == std::vector{1.5, 0.0});
  CHECK(point_box(std::vector{1.0, -2.0}) == Box{1, -2});
  CHECK_THROWS_AS(point_box(std::vector{HUGE_VAL}), Error);
  CHECK_THROWS_AS(point_box(std::vector{std::nan("")}), Error);
  const Interval size = volume(Box{{0.1, 0.7}, {-1e-20, 3}});
  CHECK(test::holds(size, (test::Real(0.7) - 0.1) * (test::Real(3) + 1e-20)));
  CHECK(size.width() < 1e-14);
}

TEST_CASE("a box is bisected at a double inside a side") {
  const Interval thin(1, std::nextafter(1.0, 2.0));
  CHECK((can_bisect({0, 1}) && can_bisect({0, HUGE_VAL}) && !can_bisect(thin) && !can_bisect(Interval::empty())));
  const Box box{{0, 1}, {0, 4}};
  CHECK(widest_side(box) == 1);
  CHECK(widest_side(box, Box{{0, 2}, {0, 100}}) == 0);
  CHECK(widest_side(Box{thin, {0, 1e-30}}) == 1);
  CHECK(!widest_side(Box{thin, 3}));
  CHECK(bisect(box, 1) == std::array{Box{{0, 1}, {0, 2}}, Box{{0, 1}, {2, 4}}});
  CHECK(bisect(box, 0, 0.25) == std::array{Box{{0, 0.25}, {0, 4}}, Box{{0.25, 1}, {0, 4}}});
  CHECK_THROWS_AS(bisect(box, 2), Error);
  CHECK_THROWS_AS(bisect(box, 0, 1.5), Error);
  CHECK_THROWS_AS(bisect(box, 0, std::nan("")), Error);
}

}  // namespace pincer::box_ops
