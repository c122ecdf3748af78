// Closes in on the hull of a family's solution set by subdividing its parameters.
#pragma once

#include "linear/enclose.hpp"
#include "linear/family.hpp"

namespace pincer::detail::linear {

/// As enclose_solutions(), and never worse than that on the whole family. It stops at the tolerance, at the budget,
/// or after a fixed amount of work, which takes a second or two.
std::optional<std::vector<Extremes>> enclose_hull(const Family& family, Budget& budget);

}  // namespace pincer::detail::linear
