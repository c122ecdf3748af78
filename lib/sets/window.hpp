// The share of a bounded box of values, a window, that planes leave.
#pragma once

#include <array>
#include <span>

#include "sets/facets.hpp"

namespace pincer::detail::sets {

/// At most this share of the window has normal·y in `extent`.
double most_share(const Normal& normal, std::span<const Interval> window, Interval extent);

/// The part of a window that lies in several half-spaces.
class Intersection {
 public:
  explicit Intersection(std::span<const Interval> window) : window_(window) {}

  /// Adds sign·normal·y <= bound, for a sign of 1 or -1.
  void require(const Normal& normal, double sign, double bound);
  /// It is 1 only if nothing was required.
  double least_share() const;

 private:
  // slopes·α <= bound, where α in [-1, 1]^d spans the window.
  struct HalfSpace {
    Vector slopes;
    double bound;
  };

  bool absorb(HalfSpace& kept, const HalfSpace& other) const;

  std::span<const Interval> window_;
  std::array<HalfSpace, 8> halves_{};
  std::size_t count_ = 0;
  bool is_lost_ = false;  // Too many half-spaces, or one that overflows.
};

}  // namespace pincer::detail::sets
