// Elementary functions at one point through MPFR: tightest, and a hundred times slower than the kernels.
#pragma once

#include "elementary/op.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

/// The operations and arguments are those of enclose_points(). `y` is ignored by a function of one operand.
Interval enclose_tightest(Op op, double x, double y = 0);

}  // namespace pincer::detail
