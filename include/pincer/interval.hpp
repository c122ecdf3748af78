#pragma once

#include <iosfwd>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "pincer/conversion.hpp"
#include "pincer/error.hpp"
#include "pincer/operations.hpp"

namespace pincer {

namespace detail {
struct IntervalAccess;
template <class Number>
struct NumericLimits;
}  // namespace detail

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
  /// The tightest enclosure of an integer or a long double, which is a point only if a double holds it.
  template <detail::WideNumber T>
  Interval(T value) : Interval(checked(detail::neighbours(value))) {}
  /// Rounds such ends outward. Bounds::between() keeps them for inner bounds too.
  template <class Lo, detail::WideEndWith<Lo> Hi>
  Interval(const Lo& lo, const Hi& hi) : Interval(detail::neighbours(lo).below, detail::neighbours(hi).above) {}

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
  template <detail::WideNumber T>
  bool contains(T x) const noexcept {
    const detail::Neighbours near = detail::neighbours(x);
    return near.is_exact ? contains(near.below) : contains(Interval(Ends{near.below, near.above}, Unchecked{}));
  }
  bool contains(Interval other) const noexcept;
  bool contains_in_interior(Interval other) const noexcept;
  bool intersects(Interval other) const noexcept;

 private:
  friend struct detail::IntervalAccess;
  template <class Number>
  friend struct detail::NumericLimits;
  // A vector, so that an interval travels in one register.
  using Ends = double __attribute__((vector_size(16)));
  struct Unchecked {};
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  constexpr Interval(Ends ends, Unchecked) noexcept : ends_(ends) {}
  static Interval checked(double lo, double hi);
  static Interval checked(detail::Neighbours x) { return checked(x.below, x.above); }

  Ends ends_;
};

/// One interval for each variable.
using Box = std::vector<Interval>;

/// The same set. The comparisons of cmath.hpp throw Error for intervals that overlap.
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
#define PINCER_DECLARE(name, ...) Interval name(Interval x);
PINCER_ELEMENTARY_FUNCTIONS(PINCER_DECLARE)

// These are as tight at a point, and may be wider over an extremum.
PINCER_SPECIAL_FUNCTIONS(PINCER_DECLARE)
#undef PINCER_DECLARE
#define PINCER_DECLARE(name, ...) Interval name(int order, Interval x);
PINCER_FUNCTIONS_OF_ORDER(PINCER_DECLARE)
#undef PINCER_DECLARE

namespace detail {

/// Interval, Affine, MeanValue, Taylor and Expression.
template <class Number>
inline constexpr bool is_number_type = std::is_same_v<Number, Interval>;
template <class Number>
concept NumberType = is_number_type<Number>;

/// The operation on the double that equals `value`, or on its enclosure if there is none.
template <class Number, class T, class Operation>
Number with_operand(T value, Operation operation) {
  const Neighbours near = neighbours(value);
  return near.is_exact ? operation(near.below) : operation(Number(Interval(near.below, near.above)));
}

}  // namespace detail

// For every number type, these keep an integer or a long double from being rounded to reach an overload for double.
template <detail::NumberType X, detail::WideNumber T>
X operator+(X x, T y) {
  return detail::with_operand<X>(y, [&](auto b) { return std::move(x) + std::move(b); });
}
template <detail::WideNumber T, detail::NumberType Y>
Y operator+(T x, Y y) {
  return detail::with_operand<Y>(x, [&](auto a) { return std::move(a) + std::move(y); });
}
template <detail::NumberType X, detail::WideNumber T>
X operator-(X x, T y) {
  return detail::with_operand<X>(y, [&](auto b) { return std::move(x) - std::move(b); });
}
template <detail::WideNumber T, detail::NumberType Y>
Y operator-(T x, Y y) {
  return detail::with_operand<Y>(x, [&](auto a) { return std::move(a) - std::move(y); });
}
template <detail::NumberType X, detail::WideNumber T>
X operator*(X x, T y) {
  return detail::with_operand<X>(y, [&](auto b) { return std::move(x) * std::move(b); });
}
template <detail::WideNumber T, detail::NumberType Y>
Y operator*(T x, Y y) {
  return detail::with_operand<Y>(x, [&](auto a) { return std::move(a) * std::move(y); });
}
template <detail::NumberType X, detail::WideNumber T>
X pow(X x, T y) {
  const detail::Neighbours near = detail::neighbours(y);
  if (near.is_exact) return pow(std::move(x), near.below);
  if (!near.is_integer) return pow(std::move(x), X(y));
  // x^n = |x|^n for even n, and sign(x)·|x|^n for odd n.
  const X magnitude = pow(abs(x), X(y));
  return near.is_odd ? sign(std::move(x)) * magnitude : magnitude;
}

