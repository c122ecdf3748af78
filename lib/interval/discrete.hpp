// Ranges that hold only whole numbers, or only listed values.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail {

/// What the Bounds of a discrete range share.
struct Members {
  /// Ascending and disjoint. Each holds one value. There are none if the members are the whole numbers.
  std::vector<Interval> values{};
  /// For each value, a fraction such as "11/5" that it equals, or nothing.
  std::vector<std::string> fractions{};

  static const Members* of(const Bounds& bounds) noexcept { return bounds.members_.get(); }
  /// From values in any order. Throws Error if there is none, one is not bounded, or two cannot be told apart.
  static Bounds listed(Members members);
  static Bounds whole(Interval range);
};

// For continuous bounds, every point is a member.

/// The hull of the members that meet a side. It may be empty.
Interval hull_of_members(const Bounds& bounds, Interval side);
/// Encloses the member that is nearest to x. The bounds are discrete.
Interval nearest_member(const Bounds& bounds, double x);
/// Whether a side that is the hull of its members holds just one.
bool is_one_member(const Bounds& bounds, Interval side);
/// Whether such a side can be cut into two smaller ones.
bool can_split(const Bounds& bounds, Interval side);
/// The hulls of the members up to about `at`, and of the others, for such a side with more than one. Beyond 2^53 they
/// may share a point.
std::array<Interval, 2> split_members(const Bounds& bounds, Interval side, double at);

/// The fraction that is the one listed value in a side, if that is known.
std::string_view fraction_of(const Bounds& bounds, Interval side);

/// Whether the members are the whole numbers of a range.
inline bool is_whole(const Bounds& bounds) { return bounds.is_discrete() && Members::of(bounds)->values.empty(); }

/// Throws Error if the bounds are discrete. `user` names what cannot take them.
void require_continuous(const Bounds& bounds, std::string_view user);

}  // namespace pincer::detail
