// Special functions at one point, from Arb. This is the only code that knows that library.
#pragma once

#include "elementary/op.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

/// A few ulps wide, as a rule. `x` is finite and in the domain, and the order is not negative. Where Arb gives no bound
/// in a reasonable time, it is the entire line.
Interval special_value(Op op, int order, double x);

}  // namespace pincer::detail
