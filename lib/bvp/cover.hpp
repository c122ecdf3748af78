// Covers the parameters with boxes, each of which has a piece.
#pragma once

#include <vector>

#include "bvp/piece.hpp"

namespace pincer::detail::bvp {

/// Pieces that are all proved, and whose boxes make up the equation's; none if no proof was found. Boxes are
/// bisected first until they are proved, then while that promises a tighter hull.
std::vector<Piece> cover_parameters(const Equation& equation, Budget& budget);

}  // namespace pincer::detail::bvp
