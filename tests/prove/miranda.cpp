#include "prove/miranda.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "expression/transform.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::detail;

namespace {

// Two equations in x and y, for each value of z.
struct MirandaTest {
  MirandaTest(const std::string& first, const std::string& second)
      : system(
            merge(std::vector{Function::parse(first, {"x", "y", "z"}), Function::parse(second, {"x", "y", "z"})}, 3)) {}
  bool proves(const Box& box) { return miranda.proves(box, leading_square(2)); }

  System system;
  Miranda miranda{system, compile(system.values())};
};

}  // namespace

TEST_CASE("Miranda's test succeeds only on boxes that hold the root") {
  // The only root is (z, 1/4), where the first equation has no derivative.
  MirandaTest equations("2*(x - z) + abs(x - z)/2 + (y - 0.25)", "(y - 0.25)^3 + 2*(y - 0.25) - (x - z)");
  test::Random random(92);
  const int trials = test::iterations(1000);
  int proved = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const double size = std::ldexp(1, -random.below(40));
    const auto near = [&](double x) { return Interval(x - size, x + size) + size * random.uniform(-1.3, 1.3); };
    const Box box{near(0.5), near(0.25), {0.5, 0.5 + random.below(2) * size / 4}};
    if (!equations.proves(box)) continue;
    ++proved;
    CHECK((box[0].contains(box[2]) && box[1].contains(0.25)));
  }
  CHECK(proved > trials / 10);

  const Box near_root{0.5 + 1e-9, 0.25, 0.5};
  const Box found = equations.miranda.enclose(near_root, leading_square(2), 1e-3, Box(3, {0, 1})).value_or(Box(3));
  CHECK((found[0].contains(0.5) && found[1].contains(0.25) && found[0].width() < 1e-7));
}

TEST_CASE("a change of sign across a jump or a pole proves no root") {
  const Box box{{-1, 1}, {-1, 1}, 0};
  CHECK(MirandaTest("x^3", "y").proves(box));
  CHECK(!MirandaTest("x + floor(x) + 0.5", "y").proves(box));
  CHECK(!MirandaTest("1/x", "y").proves(box));
  CHECK(!MirandaTest("x + y", "x + y + 1e-30").proves(box));
}
