#include "sets/patch.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "pincer/read.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {
namespace {

using detail::sets::Patch;

TEST_CASE("a patch keeps the preimage of a window, and reaches no more of it than the image does") {
  // The inverse is x = log((u + v)/2), y = (u - v)/2.
  const detail::sets::BoundedModel model(
      read_statements({"exp(x) + y", "exp(x) - y", "x + y <= 0.5", "x in [-2, 2]", "y in [-2, 2]"}), 0);
  detail::Batch batch(model.program());
  Random random(93);
  const int trials = iterations(400);
  int narrowed = 0, covered = 0;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    const double size = std::ldexp(1, -1 - random.below(12));
    const double x = random.uniform(-0.5, 0.5), y = trial % 2 == 0 ? 0.5 - x : random.uniform(-1, 0);
    const Box box{{x - size, x + size}, {y - size, y + size}};
    const auto near = [&](double value) {
      return Interval(-size, size) / 4 + value + size * random.uniform(-1.5, 1.5);
    };
    const Box window{near(std::exp(x) + y), near(std::exp(x) - y)};
    batch.evaluate(box, 1);
    Patch outer, inner;
    REQUIRE(outer.load(model, batch, 0, Patch::Use::outer));
    Box kept = box;
    double depth = 0;
    const bool is_met = outer.narrow(window, kept, depth);
    const double share = inner.load(model, batch, 0, Patch::Use::inner) ? inner.reached_share(window) : 0;
    narrowed += !is_met || kept[0].width() < size ? 1 : 0;
    covered += share == 1 ? 1 : 0;

    constexpr int steps = 6;
    int reached = 0;
    for (int k = 0; k < (steps + 1) * (steps + 1); ++k) {
      const auto along = [](Interval side, int step) {
        return side.lo() + (Real(side.hi()) - side.lo()) * step / steps;
      };
      const Real u = along(window[0], k % (steps + 1)), v = along(window[1], k / (steps + 1));
      const Real from_x = log((u + v) / 2), from_y = (u - v) / 2;
      if (!holds(box[0], from_x) || !holds(box[1], from_y) || from_x + from_y > 0.5) continue;
      ++reached;
      CHECK((is_met && holds(kept[0], from_x) && holds(kept[1], from_y)));
    }
    // The grid measures the share only to within a row of its points.
    const double measured = reached / std::pow(steps + 1, 2);
    CHECK(share <= measured + (share == 1 ? 0 : 1.0 / steps));
  }
  CHECK(narrowed > trials / 2);
  CHECK(covered > trials / 20);
}

}  // namespace
}  // namespace pincer::test
