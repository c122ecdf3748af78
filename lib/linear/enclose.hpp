// One pass over a system, with no subdivision.
#pragma once

#include <optional>
#include <vector>

#include "linear/system.hpp"
#include "search/budget.hpp"

namespace pincer::detail::linear {

/// Enclosures of the least and the greatest value of one unknown.
struct Extremes {
  Interval outer;
  double min_above, max_below;  ///< min <= min_above and max >= max_below, whatever the error symbols are.
};

/// One entry for each unknown, each bounded; or nothing if regularity is not proved.
std::optional<std::vector<Extremes>> enclose_solutions(const System& system, Budget& budget);

}  // namespace pincer::detail::linear
