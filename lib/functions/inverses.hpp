// Inverses that have several branches or no closed form. Each result holds every point of `x` that the function takes
// into `y`.
#pragma once

#include "pincer/interval.hpp"

namespace pincer::detail {

/// Of x·factor.
Interval inverse_product(Interval y, Interval factor, Interval x);
Interval inverse_abs(Interval y, Interval x);
Interval inverse_pown(Interval y, int n, Interval x);
Interval inverse_sin(Interval y, Interval x);
Interval inverse_cos(Interval y, Interval x);
Interval inverse_tan(Interval y, Interval x);
Interval inverse_atan(Interval y);
Interval inverse_erf(Interval y);
Interval inverse_erfc(Interval y);
Interval inverse_floor(Interval y);
/// Of a function that is -1 below zero, 1 above, and any member of `at_zero` there.
Interval inverse_sign(Interval y, Interval at_zero);

// As narrow_operands().
void narrow_pow(Interval value, Interval& a, Interval& b);
void narrow_atan2(Interval value, Interval& a, Interval& b);
void narrow_min(Interval value, Interval& a, Interval& b);

}  // namespace pincer::detail
