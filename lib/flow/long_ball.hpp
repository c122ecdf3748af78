// Balls whose midpoint is the sum of two doubles, as an arithmetic of GraphSeries (Lemma Ball).
#pragma once

#include <vector>

#include "expression/graph.hpp"
#include "flow/ball.hpp"

namespace pincer::detail::ode {

/// high + low ± radius, where |low| is at most half an ulp of high.
struct LongBall {
  double high = 0, low = 0, radius = 0;

  /// Exactly a + b, by TwoSum.
  static LongBall sum(double a, double b) {
    const double high = a + b;
    const double from_b = high - a;
    return {high, (a - (high - from_b)) + (b - from_b)};
  }
  bool is_zero() const { return high == 0 && radius == 0; }
  Ball rounded() const { return {high, add_up(std::abs(low), radius)}; }
};

class LongBallSums {
 public:
  using Value = LongBall;

  static LongBall constant(Interval value) {
    const Ball ball = Ball::around(value);
    return {ball.mid, 0, ball.radius};
  }
  LongBall apply(Operation f, const LongBall& a, const LongBall& b);
  void add(int factor, const LongBall& x) { add(factor, x, {1}); }
  void add(int factor, LongBall x, const LongBall& y);
  LongBall take(int divisor = 1);
  LongBall divisor(const LongBall& x);
  LongBall divide(const LongBall& x, const LongBall& divisor) {
    add(1, x, divisor);
    return take();
  }
  static Interval range(const LongBall& x) { return x.rounded().range(); }

 private:
  double high_ = 0, low_ = 0, magnitude_ = 0, radius_ = 0;
  int terms_ = 0;
};

/// An entry for each node, which for a constant is its value: literals are read again, and folded ones computed again.
std::vector<LongBall> long_constants(const Graph& graph);

}  // namespace pincer::detail::ode
