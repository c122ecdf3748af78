// What the generic formulas of the catalogue need of double and Interval alike. A further number type specialises the
// templates that are only declared here.
#pragma once

#include <cmath>
#include <numbers>

#include "elementary/op.hpp"
#include "interval/access.hpp"
#include "special/ranges.hpp"

namespace pincer::detail::numbers {

using std::abs, std::sqrt, std::floor, std::ceil, std::pow, std::atan2, std::hypot;

// The C library has every function that has a kernel. For the others, the middle of the enclosure serves.
#define PINCER_DOUBLE_kernel(name) using std::name;
#define PINCER_DOUBLE_mpfr(name) \
  inline double name(double x) { return std::isfinite(x) ? pincer::name(Interval(x)).mid() : std::nan(""); }
#define PINCER_DEFINE(name, values, ...) PINCER_DOUBLE_##values(name)
PINCER_ELEMENTARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE

/// A special function, of any order that derivatives lead to.
inline Interval special(Op op, int order, Interval x) { return special_range(op, order, x); }
inline double special(Op op, int order, double x) {
  const Interval value = std::isfinite(x) ? special_range(op, order, unchecked(x, x)) : Interval::empty();
  return value.is_bounded() ? value.mid() : value.lo() + value.hi();
}
template <class T>
T special(Op op, int order, const T& x);

inline double sqr(double x) { return x * x; }
inline double min(double x, double y) { return std::min(x, y); }
inline double max(double x, double y) { return std::max(x, y); }
inline double sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }

inline double kink(double x) { return sign(x); }
inline Interval kink(Interval x) { return x.is_empty() ? x : unchecked(x.lo() > 0 ? 1 : -1, x.hi() < 0 ? -1 : 1); }
template <class T>
T kink(const T& x);

inline double pown(double x, int n) { return n == 2 ? x * x : n == 3 ? x * x * x : std::pow(x, n); }
inline Interval pown(Interval x, int n) { return pincer::pow(x, n); }
template <class T>
T pown(const T& x, int n);

/// For a y that is one less than a real exponent, and so no integer, however near one its enclosure is.
inline double real_power(double x, double y) { return std::pow(x, y); }
inline Interval real_power(Interval x, Interval y) { return pincer::pow(x, y); }
template <class T>
T real_power(const T& x, const T& y);

/// A component of the generalised gradient of a length: x / length, and all of [-1, 1] where the length is zero.
inline double direction(double x, double length) { return length == 0 ? 0 : x / length; }
inline Interval direction(Interval x, Interval length) {
  return holds_zero(length) ? unchecked(-1, 1) : meet(x / length, unchecked(-1, 1));
}
template <class T>
T direction(const T& x, const T& length);

/// ±1, without the check that Interval's constructor makes.
template <class T>
T one(double sign = 1) {
  if constexpr (std::is_same_v<T, Interval>) {
    return unchecked(sign, sign);
  } else {
    return sign;
  }
}

template <class T>
T pi() {
  if constexpr (std::is_same_v<T, double>) {
    return std::numbers::pi;
  } else {
    return T::pi();
  }
}

/// An operation of one operand.
template <Op op, class T>
T value_at(T x) {
  if constexpr (op == Op::neg) return -x;
  if constexpr (op == Op::sqr) return sqr(x);
  if constexpr (op == Op::recip) return 1 / x;
  if constexpr (op == Op::kink) return kink(x);
#define PINCER_CALL(name, ...) \
  if constexpr (op == Op::name) return name(x);
  if constexpr (op == Op::sqrt) return sqrt(x);
  PINCER_ELEMENTARY_FUNCTIONS(PINCER_CALL)
  PINCER_PIECEWISE_FUNCTIONS(PINCER_CALL)
#undef PINCER_CALL
}

}  // namespace pincer::detail::numbers
