#include "interval/directions.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

bool holds_in_all_directions(std::span<const Interval> offsets, const std::function<bool(const Box&, Interval)>& holds,
                             int effort) {
  double least = 0;
  for (const Interval side : offsets) least = std::max(least, side.mignitude());
  Box face(offsets.size());
  for (std::size_t leader = 0; leader < offsets.size(); ++leader) {
    for (const double sign : {-1.0, 1.0}) {
      const Interval size = meet(sign * offsets[leader], unchecked(least, infinity));
      if (size.is_empty() || size.hi() == 0) continue;
      for (std::size_t j = 0; j < face.size(); ++j) face[j] = meet(offsets[j] / size, unchecked(-1, 1));
      face[leader] = sign;
      if (is_empty(face)) continue;
      const auto choose = [&](const Box& part) -> std::optional<std::size_t> {
        const std::optional<std::size_t> widest = widest_side(part);
        return widest && part[*widest].width() > 0x1p-30 && --effort >= 0 && holds(point_box(midpoint(part)), size)
                   ? widest
                   : std::nullopt;
      };
      if (!holds_by_bisection(
              face, [&](const Box& part) { return holds(part, size); }, choose))
        return false;
    }
  }
  return true;
}

Box generic_point(std::span<const Interval> box) {
  Box point(box.size());
  for (std::size_t j = 0; j < box.size(); ++j) {
    const double centre = std::clamp(0.0, box[j].lo(), box[j].hi()), reach = std::max(4.0, std::abs(centre));
    const double lo = std::max({box[j].lo(), centre - reach, -largest}),
                 hi = std::min({box[j].hi(), centre + reach, largest});
    const double share = 0.1 + 0.8 * std::fmod(std::sqrt(static_cast<double>(j) + 0.7071), 1.0);
    point[j] = std::clamp((1 - share) * lo + share * hi, lo, hi);
  }
  return point;
}

}  // namespace pincer::detail
