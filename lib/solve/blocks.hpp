// A system whose equations fall into blocks that share no variable. Its solutions are all the ways to take one of each
// block, so a search of the whole would multiply the work that the blocks need.
#pragma once

#include <functional>
#include <optional>

#include "pincer/solve.hpp"

namespace pincer::detail {

/// Nothing unless the system is large, has no parameters, and has several blocks, which are square and have only unique
/// solutions. A block that has none settles the whole. The count of boxes is that of the last block's answer.
std::optional<Solutions> solve_by_blocks(const Problem& problem,
                                         const std::function<Solutions(const Problem&)>& solve_square);

}  // namespace pincer::detail
