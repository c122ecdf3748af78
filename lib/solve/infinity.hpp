// Exclusion far from the origin, where intervals overflow or meet inf - inf, by rates of growth (Lemma Growth).
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace pincer::detail::solving {

/// True proves that at no point of the box every output lies in its target. It can succeed where the largest coordinate
/// stays away from zero, and the terms of highest degree in some output do not cancel. The graph has no parameters.
bool is_excluded_by_growth(const Graph& graph, std::span<const Interval> targets, const Box& box);

}  // namespace pincer::detail::solving
