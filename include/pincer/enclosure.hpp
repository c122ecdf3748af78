// What an evaluation proves about a function on a box, whichever arithmetic made it.
#pragma once

#include <cstdint>
#include <optional>

#include "pincer/interval.hpp"

namespace pincer {

/// What is proved of a function on a box. From `partial` up each level implies those before it, and a composition has
/// the least level of its parts.
enum class Regularity : std::int8_t {
  nowhere,     ///< It has no value anywhere in the box.
  partial,     ///< Nothing is proved: it may lack a value somewhere.
  defined,     ///< It has a value everywhere in the box.
  continuous,  ///< Its restriction to the box is continuous.
  lipschitz,   ///< It is locally Lipschitz on a neighbourhood of the box: kinks, but no step or edge of the domain.
  smooth,      ///< It is infinitely differentiable on a neighbourhood of the box.
};

/// What one pass proves about the range of a function over a box. If the function is proved to have no value there,
/// the three intervals are empty. With parameters, `min` and `max` hold for each of their values.
struct Estimate {
  Interval outer = Interval::entire();  ///< Holds every value: [min.lo, max.hi].
  std::optional<Interval> inner{};      ///< Every value in it is reached: [min.hi, max.lo].
  Interval min = Interval::entire();    ///< Encloses the infimum.
  Interval max = Interval::entire();    ///< Encloses the supremum.
  bool continuous = false;              ///< Proved defined and continuous on the whole box.
};

/// Two corners of the variables' box. A side is a point, or the enclosure of an end that was given as one.
struct Corners {
  Box min, max;
};

}  // namespace pincer
