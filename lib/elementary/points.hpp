// Elementary functions at points, in SIMD lanes. Intervals, affine forms and plans all rest on this one entry.
#pragma once

#include <cstddef>

#include "elementary/op.hpp"

namespace pincer::detail {

/// Arrays passed to SIMD code have room for their count rounded up to a multiple of this, and need no alignment. The
/// padding is overwritten in outputs; in inputs it is read, and must hold valid arguments.
constexpr std::size_t max_lanes = 8;

/// lo[i] <= f(x[i]) <= hi[i], a few ulps apart, for `op` from Op::sqrt to Op::erfc. Each x[i] lies in the closure of
/// the domain; at an open or infinite end f is its limit, and the periodic functions take finite arguments only. An
/// infinite value is enclosed by [largest, inf] or [-inf, -largest].
void enclose_points(Op op, std::size_t count, const double* x, double* lo, double* hi);

}  // namespace pincer::detail
