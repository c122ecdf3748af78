// Where to divide a box.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "verify/system.hpp"

namespace pincer::detail::solving {

/// A double strictly inside a side. Nothing if there is none, or if the side reaches from far out to infinity.
std::optional<double> dividing_point(Interval side);

/// Scratch for one thread. The system must outlive it.
class Smear {
 public:
  explicit Smear(const System& system) : system_(&system) {}

  /// The sides that can be divided, best first: unbounded ones, then by their shares |df_i/dx_j|·width_j in the
  /// variation of each equation, summed over the equations.
  std::span<const std::size_t> rank(const Box& box);

 private:
  const System* system_;
  std::vector<Decorated> values_;
  std::vector<double> scores_, shares_;
  std::vector<std::size_t> order_;
};

}  // namespace pincer::detail::solving
