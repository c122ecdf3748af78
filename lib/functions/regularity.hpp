#pragma once

#include <cstdint>

namespace pincer::detail {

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

}  // namespace pincer::detail
