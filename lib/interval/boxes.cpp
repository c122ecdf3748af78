#include "interval/boxes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

void require_sides(std::size_t present, std::size_t needed) {
  if (present < needed) throw Error(fmt::format("a box has {} sides, where {} are needed", present, needed));
}

// For a side that reaches at least as far above zero as below.
double split_positive(double lo, double hi, double scale, bool prefers_zero) {
  if (lo < 0 && (prefers_zero || hi == infinity)) return 0;
  const double near = std::max(lo, 1.0);
  if (hi == infinity) return std::min(lo < 1 ? 4 : 4 * near * near, largest);
  if (hi > tuning::geometric_split_ratio * near) return std::sqrt(near) * std::sqrt(hi);
  if (hi < tuning::ordinal_split_scale * scale && hi > 4 * lo) {
    // Halfway in the order of all doubles.
    const std::uint64_t sum = std::bit_cast<std::uint64_t>(lo + 0.0) + std::bit_cast<std::uint64_t>(hi);
    return lo < 0 ? 0 : std::bit_cast<double>(sum / 2);
  }
  return (1 - tuning::split_fraction) * lo + tuning::split_fraction * hi;
}

}  // namespace

bool box_ops::is_empty(std::span<const Interval> box) { return std::ranges::any_of(box, &Interval::is_empty); }
bool box_ops::is_bounded(std::span<const Interval> box) { return std::ranges::all_of(box, &Interval::is_bounded); }

bool box_ops::is_subset(std::span<const Interval> box, std::span<const Interval> of) {
  require_sides(box.size(), of.size());
  return std::equal(of.begin(), of.end(), box.begin(), [](Interval x, Interval y) { return x.contains(y); });
}

bool box_ops::intersects(std::span<const Interval> box, std::span<const Interval> other) {
  require_sides(box.size(), other.size());
  return std::equal(other.begin(), other.end(), box.begin(), [](Interval x, Interval y) { return x.intersects(y); });
}

bool box_ops::intersect_with(std::span<Interval> box, std::span<const Interval> other) {
  require_sides(box.size(), other.size());
  for (std::size_t j = 0; j < other.size(); ++j) box[j] = intersect(other[j], box[j]);
  return !is_empty(box);
}

void box_ops::hull_with(std::span<Interval> box, std::span<const Interval> other) {
  require_sides(box.size(), other.size());
  for (std::size_t j = 0; j < other.size(); ++j) box[j] = hull(other[j], box[j]);
}

std::vector<double> box_ops::midpoint(std::span<const Interval> box) {
  std::vector<double> point(box.size());
  std::ranges::transform(box, point.begin(), &Interval::mid);
  return point;
}

Box box_ops::point_box(std::span<const double> point) { return {point.begin(), point.end()}; }

Interval box_ops::volume(std::span<const Interval> box) {
  return guarded([box] {
    double lo = 1, hi = 1;
    for (const Interval side : box) {
      if (side.is_empty()) return Interval();
      lo = mul_down(lo, std::min(sub_down(side.hi(), side.lo()), largest));
      hi = mul_up(hi, sub_up(side.hi(), side.lo()));
    }
    return unchecked(lo, hi);
  });
}

bool box_ops::can_bisect(Interval side) {
  return guarded([side] { return next_up(side.lo()) < side.hi(); });
}

std::optional<std::size_t> box_ops::widest_side(std::span<const Interval> box, std::span<const Interval> whole) {
  if (!whole.empty()) require_sides(whole.size(), box.size());
  std::optional<std::size_t> widest;
  double most = -1;
  for (std::size_t j = 0; j < box.size(); ++j) {
    const double width = whole.empty() ? box[j].hi() - box[j].lo() : relative_width(box[j], whole[j]);
    if (width > most && can_bisect(box[j])) most = width, widest = j;
  }
  return widest;
}

std::array<Box, 2> box_ops::bisect(std::span<const Interval> box, std::size_t side, std::optional<double> at) {
  if (side >= box.size()) throw Error(fmt::format("a box of {} sides has no side {}", box.size(), side));
  const double point = at.value_or(box[side].mid());
  if (!box[side].contains(point)) throw Error(fmt::format("{} is not in the side {}", point, to_string(box[side])));
  std::array<Box, 2> parts{Box(box.begin(), box.end()), Box(box.begin(), box.end())};
  parts[0][side] = unchecked(box[side].lo(), point);
  parts[1][side] = unchecked(point, box[side].hi());
  return parts;
}

