// Why a search could not narrow its answer, and where.
#pragma once

#include <string_view>

#include "pincer/interval.hpp"

namespace pincer {

enum class Cause {
  rounding,       ///< The tolerance is finer than rounding errors allow.
  singularity,    ///< A pole, or 0/0.
  domain_edge,    ///< The edge of a function's domain.
  jump,           ///< A step, or the condition of a branch.
  infinity,       ///< The box reaches infinity, and nothing is known of the growth there.
  unbounded,      ///< The value is proved to pass every bound that a double can state.
  parameters,     ///< The answer itself spreads with the parameters.
  feasibility,    ///< No point there could be proved to meet the constraints, nor all to fail them.
  multiple_root,  ///< The Jacobian may be singular: a multiple root, a cluster, or a continuum of roots.
  boundary,       ///< A root is too near a bound or an inequality to tell on which side it lies.
};

/// As in JSON: "domain-edge".
std::string_view to_string(Cause cause);

struct Obstacle {
  Cause cause;
  Box where;  ///< A side for each variable.
};

}  // namespace pincer
