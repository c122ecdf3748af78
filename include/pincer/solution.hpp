// What can be proved of a box and a system of equations.
#pragma once

#include <string_view>

#include "pincer/interval.hpp"

namespace pincer {

/// What is proved of a box. With parameters it holds for each of their values.
enum class Proof {
  unique,     ///< It holds exactly one solution.
  exists,     ///< It holds at least one.
  undecided,  ///< It may hold any number.
};

/// What a stationary point is proved to be. A minimum or a maximum is strict and local.
enum class Nature { unknown, minimum, maximum, saddle };

std::string_view to_string(Proof proof);
std::string_view to_string(Nature nature);

struct Solution {
  Box box;
  Proof proof = Proof::undecided;
  Nature nature = Nature::unknown;  ///< Set by stationary_points().
};

/// The radius of the box that Krawczyk's test tries around a point c, from the size r = |R·f(c)| of the Newton step.
enum class RadiusRule {
  kashiwagi,     ///< r_i + mean(r)
  uniform,       ///< 2·max(r)
  proportional,  ///< 2·r_i
};

}  // namespace pincer
