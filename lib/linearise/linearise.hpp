// Lines and planes that enclose a function over the intervals of its operands: the nonlinear half of affine
// arithmetic, shared by Affine and Plan.
#pragma once

#include <cstddef>

#include "functions/catalogue.hpp"

namespace pincer::detail {

/// Chebyshev's slope minimises the error; the min-range slope keeps the range exact.
enum class Slope { chebyshev, min_range };

/// At every point of the operands' intervals where f is defined,
///
///     |f(a, b) - (slope_a·a + slope_b·b + offset)| <= error   and   lo <= f(a, b) <= hi,
///
/// in exact arithmetic. Nothing is NaN, and the slopes and offset are finite. Where no line is of use (a pole, an
/// unbounded operand, overflow) the slopes are zero, and the error may be infinite. Where f is defined nowhere all but
/// the regularity is zero.
template <class Number, class Level>
struct Enclosure {
  Number slope_a, slope_b, offset, error, lo, hi;
  Level regularity;
};

using Line = Enclosure<double, Regularity>;

/// For every operation of one operand but Op::neg, and for Op::pow, Op::atan2 and Op::hypot. No operand is empty.
/// A power whose exponent is a constant, a few ulps wide, is as tight as a function of one operand.
Line linearise(Operation f, Slope slope, Interval a, Interval b = {});

/// The ends of `count` operands, padded as elementary/points.hpp says. Those of b are null for one operand.
struct OperandRows {
  const double *a_lo, *a_hi, *b_lo, *b_hi;
};

/// The same in SIMD lanes. Regularity is stored as the double of its number; slope_b is written for two operands only.
using LineRows = Enclosure<double*, double*>;
void linearise(Operation f, Slope slope, std::size_t count, const OperandRows& operands, const LineRows& lines);

}  // namespace pincer::detail
