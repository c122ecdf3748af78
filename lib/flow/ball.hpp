// Midpoints with radii, as an arithmetic of GraphSeries that rounds once for a whole sum (Lemma Ball).
#pragma once

#include <utility>

#include "functions/catalogue.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::ode {

/// Covers all underflow. Its square is still a normal number, so that no operation takes the processor's slow path.
constexpr double underflow_allowance = 0x1p-480;

/// If either member is not finite, it is the entire line.
struct Ball {
  double mid = 0, radius = 0;

  static Ball around(Interval x) {
    if (!(x.lo() <= x.hi() && x.lo() > -infinity && x.hi() < infinity)) return {0, infinity};
    const double mid = x.lo() / 2 + x.hi() / 2;
    return {mid, std::max(sub_up(x.hi(), mid), sub_up(mid, x.lo()))};
  }
  bool is_zero() const { return mid == 0 && radius == 0; }
  bool is_bounded() const { return std::abs(mid) + radius < infinity; }
  double magnitude() const { return is_bounded() ? add_up(std::abs(mid), radius) : infinity; }
  Interval range() const {
    return is_bounded() ? unchecked(sub_down(mid, radius), add_up(mid, radius)) : Interval::entire();
  }
};

inline Interval plus_minus(double radius) { return Ball{0, radius}.range(); }

class BallSums {
 public:
  using Value = Ball;

  static Ball constant(Interval value) { return Ball::around(value); }
  static Ball apply(Operation f, Ball a, Ball b) { return Ball::around(enclose(f, a.range(), b.range())); }
  void add(int factor, Ball x) { add(factor, x, {1}); }
  void add(int factor, Ball x, Ball y) {
    if (x.is_zero() || y.is_zero()) return;
    const double product = factor * x.mid * y.mid;
    sum_ += product;
    magnitude_ += std::abs(product);
    radius_ += std::abs(factor) * (std::abs(x.mid) * y.radius + x.radius * (std::abs(y.mid) + y.radius));
    ++terms_;
  }
  Ball take(int divisor = 1) {
    if (terms_ == 0) return {};
    const double roundings = terms_ + 4.0;
    const double radius = (radius_ + roundings * 0x1.01p-53 * magnitude_) * (1 + roundings * 0x1p-50);
    const Ball result{sum_ / divisor, radius / divisor + underflow_allowance};
    *this = {};
    return result;
  }
  static Ball divisor(Ball x) { return apply({Op::recip}, x, {}); }
  Ball divide(Ball x, Ball divisor) {
    add(1, x, divisor);
    return take();
  }
  static Interval range(Ball x) { return x.range(); }

 private:
  double sum_ = 0, magnitude_ = 0, radius_ = 0;
  int terms_ = 0;
};

}  // namespace pincer::detail::ode
