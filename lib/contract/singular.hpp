// The contractors for singular points, which the recipes of the searches use.
#pragma once

#include "pincer/contractor.hpp"

namespace pincer::detail {

/// Cancels a zero that a numerator and its denominator share along a surface, and bounds what is left.
Contractor quotient_contractor();
/// Bounds a box around a point at which a divisor vanishes, for each direction from that point.
Contractor pole_contractor();
/// Bounds an objective of one variable whose terms nearly cancel, by a Taylor series in higher precision.
Contractor long_series_contractor();
/// Bounds a linear or quadratic program on an unbounded box, by a Lagrangian in exact arithmetic.
Contractor exact_lagrangian_contractor();
/// Discards small boxes by Taylor forms of high order, as around a multiple root.
Contractor taylor_contractor();

}  // namespace pincer::detail
