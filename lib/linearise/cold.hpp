#pragma once

#include "linearise/linearise.hpp"

namespace pincer::detail {

/// linearise() from the catalogue alone, for the lanes that the SIMD code leaves: poles, unbounded or huge operands,
/// overflow. It gives the better of the constant and the mean-value plane.
[[gnu::cold]] Line mean_value_line(Operation f, Slope slope, Interval a, Interval b);

/// The same for one lane of rows.
[[gnu::cold]] void mean_value_lane(Operation f, Slope slope, std::size_t lane, const OperandRows& operands,
                                   const LineRows& lines);

}  // namespace pincer::detail
