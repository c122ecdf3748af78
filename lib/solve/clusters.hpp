// Merging of boxes that touch.
#pragma once

#include <functional>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail {

struct Cluster {
  Box hull;
  Box common;  ///< The intersection of its boxes; sides may be empty.
};

/// Widens a side. A larger side must have a larger reach.
using Reach = std::function<Interval(Interval)>;

/// Merges boxes until no two hulls are within reach of each other. The result does not depend on the order of the
/// boxes.
std::vector<Cluster> merge_touching(std::vector<Box> boxes, const Reach& reach);

/// Orders boxes by their lower ends, and then by their upper ends.
bool precedes(const Box& a, const Box& b);

}  // namespace pincer::detail
