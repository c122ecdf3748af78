// From what a search has found to its answer: each root once, and each cluster of doubts as one box.
#pragma once

#include <vector>

#include "solve/policy.hpp"

namespace pincer::detail::solving {

/// The result does not depend on the order of the findings. Its boxes have a side for each unknown.
/// The status is `limit` if that left some of them unmerged or unproved, and otherwise `complete`.
Solutions conclude(const Question& question, Findings findings, const SearchOptions& options);

}  // namespace pincer::detail::solving
