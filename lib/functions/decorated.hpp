#pragma once

#include "pincer/enclosure.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

/// An enclosure and what is proved with it. The range is empty exactly when the regularity is Regularity::nowhere.
struct Decorated {
  Interval range;
  Regularity regularity = Regularity::smooth;
};

/// condition < 0 ? then : otherwise.
Decorated select(const Decorated& condition, const Decorated& then, const Decorated& otherwise);

}  // namespace pincer::detail
