// Tells, with no guarantee, where dividing a box would only multiply it: along a curve or surface of solutions, across
// the spread of parameters, or inside the rounding noise around a multiple root.
#pragma once

#include <span>
#include <vector>

#include "local/iteration.hpp"

namespace pincer::detail {

/// Scratch for one thread. The system must outlive it.
class ContinuumProbe {
 public:
  explicit ContinuumProbe(const System& system) : system_(&system), iteration_(system) {}

  /// Whether there are points near the box, well apart along this side, that cannot be told from solutions.
  bool spans(const Box& box, std::size_t side);

 private:
  bool finds_root(const Box& box, std::size_t side, double fraction);
  bool is_within_noise();
  double step(std::span<const Interval> region);

  const System* system_;
  Iteration iteration_;
  DenseLu lu_;
  std::vector<double> point_, scales_, noise_, rows_, normal_, multipliers_;
  std::vector<Decorated> values_;
};

}  // namespace pincer::detail
