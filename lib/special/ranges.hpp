// The ranges and domains of the special functions over intervals (docs/proofs/special.md).
#pragma once

#include "elementary/op.hpp"
#include "pincer/enclosure.hpp"

namespace pincer::detail {

/// The greatest order that users may ask for. Derivatives go a little further.
constexpr int max_function_order = 1000;
/// Throws Error unless the function of an order has this one.
void require_order(Op op, long order);

/// The order is ignored by a function that has none. The interval may be empty.
Interval special_range(Op op, int order, Interval x);
/// The interval is not empty.
Regularity special_regularity(Op op, Interval x);

}  // namespace pincer::detail
