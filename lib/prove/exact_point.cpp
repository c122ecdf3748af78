#include "prove/exact_point.hpp"

#include "evaluate/natural.hpp"
#include "evaluate/precise.hpp"
#include "expression/normal_form.hpp"
#include "interval/boxes.hpp"
#include "prove/feasibility.hpp"

namespace pincer::detail {
namespace {

// Replaces each node that is proved to be rational, and has a value, by that number. So the root of 0.1 - 1/10 has one.
std::vector<NodeId> evaluated_exactly(Builder& builder, const Graph& graph, std::span<const NodeId> variables) {
  NormalForms forms(builder);
  std::vector<NodeId> nodes = insert_nodes(builder, graph, variables);
  for (NodeId id = 0; id < nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.inputs().empty()) continue;
    const auto [a, b, c] = node.operands;
    nodes[id] = builder.apply(exact_operation(node), nodes[a], nodes[b], nodes[c]);
    if (!builder.constant_value(nodes[id])) continue;
    if (const std::optional<Fraction> value = forms.of(nodes[id]).constant()) nodes[id] = value->node_in(builder);
  }
  std::vector<NodeId> outputs = graph.outputs;
  for (NodeId& output : outputs) output = nodes[output];
  return outputs;
}

}  // namespace

std::optional<Box> exact_point(const Graph& graph, std::span<const Condition> conditions,
                               std::span<const Bounds> bounds, std::span<const Interval> box) {
  Builder builder;
  std::vector<NodeId> variables;
  Box point;
  for (std::size_t j = 0; j < box.size(); ++j) {
    const std::optional<Fraction> simplest = Fraction::simplest_in(meet(box[j], bounds[j].inner()));
    const bool is_rational = simplest && !bounds[j].is_discrete();
    point.push_back(is_rational ? simplest->enclosure() : witness_side(simplest_in(box[j]), bounds[j]));
    if (!point.back().is_bounded()) return std::nullopt;
    variables.push_back(is_rational ? simplest->node_in(builder) : builder.enclosed(point.back()));
  }
  std::vector<Decorated> values;
  evaluate_natural(graph, point, values);
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    if (conditions[i].fails_for_all(values[graph.outputs[i]].range)) return std::nullopt;
  }
  const Graph exact = builder.finish(0, evaluated_exactly(builder, graph, variables));
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    // Constants are folded, and so lose what was not smooth about them.
    if (conditions[i].regularity > Regularity::defined &&
        values[graph.outputs[i]].regularity < conditions[i].regularity)
      return std::nullopt;
    if (!conditions[i].holds_on(evaluate_precisely(exact, i, {}))) return std::nullopt;
  }
  return point;
}

}  // namespace pincer::detail
