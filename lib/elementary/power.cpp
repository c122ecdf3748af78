// Integer and real powers of intervals, and hypot.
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
  const Pair sizes = {std::abs(x.lo()), std::abs(x.hi())};
  const auto [first, second] =
      std::abs(n) <= INT_MAX ? enclose_powers(sizes, int(n)) : enclose_ends(Op::pow, sizes, Pair{n, n});
  return join(negated_if(x.lo() < 0, first), negated_if(x.hi() <= 0, second));
}

Interval real_power(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty() || x.hi() < 0) return Interval::empty();
  if (x.hi() == 0) return y.hi() > 0 ? unchecked(0, 0) : Interval::empty();
  const double least = std::max(x.lo(), 0.0);
  if (y.lo() == y.hi() && std::floor(y.lo()) == y.lo()) return integer_power(unchecked(least, x.hi()), y.lo());
  // The power is monotone in each operand, so its extremes are its values or limits at the corners.
  const auto side = [bases = Pair{least, x.hi()}](double exponent) {
    const auto [first, second] = enclose_ends(Op::pow, bases, Pair{exponent, exponent});
    return join(first, second);
  };
  return y.lo() == y.hi() ? side(y.lo()) : join(side(y.lo()), side(y.hi()));
}

}  // namespace

Interval pow(Interval x, double y) {
  const auto body = [](Interval a, Interval b) {
    return std::floor(b.lo()) == b.lo() ? integer_power(a, b.lo()) : real_power(a, b);
  };
  return guarded(body, x, Interval(y));
}

Interval pow(Interval x, Interval y) {
  return guarded([](Interval a, Interval b) { return real_power(a, b); }, x, y);
}

Interval hypot(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  const auto body = [](Interval a, Interval b) {
    const auto [first, second] = enclose_ends(Op::hypot, IntervalAccess::ends(a), IntervalAccess::ends(b));
    return unchecked(first.lo(), second.hi());
  };
  return guarded(body, abs(x), abs(y));
}

}  // namespace pincer