/// Which way the ends of an interval are rounded to decimals: outer bounds outward, inner bounds inward.
enum class Rounding { outward, inward };

/// "[lo, hi]" with at most `digits` significant digits, or "[empty]". Rounding inward takes more digits where fewer
/// would leave nothing between the ends.
std::string to_string(Interval x, int digits = 17, Rounding rounding = Rounding::outward);
/// Rounds outward to the stream's precision.
std::ostream& operator<<(std::ostream& stream, Interval x);

namespace detail {
struct Margins;
struct Members;
}  // namespace detail

/// The ends of a variable's range where they need not be doubles, as in [0.1, pi]: each is given by an enclosure.
/// Outer bounds hold over outer(); inner bounds use only what is sure to lie between the true ends.
class Bounds {
 public:
  Bounds() : Bounds(Interval::entire()) {}
  /// Exactly this interval. Throws Error if it is empty.
  Bounds(Interval range);
  /// Throws Error if `lower` is wholly above `upper`. An infinite end is enclosed by [-inf, -max] or [max, inf].
  static Bounds between(Interval lower, Interval upper);
  /// Only the whole numbers in the range. Throws Error if it has none.
  static Bounds whole(Interval range);
  /// Only these values, each given by an enclosure. Throws Error if there is none, or two overlap.
  static Bounds one_of(std::vector<Interval> values);

  /// Whether it is of the last two kinds. What cannot take such a range throws Error.
  bool is_discrete() const noexcept { return members_ != nullptr; }
  /// Those of one_of(), in ascending order, and otherwise none.
  std::vector<Interval> values() const;

  Interval lower() const noexcept { return lower_; }
  Interval upper() const noexcept { return upper_; }
  Interval outer() const noexcept;
  Interval inner() const noexcept;  ///< Empty if no double is sure to be in range.

 private:
  friend struct detail::Margins;
  friend struct detail::Members;
  Interval lower_, upper_;
  double lower_margin_ = 0, upper_margin_ = 0;
  std::shared_ptr<const detail::Members> members_;
};

// NOLINTBEGIN(readability-identifier-naming): the names are the standard library's.
/// The limits of double, as constants of a number type. Infinity is enclosed by [max, inf], and NaN is the empty set.
template <class Number>
struct detail::NumericLimits : std::numeric_limits<double> {
 private:
  using Double = std::numeric_limits<double>;
  static constexpr bool never_throws = std::is_nothrow_constructible_v<Number, Interval>;

 public:
  static constexpr bool is_iec559 = false;
  static constexpr bool has_signaling_NaN = false;
  static constexpr std::float_round_style round_style = std::round_indeterminate;

  static constexpr Number min() noexcept(never_throws) { return point(Double::min()); }
  static constexpr Number max() noexcept(never_throws) { return point(Double::max()); }
  static constexpr Number lowest() noexcept(never_throws) { return point(Double::lowest()); }
  static constexpr Number epsilon() noexcept(never_throws) { return point(Double::epsilon()); }
  static constexpr Number round_error() noexcept(never_throws) { return point(1); }
  static constexpr Number denorm_min() noexcept(never_throws) { return point(Double::denorm_min()); }
  static constexpr Number infinity() noexcept(never_throws) { return between(Double::max(), Double::infinity()); }
  static constexpr Number quiet_NaN() noexcept(never_throws) { return Interval::empty(); }
  static constexpr Number signaling_NaN() noexcept(never_throws) { return Interval::empty(); }

 private:
  static constexpr Interval between(double lo, double hi) noexcept {
    return {Interval::Ends{lo, hi}, Interval::Unchecked{}};
  }
  static constexpr Interval point(double x) noexcept { return between(x, x); }
};
// NOLINTEND(readability-identifier-naming)

}  // namespace pincer

template <>
struct std::numeric_limits<pincer::Interval> : pincer::detail::NumericLimits<pincer::Interval> {};

#include "pincer/cmath.hpp"
