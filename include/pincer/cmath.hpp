// The rest of <cmath>, and comparisons, for every number type. Call them unqualified, as generic code does. Operands
// may mix one number type with Interval and the built-in numbers. docs/porting.md lists the idioms.
#pragma once

#include <limits>
#include <type_traits>

#include "pincer/interval.hpp"

namespace pincer {

class Affine;
class Expression;
class MeanValue;
class Taylor;

namespace detail {

template <class T>
concept Scalar = NumberType<T> ||(!std::is_class_v<T> && std::is_convertible_v<T, double>);
template <class... T>
concept Operands = (Scalar<T> && ...) && (NumberType<T> || ...);

template <class... T>
struct CommonNumberOf : std::type_identity<Interval> {};
template <class T, class... Rest>
struct CommonNumberOf<T, Rest...> : std::conditional_t<NumberType<T> && !std::is_same_v<T, Interval>,
                                                       std::type_identity<T>, CommonNumberOf<Rest...>> {};
/// The first number type that is not Interval, or else Interval.
template <class... T>
using CommonNumber = typename CommonNumberOf<T...>::type;

/// What is known of a number, at the least cost.
struct Known {
  Interval range;
  bool is_defined;
  bool is_traced = false;  ///< The range is wide only because those of the variables are not known yet.
};
Known known(Interval x);
Known known(const Affine& x);
Known known(const MeanValue& x);
Known known(const Taylor& x);
/// Over all values of the variables.
Known known(const Expression& x);

enum class Ordering { less, less_equal, equal };
/// Whether the difference of two numbers is below, at most or at zero. Throws Error unless that is certain.
bool decide(Known difference, Ordering comparison);
bool decide(const Expression& x, const Expression& y, Ordering comparison);
template <NumberType X>
bool decide(const X& x, const X& y, Ordering comparison) {
  return decide(known(x - y), comparison);
}

enum class NumberClass { finite, infinite, no_value };
/// Throws Error unless it is certain.
bool is_of_class(Known x, NumberClass wanted);

Affine within(Affine x, Interval range);
Taylor within(Taylor x, Interval range);
/// 2 to the power n.
Interval power_of_two(int n);

}  // namespace detail

// A comparison is true or false if it is so at every point. Otherwise it throws Error, and if_negative(), min() or
// max() must take the place of the branch. Between intervals, == and != compare the sets.
template <class X, class Y>
requires detail::Operands<X, Y>
bool operator<(const X& x, const Y& y) {
  using Number = detail::CommonNumber<X, Y>;
  return detail::decide(Number(x), Number(y), detail::Ordering::less);
}
template <class X, class Y>
requires detail::Operands<X, Y>
bool operator<=(const X& x, const Y& y) {
  using Number = detail::CommonNumber<X, Y>;
  return detail::decide(Number(x), Number(y), detail::Ordering::less_equal);
}
template <class X, class Y>
requires detail::Operands<X, Y>
bool operator>(const X& x, const Y& y) { return y < x; }
template <class X, class Y>
requires detail::Operands<X, Y>
bool operator>=(const X& x, const Y& y) { return y <= x; }
template <class X, class Y>
requires(detail::Operands<X, Y> && !std::is_same_v<detail::CommonNumber<X, Y>, Interval>) bool operator==(const X& x,
                                                                                                          const Y& y) {
  using Number = detail::CommonNumber<X, Y>;
  return detail::decide(Number(x), Number(y), detail::Ordering::equal);
}

// These decide as comparisons do. NaN is a number without a value, and infinity one beyond every double.
template <detail::NumberType X>
bool isfinite(const X& x) {
  return detail::is_of_class(detail::known(x), detail::NumberClass::finite);
}
template <detail::NumberType X>
bool isinf(const X& x) {
  return detail::is_of_class(detail::known(x), detail::NumberClass::infinite);
}
template <detail::NumberType X>
bool isnan(const X& x) {
  return detail::is_of_class(detail::known(x), detail::NumberClass::no_value);
}
template <detail::NumberType X>
bool signbit(const X& x) {
  return x < 0;
}

template <detail::NumberType X>
X fabs(const X& x) {
  return abs(x);
}
template <detail::NumberType X>
X tgamma(const X& x) {
  return gamma(x);
}
template <detail::NumberType X>
X ldexp(const X& x, int n) {
  return x * X(detail::power_of_two(n));
}
/// Toward zero.
template <detail::NumberType X>
X trunc(const X& x) {
  return floor(max(x, X(0))) + ceil(min(x, X(0)));
}
/// To the nearest integer, and ties away from zero.
template <detail::NumberType X>
X round(const X& x) {
  return floor(max(x, X(0)) + 0.5) + ceil(min(x, X(0)) - 0.5);
}
/// Ties to the even integer: the first term steps just after 2k + 1/2, and the second at 2k + 3/2.
template <detail::NumberType X>
X rint(const X& x) {
  return ceil(x * 0.5 - 0.25) + floor(x * 0.5 + 0.25);
}
template <detail::NumberType X>
X nearbyint(const X& x) {
  return rint(x);
}

template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires detail::Operands<X, Y> Number fmin(const X& x, const Y& y) { return min(Number(x), Number(y)); }
template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires detail::Operands<X, Y> Number fmax(const X& x, const Y& y) { return max(Number(x), Number(y)); }
template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires detail::Operands<X, Y> Number fdim(const X& x, const Y& y) { return max(Number(x) - Number(y), Number(0)); }

/// The zero of a number type is positive. That of a built-in number has its sign.
template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires detail::Operands<X, Y> Number copysign(const X& x, const Y& y) {
  const Number size = abs(Number(x));
  if constexpr (std::is_floating_point_v<Y>) {
    return __builtin_signbit(y) != 0 ? -size : size;
  } else {
    return if_negative(Number(y), -size, size);
  }
}

template <class X, class Low, class High, class Number = detail::CommonNumber<X, Low, High>>
requires detail::Operands<X, Low, High> Number clamp(const X& x, const Low& low, const High& high) {
  return min(max(Number(x), Number(low)), Number(high));
}
/// This one takes precedence over std::clamp, which compares.
template <detail::NumberType X>
X clamp(const X& x, const X& low, const X& high) {
  return min(max(x, low), high);
}

template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires detail::Operands<X, Y> Number fmod(const X& x, const Y& y) {
  const Number a(x), b(y), size = abs(b);
  return clamp(a - b * trunc(a / b), max(min(a, Number(0)), -size), min(max(a, Number(0)), size));
}
template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires detail::Operands<X, Y> Number remainder(const X& x, const Y& y) {
  const Number a(x), b(y), half = abs(b) * 0.5;
  return clamp(a - b * rint(a / b), -half, half);
}

template <class X, class Y, class Z, class Number = detail::CommonNumber<X, Y, Z>>
requires detail::Operands<X, Y, Z> Number fma(const X& x, const Y& y, const Z& z) {
  return Number(x) * Number(y) + Number(z);
}
template <class X, class Y, class Z, class Number = detail::CommonNumber<X, Y, Z>>
requires detail::Operands<X, Y, Z> Number hypot(const X& x, const Y& y, const Z& z) {
  return hypot(hypot(Number(x), Number(y)), Number(z));
}
template <class X, class Y, class T, class Number = detail::CommonNumber<X, Y, T>>
requires detail::Operands<X, Y, T> Number lerp(const X& x, const Y& y, const T& t) {
  const Number from(x);
  return from + Number(t) * (Number(y) - from);
}

/// A quantity that is x at some points and y at the others, and it is not known where. It joins two branches.
template <class X, class Y, class Number = detail::CommonNumber<X, Y>>
requires(detail::Operands<X, Y> && !std::is_same_v<Number, Interval>) Number hull(const X& x, const Y& y) {
  static_assert(!std::is_same_v<Number, Expression>,
                "a traced function must say which branch it takes: use if_negative()");
  return if_negative(Number(Interval(-1, 1)), Number(x), Number(y));
}

/// x, of which you know that every value lies in the range of y. The bounds that follow rest on that.
template <detail::NumberType X, detail::NumberType Y>
requires(!std::is_same_v<X, Interval>) X intersect(const X& x, const Y& y) {
  const Interval range = detail::known(y).range;
  if constexpr (std::is_same_v<X, Affine> || std::is_same_v<X, Taylor>) {
    return detail::within(x, range);
  } else {
    if (range.is_empty()) return X(range);
    const X above = range.lo() > -std::numeric_limits<double>::infinity() ? max(x, X(range.lo())) : x;
    return range.hi() < std::numeric_limits<double>::infinity() ? min(above, X(range.hi())) : above;
  }
}

}  // namespace pincer

#include "pincer/complex.hpp"
