// Evaluation in higher precision, for where rounding rather than the width of the box makes an enclosure wide.
#pragma once

#include <functional>
#include <span>

#include "evaluate/natural.hpp"

namespace pincer::detail {

/// The most bits that evaluate_precisely() uses. Beyond 2,048 operations it falls in proportion, but not below 128.
/// erf and erfc of a number beyond 8 get 400.
constexpr int max_precision = 16384;

/// One output on a box, usually a point, with literals read exactly. The precision doubles until the result is a few
/// ulps wide, stops narrowing for another reason than rounding, or reaches max_precision. Never wider than the natural
/// extension.
Decorated evaluate_precisely(const Graph& graph, std::size_t output, std::span<const Interval> box);

/// The same for the first output, and a caller whom a wider enclosure may satisfy. On a long graph it tries an affine
/// form first: intervals lose a bit at each step of a recurrence, and so need thousands.
Decorated evaluate_closely(const Graph& graph, std::span<const Interval> box,
                           const std::function<bool(Interval)>& suffices);

}  // namespace pincer::detail
