// Proofs for each value of the parameters, made part by part where their ranges are too wide for one test.
#pragma once

#include <functional>
#include <optional>

#include "prove/root_problem.hpp"

namespace pincer::detail {

/// A box that holds a solution for each value of the parameters: the hull of one enclosure for each part of their
/// ranges, every one of which `accepts`. It follows the root from the middle of `seed`.
std::optional<Box> enclose_by_parts(const RootProblem& problem, Newton& newton, const Box& seed,
                                    const std::function<bool(const Box&)>& accepts);

/// Whether the box is proved to hold at most one root for each value of the parameters.
bool is_injective_by_parts(Newton& newton, const Box& box);

}  // namespace pincer::detail
