// Derivatives of any order, derived from the first derivatives in the catalogue.
#pragma once

#include <vector>

#include "functions/catalogue.hpp"

namespace pincer::detail {

constexpr int max_series_order = 21;

/// Whether series() takes the operation: any of one operand, and Op::pow.
constexpr bool has_series(Op op) noexcept { return operand_count(op) == 1 || op == Op::pow; }

/// Entry k, from 0 to `order`, encloses the k-th derivative of f by a, over k!, at the points of a × b where f is
/// smooth. None is empty.
std::vector<Interval> series(Operation f, Interval a, Interval b, int order);

/// Encloses (f(t, s) - f(t0, s)) / (t - t0) for t in a, t0 in `centre` and s in b, where f is continuous on a × b and
/// the centre lies in a. It may be the entire line.
Interval secant_slope(Operation f, Interval a, Interval centre, Interval b);

}  // namespace pincer::detail
