#include "interval/discrete.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "interval/access.hpp"
#include "pincer/box.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

Bounds Members::listed(Members members) {
  if (members.values.empty()) throw Error("a list of values cannot be empty");
  members.fractions.resize(members.values.size());
  std::vector<std::size_t> order(members.values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return members.values[k].lo(); });
  Members sorted;
  for (const std::size_t k : order) {
    const Interval value = members.values[k];
    if (!value.is_bounded()) throw Error("a listed value must be a finite number");
    if (!sorted.values.empty() && sorted.values.back().intersects(value)) {
      const bool is_known = value.is_point() || !members.fractions[k].empty();
      if (is_known && value == sorted.values.back() && members.fractions[k] == sorted.fractions.back()) continue;
      throw Error("two listed values near " + to_string(value) + " are too close to tell apart");
    }
    sorted.values.push_back(value);
    sorted.fractions.push_back(std::move(members.fractions[k]));
  }
  Bounds bounds = Bounds::between(sorted.values.front(), sorted.values.back());
  bounds.members_ = std::make_shared<const Members>(std::move(sorted));
  return bounds;
}

Bounds Members::whole(Interval range) {
  const double lo = std::ceil(range.lo()) + 0.0, hi = std::floor(range.hi()) + 0.0;
  if (lo > hi) throw Error("the range " + to_string(range) + " holds no whole number");
  static const auto whole_numbers = std::make_shared<const Members>();
  Bounds bounds(unchecked(lo, hi));
  bounds.members_ = whole_numbers;
  return bounds;
}

Bounds Bounds::whole(Interval range) {
  return guarded([&] { return Members::whole(range); });
}

Bounds Bounds::one_of(std::vector<Interval> values) {
  return guarded([&] { return Members::listed({std::move(values)}); });
}

std::vector<Interval> Bounds::values() const { return members_ ? members_->values : std::vector<Interval>(); }

namespace detail {
namespace {

// The listed values that meet a side.
std::span<const Interval> listed_in(const Members& members, Interval side) {
  const auto first = std::ranges::lower_bound(members.values, side.lo(), {}, &Interval::hi);
  return {first, std::ranges::upper_bound(first, members.values.end(), side.hi(), {}, &Interval::lo)};
}

}  // namespace

Interval hull_of_members(const Bounds& bounds, Interval side) {
  const Members* members = Members::of(bounds);
  if (members == nullptr || side.is_empty()) return side;
  if (members->values.empty()) {
    const double lo = std::ceil(side.lo()) + 0.0, hi = std::floor(side.hi()) + 0.0;
    return lo <= hi ? unchecked(lo, hi) : Interval::empty();
  }
  const std::span<const Interval> inside = listed_in(*members, side);
  return inside.empty() ? Interval::empty() : join(inside.front(), inside.back());
}

Interval nearest_member(const Bounds& bounds, double x) {
  const std::vector<Interval>& values = Members::of(bounds)->values;
  const Interval range = meet(bounds.outer(), unchecked(-largest, largest));
  x = std::clamp(std::isnan(x) ? 0 : x, range.lo(), range.hi());
  if (values.empty()) return std::round(x) + 0.0;
  const auto above = std::ranges::lower_bound(values, x, {}, &Interval::hi);
  return above != values.begin() && x - above[-1].hi() < above->lo() - x ? above[-1] : *above;
}

bool is_one_member(const Bounds& bounds, Interval side) {
  const Members* members = Members::of(bounds);
  return side.lo() == side.hi() || (members != nullptr && listed_in(*members, side).size() == 1);
}

bool can_split(const Bounds& bounds, Interval side) {
  const bool is_exact = bounds.is_discrete() && (side.magnitude() < 0x1p53 || !Members::of(bounds)->values.empty());
  return is_exact ? !is_one_member(bounds, side) : box_ops::can_bisect(side);
}

std::array<Interval, 2> split_members(const Bounds& bounds, Interval side, double at) {
  const Members& members = *Members::of(bounds);
  if (members.values.empty()) {
    const double last = std::floor(std::clamp(at, side.lo(), next_down(side.hi())));
    return {unchecked(side.lo(), last), unchecked(add_down(last, 1), side.hi())};
  }
  const std::span<const Interval> inside = listed_in(members, side);
  const auto next = std::ranges::upper_bound(inside.begin() + 1, inside.end() - 1, at, {}, &Interval::lo);
  return {join(inside.front(), next[-1]), join(*next, inside.back())};
}

std::string_view fraction_of(const Bounds& bounds, Interval side) {
  const Members* members = Members::of(bounds);
  const std::span<const Interval> inside = members != nullptr ? listed_in(*members, side) : std::span<const Interval>();
  return inside.size() == 1 ? members->fractions[inside.data() - members->values.data()] : std::string_view();
}

void require_continuous(const Bounds& bounds, std::string_view user) {
  if (!bounds.is_discrete()) return;
  throw Error(std::string(user) +
              " cannot take whole numbers or a list of values; range, minimize, maximize, solve and prove can");
}

}  // namespace detail
}  // namespace pincer
