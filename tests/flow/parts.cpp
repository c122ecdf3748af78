// The arithmetics and the frame of errors, against MPFR.
#include <doctest/doctest.h>

#include "flow/frame.hpp"
#include "flow/long_ball.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {
namespace {

using namespace detail::ode;

LongBall drawn_ball(Random& random) {
  const double high = std::ldexp(random.uniform(-1, 1), random.below(8) == 0 ? -random.below(700) : random.below(8));
  LongBall x = LongBall::sum(high, high * random.uniform(-1, 1) * 0x1p-53);
  if (random.below(2) == 0) x.radius = std::ldexp(std::abs(high), -2 - random.below(120));
  return x;
}

Real an_end_of(const LongBall& x, Random& random) {
  return Real(x.high) + x.low + (random.below(2) == 0 ? x.radius : -x.radius);
}

bool ball_holds(const LongBall& x, const Real& value) { return abs(value - x.high - x.low) <= Real(x.radius); }

TEST_CASE("sums of products of balls hold the exact sums") {
  Random random(1);
  for (int trial = 0; trial < iterations(3000); ++trial) {
    BallSums sums;
    LongBallSums long_sums;
    Real exact;
    for (int terms = 1 + random.below(20); terms > 0; --terms) {
      const LongBall x = drawn_ball(random), y = drawn_ball(random);
      const int factor = random.below(41) - 20;
      sums.add(factor, x.rounded(), y.rounded());
      long_sums.add(factor, x, y);
      exact += factor * an_end_of(x, random) * an_end_of(y, random);
    }
    const int divisor = 1 + random.below(21);
    REQUIRE(holds(sums.take(divisor).range(), exact / divisor));
    REQUIRE(ball_holds(long_sums.take(divisor), exact / divisor));
  }
}

TEST_CASE("functions of long balls hold their values, to thirty digits at a point") {
  using detail::Op;
  Random random(2);
  LongBallSums sums;
  for (int trial = 0; trial < iterations(300); ++trial) {
    const LongBall x = drawn_ball(random), y = drawn_ball(random);
    for (const Op op : {Op::recip, Op::div, Op::sub, Op::sqr, Op::sin, Op::atan, Op::hypot})
      REQUIRE(ball_holds(sums.apply({op}, x, y), apply({op}, an_end_of(x, random), an_end_of(y, random))));
  }
  for (const Op op : {Op::recip, Op::sqrt, Op::exp}) CHECK(sums.apply({op}, {0.7}, {}).radius < 1e-28);
}

// A convex set holds another if it reaches as far in every direction.
TEST_CASE("a condensed frame reaches as far in every direction") {
  Random random(3);
  for (int trial = 0; trial < iterations(300); ++trial) {
    const std::size_t n = 1 + random.below(4);
    ErrorFrame before(n);
    before.generators.resize(before.generators.size() + n * random.below(3));
    const auto draw = [&] { return random.below(3) == 0 ? 0 : std::ldexp(random.uniform(0, 1), -random.below(40)); };
    for (double& entry : before.generators) entry = random.below(2) == 0 ? draw() : -draw();
    for (double& radius : before.box) radius = draw();
    ErrorFrame after = before;
    after.condense();
    REQUIRE(after.generators.size() == ErrorFrame::levels_for(n) * n * n);
    for (int k = 0; k < 5; ++k) {
      std::vector<double> direction(n);
      for (double& entry : direction) entry = random.below(3) == 0 ? 0 : random.uniform(-1, 1);
      const auto reach = [&](const ErrorFrame& frame) {
        Real sum;
        for (std::size_t i = 0; i < n; ++i) sum += abs(Real(direction[i]) * frame.box[i]);
        for (std::size_t column = 0; column < frame.generators.size(); column += n) {
          Real along;
          for (std::size_t i = 0; i < n; ++i) along += Real(direction[i]) * frame.generators[column + i];
          sum += abs(along);
        }
        return sum;
      };
      REQUIRE(reach(after) >= reach(before));
    }
  }
}

}  // namespace
}  // namespace pincer::test
