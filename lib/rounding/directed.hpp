// Correctly rounded upward and downward operations, derived in the standard environment from the sign of the exact
// residual (docs/proofs/rounding.md). Operands may be infinite; the caller excludes inf - inf, inf / inf and x / 0.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace pincer::detail {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double largest = std::numeric_limits<double>::max();

/// The least double above x; inf stays.
inline double next_up(double x) noexcept {
  if (x == 0) return std::numeric_limits<double>::denorm_min();
  if (!(x < infinity)) return x;
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(x) + (x > 0 ? 1 : -1));
}
inline double next_down(double x) noexcept { return -next_up(-x); }

inline double add_up(double a, double b) noexcept {
  // Lemma Sum. If the sum overflows to -inf the test holds too, and next_up gives -largest.
  const double s = a + b;
  return s - a < b || s - b < a ? next_up(s) : s;
}
inline double add_down(double a, double b) noexcept { return -add_up(-a, -b); }
inline double sub_up(double a, double b) noexcept { return add_up(a, -b); }
inline double sub_down(double a, double b) noexcept { return -add_up(-a, b); }

/// A number with the sign of the exact a·b - c, for finite a and b and a c near their product, however small.
double product_excess_scaled(double a, double b, double c) noexcept;
inline double product_excess(double a, double b, double c) noexcept {
  // Lemma Product: above this size a residual that is not zero cannot underflow to zero.
  return std::abs(c) >= 0x1p-900 ? std::fma(a, b, -c) : product_excess_scaled(a, b, c);
}

/// Zero times infinity is zero: an infinite end stands for finite values without bound.
inline double mul_up(double a, double b) noexcept {
  if (a == 0 || b == 0) return 0;
  const double p = a * b;
  return product_excess(a, b, p) > 0 ? next_up(p) : p;
}
inline double mul_down(double a, double b) noexcept { return -mul_up(-a, b); }

inline double div_up(double a, double b) noexcept {
  const double q = a / b;
  if (a == 0 || std::isinf(b)) return q;
  // q < a/b exactly when q·b - a has the sign opposite to b's.
  const double excess = q == 0 ? -a : product_excess(q, b, a);
  return (b > 0 ? excess < 0 : excess > 0) ? next_up(q) : q;
}
inline double div_down(double a, double b) noexcept { return -div_up(-a, b); }

inline double sqrt_up(double a) noexcept {
  const double r = std::sqrt(a);
  return a > 0 && product_excess(r, r, a) < 0 ? next_up(r) : r;
}
inline double sqrt_down(double a) noexcept {
  const double r = std::sqrt(a);
  return a > 0 && product_excess(r, r, a) > 0 ? next_down(r) : r;
}

}  // namespace pincer::detail
