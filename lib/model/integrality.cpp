#include "model/integrality.hpp"

#include <algorithm>

#include "evaluate/natural.hpp"
#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"

namespace pincer::detail {

DiscreteVariables::DiscreteVariables(const Model& model) {
  for (std::uint32_t j = 0; j < model.arity(); ++j) {
    if (model.bounds[j].is_discrete()) list.push_back(j);
  }
}

std::optional<Model> with_steps_as_variables(const Model& model) {
  const auto is_step = [](const Node& node) { return node.op == Op::floor || node.op == Op::ceil; };
  const std::vector<Node>& nodes = model.graph.nodes;
  // Under a branch an operand need not have a value.
  if (std::ranges::none_of(nodes, is_step) || std::ranges::count(nodes, Op::select, &Node::op) > 0) return std::nullopt;
  std::vector<Decorated> ranges;
  evaluate_natural(model.graph, model.outer_box(), ranges);
  Graph graph = model.graph;
  std::vector<Bounds> bounds = model.bounds;
  std::vector<Condition> conditions = model.conditions;
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (!is_step(nodes[id])) continue;
    if (ranges[id].range.is_empty()) return std::nullopt;
    graph.nodes[id] = {.op = Op::variable, .index = static_cast<std::uint32_t>(graph.arity++)};
    bounds.push_back(Bounds::whole(ranges[id].range));
    const NodeId operand = nodes[id].operands[0];
    graph.outputs.insert(graph.outputs.end(),
                         {nodes[id].op == Op::floor ? id : operand, nodes[id].op == Op::floor ? operand : id});
    conditions.insert(conditions.end(), {{unchecked(-HUGE_VAL, 0)}, {unchecked(-HUGE_VAL, 0), true}});
  }
  Builder builder;
  std::vector<NodeId> outputs = builder.insert(graph);
  // Each pair is a <= b < a + 1.
  for (std::size_t k = model.outputs(); k < outputs.size(); k += 2) {
    const NodeId a = outputs[k], b = outputs[k + 1];
    outputs[k] = builder.apply(Op::sub, a, b);
    outputs[k + 1] = builder.apply(Op::sub, builder.apply(Op::sub, b, a), builder.number(1));
  }
  return Model(builder.finish(graph.arity, outputs), std::move(bounds), std::move(conditions));
}

bool round_to_members(const Model& model, std::span<const std::uint32_t> discrete, std::span<Interval> box) {
  for (const std::uint32_t j : discrete) {
    box[j] = hull_of_members(model.bounds[j], box[j]);
    if (box[j].is_empty()) return false;
  }
  return true;
}

bool propagate_with_members(const Model& model, std::span<const std::uint32_t> discrete, Propagator& propagator,
                            std::span<Interval> box, std::span<const Interval> targets, int sweeps) {
  constexpr int most_turns = 8;
  for (int turn = 0; turn < most_turns; ++turn) {
    if (!propagator.contract(box, targets, sweeps)) return false;
    bool has_narrowed = false;
    for (const std::uint32_t j : discrete) {
      const Interval members = hull_of_members(model.bounds[j], box[j]);
      if (members.is_empty()) return false;
      has_narrowed = has_narrowed || !members.contains(box[j]);
      box[j] = members;
    }
    if (!has_narrowed) break;
  }
  return true;
}

}  // namespace pincer::detail
