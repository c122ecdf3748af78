// The second-derivative test.
#pragma once

#include "model/system.hpp"
#include "pincer/solution.hpp"

namespace pincer::detail {

/// For a system that is the gradient of a function which is smooth on the box: what every stationary point there is.
Nature nature_of(const System& gradient, const Box& box);

}  // namespace pincer::detail
