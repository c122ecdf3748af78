// Distances from the tightest enclosure, counted in doubles.
#pragma once

#include <algorithm>
#include <sstream>
#include <string>

#include "rounding/directed.hpp"
#include "support/real.hpp"

namespace pincer::test {

/// The tightest enclosure. An infinite value is taken as one beyond the doubles.
inline Interval around(const Real& x) {
  return {std::min(x.down(), detail::largest), std::max(x.up(), -detail::largest)};
}

/// Whether x holds `tightest`, and reaches at most `ulps` doubles further at each end.
inline bool is_within(int ulps, Interval x, Interval tightest) {
  if (tightest.is_empty()) return x.is_empty();
  double lo = tightest.lo(), hi = tightest.hi();
  for (int i = 0; i < ulps; ++i) {
    lo = detail::next_down(lo);
    hi = detail::next_up(hi);
  }
  return lo <= x.lo() && x.lo() <= tightest.lo() && tightest.hi() <= x.hi() && x.hi() <= hi;
}

inline std::string hex(double x) { return (std::ostringstream() << std::hexfloat << x).str(); }
inline std::string hex(Interval x) { return '[' + hex(x.lo()) + ", " + hex(x.hi()) + ']'; }

}  // namespace pincer::test