Interval detail::widened(Interval side, double radius) {
  return unchecked(next_down(side.lo() - radius), next_up(side.hi() + radius));
}

double detail::simplest_in(Interval side) {
  if (holds_zero(side)) return 0;
  if (side.hi() < 0) return -simplest_in(unchecked(-side.hi(), -side.lo()));
  // Positive doubles are ordered as their bits. Keep what the ends have in common, and the first bit that differs.
  const auto lo = std::bit_cast<std::uint64_t>(side.lo());
  const auto hi = std::bit_cast<std::uint64_t>(std::min({side.hi(), 2 * side.lo(), largest}));
  return std::bit_cast<double>(hi & ~(std::bit_floor((lo - 1) ^ hi) - 1));
}

double detail::relative_width(Interval side, Interval whole) {
  if (next_up(side.lo()) >= side.hi()) return 0;
  const double radius = side.hi() / 2 - side.lo() / 2, whole_radius = whole.hi() / 2 - whole.lo() / 2;
  if (whole_radius == infinity) return std::min(radius / std::max(1.0, side.mignitude()), 1.0);
  return whole_radius > 0 ? std::min(radius / whole_radius, 1.0) : 0;
}

Interval detail::half_of(Interval side, bool is_upper) {
  return is_upper ? unchecked(side.mid(), side.hi()) : unchecked(side.lo(), side.mid());
}

double detail::least_fraction_left(std::span<const Interval> before, std::span<const Interval> after) {
  double least = 1;
  for (std::size_t j = 0; j < before.size(); ++j) {
    const double was = before[j].hi() - before[j].lo();
    if (was > tuning::negligible_width * std::max(1.0, std::abs(before[j].lo())) && was < infinity)
      least = std::min(least, (after[j].hi() - after[j].lo()) / was);
  }
  return least;
}

double detail::split_point(Interval side, Interval whole, bool prefers_zero) {
  const double scale = std::min(1.0, whole.hi() - whole.lo());
  const double point = side.hi() >= -side.lo() ? split_positive(side.lo(), side.hi(), scale, prefers_zero)
                                               : -split_positive(-side.hi(), -side.lo(), scale, prefers_zero);
  return std::clamp(point, next_up(side.lo()), next_down(side.hi()));
}

bool detail::is_vast(Interval side) {
  return side.magnitude() / tuning::root_geometric_split_ratio > std::max(side.mignitude(), 1.0);
}

bool detail::is_at_infinity(Interval side) { return !side.is_bounded() && side.mignitude() >= tuning::root_horizon; }

double detail::root_split_point(Interval side) {
  const double near = side.mignitude(), far = side.magnitude();
  const double sign = side.hi() > -side.lo() ? 1 : -1;
  double point = (1 - tuning::root_split_fraction) * side.lo() + tuning::root_split_fraction * side.hi();
  if (far == infinity) {
    point = side.is_entire() ? 0 : sign * std::max(8.0, near * near);
  } else if (is_vast(side)) {
    point = std::min(side.hi(), -side.lo()) > 1 ? 0 : sign * std::sqrt(far) * std::sqrt(std::max(near, 1.0));
  }
  return std::clamp(point, next_up(side.lo()), next_down(side.hi()));
}

bool detail::holds_by_bisection(Box box, const std::function<bool(Box&)>& holds,
                                const std::function<std::optional<std::size_t>(const Box&)>& choose) {
  const Box whole = box;
  std::vector<Box> pending{std::move(box)};
  while (!pending.empty()) {
    Box part = std::move(pending.back());
    pending.pop_back();
    if (holds(part)) continue;
    const std::optional<std::size_t> j = choose(part);
    if (!j) return false;
    const double point = is_vast(part[*j]) ? split_point(part[*j], whole[*j]) : part[*j].mid();
    for (Box& half : bisect(part, *j, point)) pending.push_back(std::move(half));
  }
  return true;
}

}  // namespace pincer
