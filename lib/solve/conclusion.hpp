// From what a search has found to its answer: each root once, and each cluster of undecided boxes as one box.
#pragma once

#include <vector>

#include "solve/root_search.hpp"

namespace pincer::detail {

/// The result does not depend on the order of the findings. Its boxes have a side for each unknown.
/// The status is `limit` if that left some of them unmerged or unproved, and otherwise `complete`.
Solutions conclude(const RootProblem& problem, RootFindings findings, const SearchOptions& options);

}  // namespace pincer::detail
