#include "functions/inverses.hpp"

#include <cmath>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr Interval nonnegative = unchecked(0, infinity);
constexpr Interval unit = unchecked(-1, 1);

// The n-th root of the part of y that is not negative.
Interval root(Interval y, double n) {
  y = meet(y, nonnegative);
  if (n == 1) return y;
  if (n == 2) return sqrt(y);
  if (n == 3) return cbrt(y);
  return n == 4 ? sqrt(sqrt(y)) : pow(y, 1 / Interval(n));
}

// The hull of x ∩ (branch + k·period) over the integers k.
Interval repeated(Interval branch, Interval period, Interval x) {
  if (branch.is_empty()) return branch;
  const Interval turns = (x - branch) / period;
  const double first = std::ceil(turns.lo());
  const double last = std::floor(turns.hi());
  return first <= last ? meet(x, branch + unchecked(first, last) * period) : Interval::empty();
}

// Of a function that rises, and is constant to within rounding beyond ±30. Bisection on the estimate proposes each end,
// and the enclosure confirms it.
template <class Rising>
Interval inverse_by_bisection(Interval y, Rising f) {
  const auto crossing = [f](double level) {
    double below = -30;
    double above = 30;
    for (int step = 0; step < 64; ++step) {
      const double middle = (below + above) / 2;
      (f(middle) < level ? below : above) = middle;
    }
    return below;
  };
  const auto end = [&](double level, double direction) {
    const double guess = crossing(level);
    for (const double margin : {0x1p-48, 0x1p-36, 0x1p-20, 0x1p-4}) {
      const double t = guess + direction * margin * (std::abs(guess) + 0.25);
      const Interval value = f(Interval(t));
      if (direction < 0 ? value.hi() < level : value.lo() > level) return t;
    }
    return direction * infinity;
  };
  return y.is_empty() ? y : unchecked(end(y.lo(), -1), end(y.hi(), 1));
}

}  // namespace

Interval inverse_product(Interval y, Interval factor, Interval x) {
  if (!holds_zero(factor)) return meet(x, y / factor);
  if (holds_zero(y)) return x;
  return join(meet(x, y / unchecked(factor.lo(), 0)), meet(x, y / unchecked(0, factor.hi())));
}

Interval inverse_abs(Interval y, Interval x) {
  y = meet(y, nonnegative);
  return join(meet(x, y), meet(x, unchecked(-y.hi(), -y.lo())));
}

Interval inverse_pown(Interval y, int n, Interval x) {
  if (n == 0) return y.contains(1) ? x : Interval::empty();
  const auto size = [n](Interval power) {
    const Interval r = root(power, std::abs(static_cast<double>(n)));
    return n > 0 ? r : 1 / r;
  };
  return n % 2 == 0 ? inverse_abs(size(y), x) : join(meet(x, size(y)), meet(x, -size(-y)));
}

Interval inverse_sin(Interval y, Interval x) {
  if (y.contains(unit)) return x;
  const Interval angle = asin(y);
  const Interval turn = 2 * Interval::pi();
  return join(repeated(angle, turn, x), repeated(Interval::pi() - angle, turn, x));
}

Interval inverse_cos(Interval y, Interval x) {
  if (y.contains(unit)) return x;
  const Interval angle = acos(y);
  const Interval turn = 2 * Interval::pi();
  return join(repeated(angle, turn, x), repeated(-angle, turn, x));
}

Interval inverse_tan(Interval y, Interval x) { return repeated(atan(y), Interval::pi(), x); }

Interval inverse_atan(Interval y) {
  const double edge = Interval::pi().lo() / 2;  // The last double below pi/2.
  if (y.lo() > edge || y.hi() < -edge) return Interval::empty();
  const Interval x = tan(meet(y, unchecked(-edge, edge)));
  return unchecked(y.lo() < -edge ? -infinity : x.lo(), y.hi() > edge ? infinity : x.hi());
}

Interval inverse_erf(Interval y) {
  using std::erf;
  return inverse_by_bisection(meet(y, unit), [](auto t) { return erf(t); });
}

Interval inverse_erfc(Interval y) {
  using std::erfc;
  return -inverse_by_bisection(meet(y, unchecked(0, 2)), [](auto t) { return erfc(-t); });
}

Interval inverse_floor(Interval y) {
  const double first = std::ceil(y.lo());
  const double last = std::floor(y.hi());
  return first <= last ? unchecked(first, add_up(last, 1)) : Interval::empty();
}

Interval inverse_sign(Interval y, Interval at_zero) {
  Interval x = y.intersects(at_zero) ? Interval() : Interval::empty();
  if (y.contains(-1)) x = join(x, -nonnegative);
  return y.contains(1) ? join(x, nonnegative) : x;
}

void narrow_pow(Interval value, Interval& a, Interval& b) {
  a = meet(a, nonnegative);
  value = meet(value, nonnegative);
  if (!holds_zero(b)) a = meet(a, pow(value, 1 / b));
  // Unless 0^b = 0 may be the case, log value = b·log a.
  if (b.is_point() && b.lo() != 0) return;
  if (holds_zero(a) && holds_zero(value) && b.hi() > 0) return;
  const Interval product = log(value);
  const Interval logarithm = log(a);
  b = inverse_product(product, logarithm, b);
  if (holds_zero(b)) a = meet(a, exp(inverse_product(product, b, logarithm)));
}

void narrow_atan2(Interval value, Interval& a, Interval& b) {
  // (b, a) = r·(cos value, sin value), so a·cos value = b·sin value.
  const double pi = Interval::pi().hi();
  value = meet(value, unchecked(-pi, pi));
  const Interval sine = sin(value);
  const Interval cosine = cos(value);
  const Interval r = hypot(a, b);
  a = meet(a, r * sine);
  b = meet(b, r * cosine);
  a = inverse_product(b * sine, cosine, a);
  b = inverse_product(a * cosine, sine, b);
}

void narrow_min(Interval value, Interval& a, Interval& b) {
  const Interval no_less = unchecked(value.lo(), infinity);
  a = meet(a, b.lo() > value.hi() ? value : no_less);
  b = meet(b, a.lo() > value.hi() ? value : no_less);
}

}  // namespace pincer::detail
