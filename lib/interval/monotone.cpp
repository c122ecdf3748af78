// The functions whose range over an interval is found at its ends.
#include "elementary/points.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

enum class Direction { rising, falling };

template <Op op, Direction direction = Direction::rising>
Interval image(Interval x) {
  if (x.is_empty()) return x;
  const auto [first, second] = enclose_ends(op, x);
  return direction == Direction::rising ? unchecked(first.lo(), second.hi()) : unchecked(second.lo(), first.hi());
}

template <Op op, Direction direction = Direction::rising>
Interval everywhere(Interval x) {
  return guarded([](Interval a) { return image<op, direction>(a); }, x);
}

// For a function defined from `lo` to `hi`, both included.
template <Op op, Direction direction = Direction::rising>
Interval on_closed(Interval x, double lo, double hi) {
  return guarded([lo, hi](Interval a) { return image<op, direction>(meet(a, unchecked(lo, hi))); }, x);
}

// For a function defined from `lo` to `hi`, both left out.
template <Op op>
Interval on_open(Interval x, double lo, double hi) {
  const auto body = [lo, hi](Interval a) {
    return a.hi() <= lo || a.lo() >= hi ? Interval::empty() : image<op>(meet(a, unchecked(lo, hi)));
  };
  return guarded(body, x);
}

}  // namespace

Interval cbrt(Interval x) { return everywhere<Op::cbrt>(x); }
Interval exp(Interval x) { return everywhere<Op::exp>(x); }
Interval expm1(Interval x) { return everywhere<Op::expm1>(x); }
Interval exp2(Interval x) { return everywhere<Op::exp2>(x); }
Interval log(Interval x) { return on_open<Op::log>(x, 0, infinity); }
Interval log1p(Interval x) { return on_open<Op::log1p>(x, -1, infinity); }
Interval log2(Interval x) { return on_open<Op::log2>(x, 0, infinity); }
Interval log10(Interval x) { return on_open<Op::log10>(x, 0, infinity); }
Interval asin(Interval x) { return on_closed<Op::asin>(x, -1, 1); }
Interval acos(Interval x) { return on_closed<Op::acos, Direction::falling>(x, -1, 1); }
Interval atan(Interval x) { return everywhere<Op::atan>(x); }
Interval sinh(Interval x) { return everywhere<Op::sinh>(x); }
Interval cosh(Interval x) { return everywhere<Op::cosh>(abs(x)); }
Interval tanh(Interval x) { return everywhere<Op::tanh>(x); }
Interval asinh(Interval x) { return everywhere<Op::asinh>(x); }
Interval acosh(Interval x) { return on_closed<Op::acosh>(x, 1, infinity); }
Interval atanh(Interval x) { return on_open<Op::atanh>(x, -1, 1); }
Interval erf(Interval x) { return everywhere<Op::erf>(x); }
Interval erfc(Interval x) { return everywhere<Op::erfc, Direction::falling>(x); }

Interval hypot(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  const auto body = [](Interval a, Interval b) {
    const auto [first, second] = enclose_ends(Op::hypot, IntervalAccess::ends(a), IntervalAccess::ends(b));
    return unchecked(first.lo(), second.hi());
  };
  return guarded(body, abs(x), abs(y));
}

}  // namespace pincer
