// Above two dimensions a set may be so thin that all the boxes that are kept for the answer lie on its boundary.
#pragma once

#include "sets/volume_search.hpp"

namespace pincer::detail::sets {

bool lacks_inside_boxes(const Paving& paving);

/// Divides the boundary boxes of which most is known to be inside, a bounded number of times. The volume stays as it
/// is, and so does all else if a limit cuts it short.
void add_inside_boxes(Paving& paving, VolumeProcessor& processor);

}  // namespace pincer::detail::sets
