// Linear systems with more equations than unknowns.
#pragma once

#include "linear/hull.hpp"

namespace pincer::detail::linear {

/// What is proved of the equations beyond a square part, at the solutions of that part.
enum class Surplus { implied, undecided, violated };

/// As enclose_hull(). There are inner ends only if the surplus is implied, and nothing if it is violated.
std::optional<std::vector<Extremes>> enclose_overdetermined(const Graph& equations, Budget& budget, Surplus& surplus);

}  // namespace pincer::detail::linear
