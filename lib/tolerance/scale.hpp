// The default absolute tolerance, which follows the scale of a small problem.
#pragma once

#include "pincer/search.hpp"

namespace pincer::detail {

/// From this size up, the default `abs` is within the default `rel` of the size.
inline constexpr double ordinary_scale = 1e-3;

/// The absolute tolerance for a quantity of this size. A size of 0 stands for one that is not known.
inline double abs_at_scale(const SearchOptions& options, double scale) {
  return options.abs == default_abs && scale > 0 && scale < ordinary_scale ? options.abs * scale : options.abs;
}

}  // namespace pincer::detail
