// What the generic formulas of the catalogue need of double, Interval and Expression alike.
#pragma once

#include <cmath>
#include <numbers>

#include "expression/builder.hpp"
#include "interval/access.hpp"

namespace pincer::detail::numbers {

using std::abs, std::sqrt, std::cbrt, std::exp, std::expm1, std::exp2, std::log, std::log1p, std::log2, std::log10;
using std::asinh, std::acosh, std::atanh, std::erf, std::erfc, std::floor, std::ceil, std::pow, std::atan2, std::hypot;
using std::sin, std::cos, std::tan, std::asin, std::acos, std::atan, std::sinh, std::cosh, std::tanh;

inline double sqr(double x) { return x * x; }
inline double min(double x, double y) { return std::min(x, y); }
inline double max(double x, double y) { return std::max(x, y); }
inline double sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }

inline double kink(double x) { return sign(x); }
inline Interval kink(Interval x) { return x.is_empty() ? x : unchecked(x.lo() > 0 ? 1 : -1, x.hi() < 0 ? -1 : 1); }
inline Expression kink(const Expression& x) { return FunctionAccess::apply({Op::kink}, {&x, 1}); }

inline double pown(double x, int n) { return n == 2 ? x * x : n == 3 ? x * x * x : std::pow(x, n); }
inline Interval pown(Interval x, int n) { return pincer::pow(x, n); }
inline Expression pown(const Expression& x, int n) { return FunctionAccess::apply({Op::pown, n}, {&x, 1}); }

/// For a y that is one less than a real exponent, and so no integer, however near one its enclosure is.
inline double real_power(double x, double y) { return std::pow(x, y); }
inline Interval real_power(Interval x, Interval y) { return pincer::pow(x, y); }
inline Expression real_power(const Expression& x, const Expression& y) {
  return FunctionAccess::apply(Builder::real_power, std::array{x, y});
}

/// A component of the generalised gradient of a length: x / length, and all of [-1, 1] where the length is zero.
inline double direction(double x, double length) { return length == 0 ? 0 : x / length; }
inline Interval direction(Interval x, Interval length) {
  return holds_zero(length) ? unchecked(-1, 1) : meet(x / length, unchecked(-1, 1));
}
inline Expression direction(const Expression& x, const Expression& length) {
  // A number of its own: were it shared with the other component, the two would cancel in affine arithmetic.
  const auto builder = std::make_shared<Builder>();
  const NodeId any = builder->enclosed(unchecked(-1, 1));
  return if_negative(-length, x / length, FunctionAccess::expression(builder, any));
}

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

}  // namespace pincer::detail::numbers
