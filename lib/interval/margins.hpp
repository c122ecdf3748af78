#pragma once

#include "pincer/interval.hpp"

namespace pincer::detail {

/// How far, at least, the true ends of a range lie within Bounds::outer(). A margin is 0 at an infinite end.
struct Margins {
  /// Where a margin is not 0, the distance is at most 1 + accuracy times it.
  static constexpr double accuracy = 0x1p-48;

  double lower = 0, upper = 0;

  static Margins of(const Bounds& bounds) noexcept { return {bounds.lower_margin_, bounds.upper_margin_}; }
  Bounds given_to(Bounds bounds) const noexcept {
    bounds.lower_margin_ = lower;
    bounds.upper_margin_ = upper;
    return bounds;
  }
};

}  // namespace pincer::detail
