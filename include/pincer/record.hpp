#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer {

/// How a search for an infimum or a supremum went, for plots. Asking for it does not change the answer.
struct SearchRecord {
  /// The enclosures after so many boxes. One that is not sought, or not yet, is the entire line.
  struct Step {
    std::uint64_t boxes = 0;
    Interval min = Interval::entire();
    Interval max = Interval::entire();
  };

  std::size_t max_boxes = 10'000;  ///< Set by the caller: the most boxes to keep.
  std::vector<Box> boxes{};        ///< The first that were examined, in order.
  std::vector<Step> steps{};       ///< At most a few thousand, ever further apart. The last is the answer.
};

}  // namespace pincer
