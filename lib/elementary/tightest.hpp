// Elementary functions at one point through MPFR: tightest, and a hundred times slower than the kernels.
#pragma once

#include <mpfr.h>

#include "elementary/op.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

using MpfrFunction = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
/// For sqrt and the elementary functions of one operand, and null for other operations.
MpfrFunction mpfr_function(Op op);

/// As enclose_points(), but also for functions without a kernel. `y` is ignored by a function of one operand.
Interval enclose_tightest(Op op, double x, double y = 0);

}  // namespace pincer::detail
