#pragma once

#include <iosfwd>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/error.hpp"

namespace pincer {

namespace detail {
struct IntervalAccess;
}

/// A closed connected set of reals with double ends, as in IEEE 1788: possibly empty or unbounded. An operation
/// encloses its results over all points of the operands at which it is defined.
///
/// Invariant: lo <= hi, lo < inf and hi > -inf; or lo = inf and hi = -inf, the empty set. No end is NaN.
class Interval {
 public:
  constexpr Interval() noexcept : ends_{0, 0} {}
  /// Exactly this double. Throws Error unless it is finite.
  Interval(double point) : Interval(checked(point, point)) {}
  /// Throws Error if an end is NaN or no real lies between them.
  Interval(double lo, double hi) : Interval(checked(lo, hi)) {}

  static constexpr Interval empty() noexcept { return Interval(Ends{infinity, -infinity}, Unchecked{}); }
  static constexpr Interval entire() noexcept { return Interval(Ends{-infinity, infinity}, Unchecked{}); }
  static Interval pi() noexcept;
  /// The tightest enclosure of a decimal or hexadecimal number, or of "[lo, hi]", "[empty]" or "[entire]".
  static Interval parse(std::string_view text);

  double lo() const noexcept { return ends_[0]; }
  double hi() const noexcept { return ends_[1]; }

  // These five are NaN for the empty set.
  double mid() const noexcept;        ///< A finite member, the nearest to the middle.
  double radius() const noexcept;     ///< The least r for which mid() ± r holds the interval.
  double width() const noexcept;      ///< Rounded up.
  double magnitude() const noexcept;  ///< The largest |x|.
  double mignitude() const noexcept;  ///< The smallest |x|.

  bool is_empty() const noexcept { return lo() > hi(); }
  bool is_entire() const noexcept;
  bool is_bounded() const noexcept;  ///< Both ends are finite, which the empty set's are not.
  bool is_point() const noexcept;
  bool contains(double x) const noexcept;
  bool contains(Interval other) const noexcept;
  bool contains_in_interior(Interval other) const noexcept;
  bool intersects(Interval other) const noexcept;

 private:
  friend struct detail::IntervalAccess;
  // A vector, so that an interval travels in one register.
  using Ends = double __attribute__((vector_size(16)));
  struct Unchecked {};
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  constexpr Interval(Ends ends, Unchecked) noexcept : ends_(ends) {}
  static Interval checked(double lo, double hi);

  Ends ends_;
};

/// One interval for each variable.
using Box = std::vector<Interval>;

/// The same set. There is no `<`: overlapping intervals have no order.
bool operator==(Interval x, Interval y) noexcept;
Interval intersect(Interval x, Interval y) noexcept;
Interval hull(Interval x, Interval y) noexcept;

// These give the tightest enclosure.
inline Interval operator+(Interval x) noexcept { return x; }
Interval operator-(Interval x) noexcept;
Interval operator+(Interval x, Interval y) noexcept;
Interval operator-(Interval x, Interval y) noexcept;
Interval operator*(Interval x, Interval y) noexcept;
Interval operator/(Interval x, Interval y) noexcept;
Interval operator+(Interval x, double y);
Interval operator-(Interval x, double y);
Interval operator-(double x, Interval y);
Interval operator*(Interval x, double y);
inline Interval operator+(double x, Interval y) { return y + x; }
inline Interval operator*(double x, Interval y) { return y * x; }
inline Interval& operator+=(Interval& x, Interval y) noexcept { return x = x + y; }
inline Interval& operator-=(Interval& x, Interval y) noexcept { return x = x - y; }
inline Interval& operator*=(Interval& x, Interval y) noexcept { return x = x * y; }
inline Interval& operator/=(Interval& x, Interval y) noexcept { return x = x / y; }
Interval sqr(Interval x) noexcept;
Interval sqrt(Interval x) noexcept;
Interval abs(Interval x) noexcept;
Interval min(Interval x, Interval y) noexcept;
Interval max(Interval x, Interval y) noexcept;
Interval sign(Interval x) noexcept;
Interval floor(Interval x) noexcept;
Interval ceil(Interval x) noexcept;
/// `then` where condition < 0, `otherwise` elsewhere. The branch not taken may be empty.
Interval if_negative(Interval condition, Interval then, Interval otherwise) noexcept;

// These are within 4 ulps of the tightest enclosure.
Interval pow(Interval x, double y);      ///< Any base if y is an integer, and 0^0 is 1; otherwise as below.
Interval pow(Interval x, Interval y);    ///< Defined where x > 0, and where x = 0 and y > 0.
Interval atan2(Interval y, Interval x);  ///< In (-pi, pi]; undefined at the origin.
Interval hypot(Interval x, Interval y);
Interval cbrt(Interval x);
Interval exp(Interval x);
Interval expm1(Interval x);
Interval exp2(Interval x);
Interval log(Interval x);
Interval log1p(Interval x);
Interval log2(Interval x);
Interval log10(Interval x);
Interval sin(Interval x);
Interval cos(Interval x);
Interval tan(Interval x);
Interval asin(Interval x);
Interval acos(Interval x);
Interval atan(Interval x);
Interval sinh(Interval x);
Interval cosh(Interval x);
Interval tanh(Interval x);
Interval asinh(Interval x);
Interval acosh(Interval x);
Interval atanh(Interval x);
Interval erf(Interval x);
Interval erfc(Interval x);

/// Which way the ends of an interval are rounded to decimals: outer bounds outward, inner bounds inward.
enum class Rounding { outward, inward };

/// "[lo, hi]" with at most `digits` significant digits, or "[empty]". Rounding inward takes more digits where fewer
/// would leave nothing between the ends.
std::string to_string(Interval x, int digits = 17, Rounding rounding = Rounding::outward);
/// Rounds outward to the stream's precision.
std::ostream& operator<<(std::ostream& stream, Interval x);

/// The ends of a variable's range where they need not be doubles, as in [0.1, pi]: each is given by an enclosure.
/// Outer bounds hold over outer(); inner bounds use only what is sure to lie between the true ends.
class Bounds {
 public:
  Bounds() : Bounds(Interval::entire()) {}
  /// Exactly this interval. Throws Error if it is empty.
  Bounds(Interval range);
  /// Throws Error if `lower` is wholly above `upper`. An infinite end is enclosed by [-inf, -max] or [max, inf].
  static Bounds between(Interval lower, Interval upper);

  Interval lower() const noexcept { return lower_; }
  Interval upper() const noexcept { return upper_; }
  Interval outer() const noexcept;
  Interval inner() const noexcept;  ///< Empty if no double is sure to be in range.

 private:
  Interval lower_, upper_;
};

}  // namespace pincer
