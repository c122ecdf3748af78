// Elementary functions at points, in SIMD lanes. Intervals, affine forms and plans all rest on these entries.
#pragma once

#include <cstddef>

#include "elementary/op.hpp"
#include "pincer/interval.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {

/// Arrays passed to SIMD code have room for their count rounded up to a multiple of this, and need no alignment. The
/// padding may be overwritten in outputs; in inputs it is read, and must hold valid arguments.
constexpr std::size_t max_lanes = 8;

/// lo[i] <= f(x[i]) <= hi[i], a few ulps apart, for an `op` that has a kernel. Each x[i] lies in the closure of
/// the domain; at an open or infinite end f is its limit, and the periodic functions take finite arguments only. An
/// infinite value is enclosed by [largest, inf] or [-inf, -largest].
void enclose_points(Op op, std::size_t count, const double* x, double* lo, double* hi);

/// The same for Op::pow with x[i] >= 0, Op::hypot, and Op::atan2 away from the origin, x[i] being the first operand.
/// Operands may be infinite, with the limits that C gives them: 0^0, inf^0 and 1^inf are 1. The sign of a zero counts
/// for nothing.
void enclose_points(Op op, std::size_t count, const double* x, const double* y, double* lo, double* hi);

/// Enclosures of a function at two points, such as the ends of an interval.
struct AtEnds {
  Interval first, second;
};

/// enclose_points() at x.lo() and x.hi(), in one short vector.
AtEnds enclose_ends(Op op, Interval x);
/// The same for two operands, at (x[0], y[0]) and (x[1], y[1]).
AtEnds enclose_ends(Op op, Pair x, Pair y);
/// x[0]^n and x[1]^n for x >= 0 and n other than zero, within an ulp. Limits are as for Op::pow.
AtEnds enclose_powers(Pair x, int n);

}  // namespace pincer::detail
