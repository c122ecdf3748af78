// Merging of boxes that touch.
#pragma once

#include <functional>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail::solving {

struct Cluster {
  Box hull;
  Box common;  ///< The intersection of its boxes; sides may be empty.
};

/// Merges boxes until no two hulls touch, when each side is widened by margin(side). The result does not depend on the
/// order of the boxes.
std::vector<Cluster> merge_touching(std::vector<Box> boxes, const std::function<double(Interval)>& margin);

/// Orders boxes by their lower ends, and then by their upper ends.
bool precedes(const Box& a, const Box& b);

}  // namespace pincer::detail::solving
