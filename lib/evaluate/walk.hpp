#pragma once

#include <utility>
#include <vector>

#include "expression/graph.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {

/// The outputs of a graph in an arithmetic that has constant(), side(), apply() and select(). A value is moved
/// into its last use, so that a long sum grows in place and dead values take no memory.
template <class Arithmetic>
auto walk_all(const Graph& graph, Arithmetic& arithmetic) {
  using Value = decltype(arithmetic.side(0));
  std::vector<std::uint32_t> uses(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    for (const NodeId input : node.inputs()) ++uses[input];
  }
  for (const NodeId output : graph.outputs) ++uses[output];

  std::vector<Value> values(graph.nodes.size());
  const auto take = [&](NodeId id) -> Value {
    if (--uses[id] == 0) return std::move(values[id]);
    return values[id];
  };
  for (std::size_t i = 0; i < values.size(); ++i) {
    spend(16 + graph.arity + graph.parameters.size());  // A value may have a term for each side.
    const Node& node = graph.nodes[i];
    const auto [a, b, c] = node.operands;
    switch (node.op) {
      case Op::constant: values[i] = arithmetic.constant(graph.constants[node.index].value); break;
      case Op::variable: values[i] = arithmetic.side(node.index); break;
      case Op::parameter: values[i] = arithmetic.side(graph.arity + node.index); break;
      case Op::select: values[i] = arithmetic.select(take(a), take(b), take(c)); break;
      default: values[i] = arithmetic.apply(node.operation(), take(a), operand_count(node.op) == 2 ? take(b) : Value());
    }
  }
  std::vector<Value> outputs;
  outputs.reserve(graph.outputs.size());
  for (const NodeId output : graph.outputs) outputs.push_back(take(output));
  return outputs;
}

/// The first output.
template <class Arithmetic>
auto walk(const Graph& graph, Arithmetic& arithmetic) {
  return std::move(walk_all(graph, arithmetic).front());
}

}  // namespace pincer::detail
