// Sine, cosine and tangent, whose extrema and poles lie where quadrants meet, and the angle of a box.
#include <cmath>
#include <cstdint>

#include "elementary/points.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

constexpr double pi_down = 0x1.921fb54442d18p+1, pi_up = 0x1.921fb54442d19p+1;

// No double but zero is within 2^-62 of a multiple of pi/2, so the enclosures have the signs of the values.
[[gnu::noinline]] unsigned quadrant_from_signs(double x) {
  const bool below = enclose_ends(Op::sin, unchecked(x, x)).first.hi() < 0;
  const bool left = enclose_ends(Op::cos, unchecked(x, x)).first.hi() < 0;
  return (below ? 2 : 0) + (below != left ? 1 : 0);
}

// floor(x / (pi/2)) modulo 4, for finite x.
unsigned quadrant(double x) {
  // While |x| < 2^24, t is within 2^-26 of x/(pi/2) + 2^24, and positive.
  const double t = x * (2 / pi_down) + 0x1p24;
  if (std::abs(x) < 0x1p24) {
    const auto below = std::int64_t(t - 0x1p-24);
    if (below == std::int64_t(t + 0x1p-24)) return below & 3;
  }
  if (std::abs(x) < 1) return x < 0 ? 3 : 0;
  return quadrant_from_signs(x);
}

// Bit q is set if (x.lo, x.hi] holds a number equal to q·pi/2 modulo 2·pi (Lemma Quadrants).
unsigned axes_crossed(Interval x) {
  const unsigned first = quadrant(x.lo());
  const unsigned count = (quadrant(x.hi()) - first) & 3;
  if (x.hi() - x.lo() > (count + 2) * (pi_down / 2)) return 0b1111;
  const unsigned axes = ((1U << count) - 1) << (first + 1);
  return (axes | axes >> 4) & 0b1111;
}

// For the sine or cosine, which is 1 on the axis `peak` and -1 opposite.
Interval wave(Op op, unsigned peak, Interval x) {
  if (x.is_empty()) return x;
  if (x.hi() - x.lo() > 7) return unchecked(-1, 1);
  const auto [first, second] = enclose_ends(op, x);
  const Interval ends = join(first, second);
  const unsigned axes = axes_crossed(x) >> peak;
  return unchecked((axes & 0b100) != 0 ? -1 : ends.lo(), (axes & 1) != 0 ? 1 : ends.hi());
}

Interval tangent(Interval x) {
  if (x.is_empty()) return x;
  if (x.hi() - x.lo() > 4 || (axes_crossed(x) & 0b1010) != 0) return Interval::entire();
  const auto [first, second] = enclose_ends(Op::tan, x);
  return unchecked(first.lo(), second.hi());
}

Interval angle(Interval y, Interval x) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  if (x.lo() < 0 && y.lo() < 0 && y.hi() >= 0) return unchecked(-pi_up, pi_up);
  // A box that does not cross the cut is seen from the origin between two of its corners, other than the origin.
  const auto side = [x](double height) {
    Pair corners = IntervalAccess::ends(x);
    if (height == 0) corners = corners == 0 ? Pair{x.hi(), x.lo()} : corners;
    if (height == 0 && corners[0] == 0) return Interval::empty();
    const auto [first, second] = enclose_ends(Op::atan2, Pair{height, height}, corners);
    return join(first, second);
  };
  return join(side(y.lo()), side(y.hi()));
}

}  // namespace

Interval Interval::pi() noexcept { return unchecked(pi_down, pi_up); }

Interval sin(Interval x) {
  return guarded([](Interval a) { return wave(Op::sin, 1, a); }, x);
}
Interval cos(Interval x) {
  return guarded([](Interval a) { return wave(Op::cos, 0, a); }, x);
}
Interval tan(Interval x) {
  return guarded([](Interval a) { return tangent(a); }, x);
}
Interval atan2(Interval y, Interval x) {
  return guarded([](Interval b, Interval a) { return angle(b, a); }, y, x);
}

}  // namespace pincer
