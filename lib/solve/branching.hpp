// Where to divide a box.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "verify/system.hpp"

namespace pincer::detail::solving {

/// Whether a side covers several orders of magnitude above 1, so that it is better divided by ratios.
bool is_vast(Interval side);

/// A double strictly inside a side. Nothing if there is none, or if the side reaches from far out to infinity.
std::optional<double> dividing_point(Interval side);

/// Scratch for one thread. The system must outlive it.
class Smear {
 public:
  explicit Smear(const System& system) : system_(&system) {}

  /// The sides that can be divided, best first: unbounded ones, the nearest first; then by their shares in the
  /// variation and the bending of each equation, summed over the equations.
  std::span<const std::size_t> rank(const Box& box);

 private:
  const System* system_;
  std::vector<Decorated> values_;
  std::vector<double> scores_, shares_;
  std::vector<std::size_t> order_;
};

}  // namespace pincer::detail::solving
