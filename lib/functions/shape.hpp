#pragma once

#include <cstdint>

#include "elementary/op.hpp"
#include "pincer/enclosure.hpp"
#include "pincer/interval.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

/// How a function of one operand bends. All but `unknown` and `valley` are monotone.
enum class Curvature : std::int8_t {
  unknown,
  convex,
  concave,
  valley,              ///< Convex and even.
  convex_above_zero,   ///< Symmetric about its point at zero, and so concave below.
  concave_above_zero,  ///< Likewise.
};

/// The curvature and the domain of a function of one operand, isolated poles aside.
struct Shape {
  Curvature curvature = Curvature::unknown;
  double lo = -infinity, hi = infinity;
  bool is_closed = false;  ///< Whether the finite edges belong to the domain. At an open one the function is unbounded.
  bool decreases = false;  ///< For a monotone function.

  /// Of a function that is smooth inside the domain, on an interval that is not empty.
  Regularity regularity(Interval a) const noexcept {
    if ((lo < a.lo() || lo == -infinity) && (a.hi() < hi || hi == infinity)) return Regularity::smooth;
    if (!is_closed) return a.hi() <= lo || hi <= a.lo() ? Regularity::nowhere : Regularity::partial;
    if (a.hi() < lo || hi < a.lo()) return Regularity::nowhere;
    return lo <= a.lo() && a.hi() <= hi ? Regularity::continuous : Regularity::partial;
  }
};

/// From the catalogue. That of tan describes its branch through zero.
Shape shape_of(Op op) noexcept;

}  // namespace pincer::detail
