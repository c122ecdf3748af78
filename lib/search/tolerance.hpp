// When an enclosure is narrow enough.
#pragma once

#include <algorithm>
#include <cmath>

#include "pincer/search.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

struct Tolerance {
  double rel = 0, abs = 0;

  bool allows(Interval enclosure) const {
    return enclosure.is_bounded() && enclosure.width() <= std::max(abs, mul_down(rel, enclosure.mignitude()));
  }
  /// The width allowed to an enclosure of about this number.
  double near(double value) const { return std::isfinite(value) ? std::max(abs, rel * std::abs(value)) : abs; }
  Tolerance times(double factor) const { return {rel * factor, abs * factor}; }
};

inline bool is_narrow(Interval enclosure, const SearchOptions& options) {
  return Tolerance{options.rel, options.abs}.allows(enclosure);
}

}  // namespace pincer::detail
