// Where a one-pass method evaluates, and how its bounds become an Estimate.
#pragma once

#include <vector>

#include "evaluate/natural.hpp"
#include "pincer/enclosure.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

/// The ranges of the variables of a graph, followed by those of its parameters. A witness may choose the values of
/// variables only.
struct Region {
  std::vector<Bounds> sides;
  std::size_t variables = 0;
};

/// Throws Error unless there is a range for each variable.
Region region_of(const Graph& graph, std::vector<Bounds> variables);

/// A region seen from its centre.
struct CentredRegion {
  explicit CentredRegion(Region whole);

  /// Encloses x - c at the lower or the upper end of a side, or throughout the side if it is a parameter's.
  Interval end_offset(std::size_t side, bool is_upper) const;

  Region region;
  std::vector<double> centre;
  Box offsets;  ///< Enclose x - c.
};

/// From an enclosure of all values and, if there is a value everywhere, numbers that some value is sure to be at most
/// and at least.
Estimate estimate_from(const Decorated& whole, double reached_down_to = infinity, double reached_up_to = -infinity);

/// All that two estimates of the same function prove together.
Estimate combined(const Estimate& x, const Estimate& y);

}  // namespace pincer::detail
