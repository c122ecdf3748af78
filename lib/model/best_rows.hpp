// The square part of a system with more equations than unknowns.
#pragma once

#include <span>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail {

/// Of these outputs, in order, at most as many as there are variables. It prefers those whose gradients are independent
/// somewhere in the box.
std::vector<std::size_t> best_rows(const Graph& graph, std::span<const std::size_t> outputs, const Box& box);

}  // namespace pincer::detail
