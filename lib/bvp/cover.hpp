// Covers the parameters with boxes, each of which has a strand.
#pragma once

#include <vector>

#include "bvp/strand.hpp"

namespace pincer::detail::boundary {

/// Strands that are all proved, and whose boxes make up the equation's; none if no proof was found. Boxes are
/// bisected first until they are proved, then while that promises a tighter hull.
std::vector<Strand> cover_parameters(const Equation& equation, Budget& budget);

}  // namespace pincer::detail::boundary
