// Names the likely cause for which a search gave up on a box. It is a diagnosis, and no bound rests on it.
#pragma once

#include <optional>

#include "model/model.hpp"
#include "pincer/obstacle.hpp"

namespace pincer::detail {

/// What keeps the graph from being Lipschitz on or next to the box, or that the box lies at infinity.
std::optional<Cause> irregularity(const Graph& graph, std::span<const Interval> box);

/// For a box that a minimisation gave up.
Cause cause_at(const Model& model, std::span<const Interval> box);

}  // namespace pincer::detail
