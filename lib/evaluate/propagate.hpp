// Forward-backward propagation (HC4): contracts a box to the part in which the outputs of a graph can meet their
// targets. It keeps an agenda, so after the first sweep it visits only the nodes next to one that has shrunk.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "evaluate/node_set.hpp"
#include "expression/graph.hpp"

namespace pincer::detail {

/// Scratch for one thread. The graph must outlive it.
///
/// Invariant: at each point kept, every node that has a value has it in its range.
class Propagator {
 public:
  explicit Propagator(const Graph& graph);

  /// Keeps every point at which, for some value of the parameters, each output i is defined and lies in targets[i].
  /// It sweeps again, up to `sweeps` times, while some side shrinks by a tenth. False if no point is left.
  bool contract(std::span<Interval> box, std::span<const Interval> targets, int sweeps = 8);

  /// After contract() gave true: holds output i at the points kept.
  Interval range(std::size_t output) const { return ranges_[graph_->outputs[output]]; }

  /// After contract() gave true on `box`: cuts one side into slices, propagates on each, and leaves the hull of what
  /// remains (constructive disjunction). It may be called again. False if no point is left.
  bool shave(std::span<Interval> box, std::size_t variable, int slices, int sweeps = 8);

 private:
  struct Step {
    Operation operation;
    NodeId node, a, b, c;
    bool is_needed;   ///< The outputs have no value unless it has one; not so under a branch.
    bool has_domain;  ///< Having a value may in itself narrow its operands.
  };

  Interval value_of(const Step& step) const;
  bool narrow(NodeId node, Interval to);
  bool narrow_operands_of(const Step& step);
  void clear_agenda();
  bool forward();
  bool backward();
  bool settle(std::span<Interval> box, int sweeps);

  const Graph* graph_;
  std::vector<Step> steps_;          // By node. That of a leaf is not used.
  std::vector<NodeId> inner_nodes_;  // Those with operands.
  std::vector<NodeId> variables_;
  std::vector<std::uint32_t> starts_;  // Of the users of each node.
  std::vector<NodeId> users_;
  std::vector<Interval> initial_, ranges_, before_, hull_, slice_;
  // The users of a stale node are due to be computed again, and the operands of a pending one are to be narrowed.
  NodeSet stale_, due_, pending_;
  NodeSet is_variable_;
  NodeSet touched_, touched_in_all_, touched_variables_;  // Those whose ranges may differ from before_.
};

}  // namespace pincer::detail
