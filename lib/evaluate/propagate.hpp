// Forward-backward propagation: contracts a box to the part in which the outputs of a graph can meet their targets.
#pragma once

#include <span>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail {

/// Scratch for one thread. The graph must outlive it.
class Propagator {
 public:
  explicit Propagator(const Graph& graph);

  /// Keeps every point at which, for some value of the parameters, each output i is defined and lies in targets[i].
  /// It sweeps again, up to `sweeps` times, while some side shrinks by a tenth. False if no point is left.
  bool contract(std::span<Interval> box, std::span<const Interval> targets, int sweeps = 8);

  /// After contract() gave true: holds output i at the points kept.
  Interval range(std::size_t output) const { return ranges_[graph_->outputs[output]]; }

 private:
  const Graph* graph_;
  std::vector<Interval> ranges_;
};

}  // namespace pincer::detail
