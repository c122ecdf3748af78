// Intervals as sets: construction, measures, predicates, and the operations that only pick among ends. They are guarded
// because under flush-to-zero even a comparison takes a subnormal for zero.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

[[noreturn, gnu::noinline]] void refuse(double lo, double hi) {
  if (std::bit_cast<std::uint64_t>(lo) == std::bit_cast<std::uint64_t>(hi)) {
    throw Error(fmt::format("{} is not a real number", lo));
  }
  throw Error(fmt::format("[{}, {}] is not an interval: no real number lies between its ends", lo, hi));
}

double middle(Interval x) {
  if (x.lo() == -infinity) return x.hi() == infinity ? 0 : -largest;
  if (x.hi() == infinity) return largest;
  const double sum = x.lo() + x.hi();
  return std::isinf(sum) ? x.lo() / 2 + x.hi() / 2 : sum / 2;
}

template <class Body>
double measure(Interval x, Body body) {
  return x.is_empty() ? no_number : guarded(body, x);
}

// The image under a function that never falls.
template <class Body>
Interval rising(Interval x, Body body) {
  return x.is_empty() ? x : guarded([body](Interval a) { return unchecked(body(a.lo()), body(a.hi())); }, x);
}

template <class Body>
Interval rising(Interval x, Interval y, Body body) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  return guarded([body](Interval a, Interval b) { return unchecked(body(a.lo(), b.lo()), body(a.hi(), b.hi())); }, x,
                 y);
}

}  // namespace

Interval Interval::checked(double lo, double hi) {
  // A strict inequality can be trusted in any environment.
  if (lo < hi) return unchecked(lo, hi);
  if (!guarded([](double a, double b) { return a < b || (a == b && std::isfinite(a)); }, lo, hi)) refuse(lo, hi);
  return unchecked(lo, hi);
}

double Interval::mid() const noexcept {
  return measure(*this, [](Interval x) { return middle(x); });
}

double Interval::radius() const noexcept {
  return measure(*this, [](Interval x) { return std::max(sub_up(middle(x), x.lo()), sub_up(x.hi(), middle(x))); });
}

double Interval::width() const noexcept {
  return measure(*this, [](Interval x) { return sub_up(x.hi(), x.lo()); });
}

double Interval::magnitude() const noexcept {
  return measure(*this, [](Interval x) { return std::max(std::abs(x.lo()), std::abs(x.hi())); });
}

double Interval::mignitude() const noexcept {
  return measure(*this, [](Interval x) { return std::max({0.0, x.lo(), -x.hi()}); });
}

bool Interval::is_entire() const noexcept { return lo() == -infinity && hi() == infinity; }
bool Interval::is_bounded() const noexcept { return std::isfinite(lo()) && std::isfinite(hi()); }

bool Interval::is_point() const noexcept {
  return guarded([](Interval x) { return x.lo() == x.hi(); }, *this);
}

bool Interval::contains(double x) const noexcept {
  return guarded([](Interval a, double t) { return a.lo() <= t && t <= a.hi() && std::isfinite(t); }, *this, x);
}

bool Interval::contains(Interval other) const noexcept {
  return guarded([](Interval a, Interval b) { return a.lo() <= b.lo() && b.hi() <= a.hi(); }, *this, other);
}

bool Interval::contains_in_interior(Interval other) const noexcept {
  const auto inside = [](Interval a, Interval b) {
    return (a.lo() < b.lo() || a.lo() == -infinity) && (b.hi() < a.hi() || a.hi() == infinity);
  };
  return other.is_empty() || guarded(inside, *this, other);
}

bool Interval::intersects(Interval other) const noexcept { return !intersect(*this, other).is_empty(); }

bool operator==(Interval x, Interval y) noexcept {
  return guarded([](Interval a, Interval b) { return a.lo() == b.lo() && a.hi() == b.hi(); }, x, y);
}

Interval intersect(Interval x, Interval y) noexcept {
  return guarded([](Interval a, Interval b) { return meet(a, b); }, x, y);
}

Interval hull(Interval x, Interval y) noexcept {
  return guarded([](Interval a, Interval b) { return join(a, b); }, x, y);
}

Interval min(Interval x, Interval y) noexcept {
  return rising(x, y, [](double a, double b) { return std::min(a, b); });
}

Interval max(Interval x, Interval y) noexcept {
  return rising(x, y, [](double a, double b) { return std::max(a, b); });
}

Interval sign(Interval x) noexcept {
  return rising(x, [](double a) { return a == 0 ? 0 : std::copysign(1.0, a); });
}

Interval floor(Interval x) noexcept {
  return rising(x, [](double a) { return std::floor(a); });
}

Interval ceil(Interval x) noexcept {
  return rising(x, [](double a) { return std::ceil(a); });
}

Interval if_negative(Interval condition, Interval then, Interval otherwise) noexcept {
  const auto body = [](Interval c, Interval a, Interval b) {
    return join(c.lo() < 0 ? a : Interval::empty(), c.hi() >= 0 ? b : Interval::empty());
  };
  return guarded(body, condition, then, otherwise);
}

}  // namespace pincer
