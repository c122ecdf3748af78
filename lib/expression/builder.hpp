// Builds graphs, sharing equal subexpressions. It rewrites only where value and domain stay the same: x·x to x², x^1,
// x·1, x + 0 and --x to x, a constant integer power to Op::pown, and a branch to the min, max or abs that it is.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail {

class Builder {
 public:
  /// Op::pow, without asking whether its exponent is an integer.
  static constexpr Operation real_power{Op::pow, 1};

  NodeId variable(std::size_t index);
  /// Throws Error if another parameter has this name and other bounds.
  NodeId parameter(const std::shared_ptr<const Parameter>& parameter);
  /// Exactly this double, which must be finite.
  NodeId number(double value);
  /// Exactly this decimal or hexadecimal number, or "pi".
  NodeId literal(std::string_view text);
  /// One number of which only an enclosure is known. Each call makes a new one, unless `value` is a point.
  NodeId enclosed(Interval value);
  /// Throws Error for a constant exponent that is an integer beyond 1e9, or cannot be told from an integer.
  NodeId apply(Operation f, NodeId a, NodeId b = 0, NodeId c = 0);
  NodeId apply(Op op, NodeId a, NodeId b = 0, NodeId c = 0) { return apply(Operation{op}, a, b, c); }

  /// Copies a graph in and returns its outputs. Where `variables` or `parameters` is given, its nodes stand for the
  /// graph's own, by number.
  std::vector<NodeId> insert(const Graph& graph, std::span<const NodeId> variables = {},
                             std::span<const NodeId> parameters = {});

  /// Notes that what is traced from now on holds only where this node is negative.
  void assume_negative(NodeId id) { assumptions_.push_back(id); }
  /// The node where all that was assumed holds, and an unknown value elsewhere.
  NodeId under_assumptions(NodeId id);

  const Node& node(NodeId id) const noexcept { return graph_.nodes[id]; }
  std::size_t size() const noexcept { return graph_.nodes.size(); }
  /// The enclosure of a node that is an Op::constant.
  std::optional<Interval> constant_value(NodeId id) const;
  bool has_variables() const noexcept { return has_variables_; }

  /// The nodes that `outputs` depend on, in order.
  std::vector<NodeId> reachable(std::span<const NodeId> outputs) const { return detail::reachable(graph_, outputs); }
  /// The graph of what `outputs` depend on, in time proportional to its size. The builder stays usable.
  Graph finish(std::size_t arity, std::span<const NodeId> outputs) const { return subgraph(graph_, arity, outputs); }
  /// The same with all nodes, which keep their numbers.
  Graph everything(std::size_t arity, std::vector<NodeId> outputs) const {
    return {arity, graph_.nodes, std::move(outputs), graph_.constants, graph_.parameters};
  }

 private:
  static constexpr std::size_t max_nodes = 100'000'000;

  NodeId intern(const Node& node);
  NodeId intern_or_fold(const Node& node);
  NodeId append(const Node& node);
  NodeId append_constant(Constant constant);
  std::optional<NodeId> rewritten(Operation f, NodeId a, NodeId b, NodeId c);
  std::optional<NodeId> rewritten_branch(NodeId condition, NodeId then, NodeId otherwise);
  bool is_number(NodeId id, double value) const;
  std::size_t slot_of(const Node& node) const;

  Graph graph_;
  std::vector<NodeId> table_;  // Open addressing over the operations and variables; 0 is free, else a node plus one.
  std::unordered_map<std::uint64_t, NodeId> numbers_;  // By their bits.
  std::unordered_map<std::string, NodeId> literals_, named_parameters_;
  std::unordered_map<const Parameter*, NodeId> unnamed_parameters_;
  std::vector<NodeId> assumptions_;
  bool has_variables_ = false;
};

}  // namespace pincer::detail
