// Integer and real powers.
#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>

#include "elementary/points.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

// a^n and b^n, for a, b >= 0 and an integer n.
AtEnds powers(double a, double b, double n) {
  if (std::abs(n) <= INT_MAX) return enclose_powers(a, b, int(n));
  const double bases[max_lanes] = {a, b}, exponents[max_lanes] = {n, n};
  double lo[max_lanes], hi[max_lanes];
  enclose_points(Op::pow, 2, bases, exponents, lo, hi);
  return {unchecked(lo[0], hi[0]), unchecked(lo[1], hi[1])};
}

Interval negated_if(bool negative, Interval x) { return negative ? unchecked(-x.hi(), -x.lo()) : x; }

Interval integer_power(Interval x, double n) {
  if (x.is_empty() || n == 1) return x;
  if (n == 0) return unchecked(1, 1);
  if (n == 2) return sqr(x);
  if (n == -1) return unchecked(1, 1) / x;
  if (n < 0 && x.lo() == 0 && x.hi() == 0) return Interval::empty();
  const bool odd = std::abs(n) < 0x1p53 && (std::int64_t(n) & 1) != 0;
  if (!odd) x = unchecked(std::max({x.lo(), -x.hi(), 0.0}), std::max(-x.lo(), x.hi()));
  if (n < 0 && x.lo() < 0 && x.hi() > 0) return Interval::entire();
  // Now the power is monotone, and an end at zero is on the side of the other end.
  const auto [first, second] = powers(std::abs(x.lo()), std::abs(x.hi()), n);
  return join(negated_if(x.lo() < 0, first), negated_if(x.hi() <= 0, second));
}

Interval real_power(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty() || x.hi() < 0) return Interval::empty();
  if (x.hi() == 0) return y.hi() > 0 ? unchecked(0, 0) : Interval::empty();
  const double least = std::max(x.lo(), 0.0);
  if (y.lo() == y.hi() && std::floor(y.lo()) == y.lo()) return integer_power(unchecked(least, x.hi()), y.lo());
  // The power is monotone in each operand, so its extremes are its values or limits at the corners.
  const double bases[max_lanes] = {least, x.hi(), least, x.hi()};
  const double exponents[max_lanes] = {y.lo(), y.lo(), y.hi(), y.hi()};
  const std::size_t count = y.lo() == y.hi() ? 2 : 4;
  double lo[max_lanes], hi[max_lanes];
  enclose_points(Op::pow, count, bases, exponents, lo, hi);
  return unchecked(*std::min_element(lo, lo + count), *std::max_element(hi, hi + count));
}

}  // namespace

Interval pow(Interval x, int n) {
  return guarded([](Interval a, int k) { return integer_power(a, k); }, x, n);
}

Interval pow(Interval x, double y) {
  const auto body = [](Interval a, Interval b) {
    return std::floor(b.lo()) == b.lo() ? integer_power(a, b.lo()) : real_power(a, b);
  };
  return guarded(body, x, Interval(y));
}

Interval pow(Interval x, Interval y) {
  return guarded([](Interval a, Interval b) { return real_power(a, b); }, x, y);
}

}  // namespace pincer
