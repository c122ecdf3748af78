#include "verify/boxes.hpp"

#include <algorithm>
#include <bit>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

bool is_bounded(std::span<const Interval> box) {
  return std::all_of(box.begin(), box.end(), [](Interval side) { return side.is_bounded(); });
}

bool is_subset(std::span<const Interval> box, std::span<const Interval> of) {
  return std::equal(of.begin(), of.end(), box.begin(), [](Interval x, Interval y) { return x.contains(y); });
}

bool touches(std::span<const Interval> box, std::span<const Interval> other) {
  return std::equal(other.begin(), other.end(), box.begin(),
                    [](Interval x, Interval y) { return !meet(x, y).is_empty(); });
}

bool cut(std::span<Interval> box, std::span<const Interval> other) {
  std::transform(other.begin(), other.end(), box.begin(), box.begin(), meet);
  return std::none_of(box.begin(), box.end(), [](Interval side) { return side.is_empty(); });
}

void extend(std::span<Interval> box, std::span<const Interval> other) {
  std::transform(other.begin(), other.end(), box.begin(), box.begin(), join);
}

std::vector<double> midpoint(std::span<const Interval> box) {
  std::vector<double> point(box.size());
  std::transform(box.begin(), box.end(), point.begin(), [](Interval side) { return side.mid(); });
  return point;
}

Box point_box(std::span<const double> point) {
  Box box(point.size());
  std::transform(point.begin(), point.end(), box.begin(), [](double x) { return unchecked(x, x); });
  return box;
}

Interval widened(Interval side, double radius) {
  return unchecked(next_down(side.lo() - radius), next_up(side.hi() + radius));
}

double simplest(Interval side) {
  if (holds_zero(side)) return 0;
  if (side.hi() < 0) return -simplest(-side);
  // Positive doubles are ordered as their bits. Keep what the ends have in common, and the first bit that differs.
  const auto below = std::bit_cast<std::uint64_t>(side.lo()) - 1;
  const auto top = std::bit_cast<std::uint64_t>(std::min(side.hi(), largest));
  return std::bit_cast<double>(top & ~(std::bit_floor(below ^ top) - 1));
}

}  // namespace pincer::detail
