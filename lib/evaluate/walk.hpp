#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "expression/graph.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {

/// The outputs of a graph in an arithmetic that has constant(), side(), apply() and select(). A value is moved
/// into its last use, so that a long sum grows in place and dead values take no memory. If the arithmetic has share(),
/// that sees a value before each copy of it.
template <class Arithmetic>
auto walk_all(const Graph& graph, Arithmetic& arithmetic) {
  using Value = decltype(arithmetic.side(0));
  struct Use {
    std::uint32_t left = 0;  // After the last: the node that was freed before this one, plus 1.
    std::uint32_t slot = 0;
  };
  std::vector<Use> uses(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    for (const NodeId input : node.inputs()) ++uses[input].left;
  }
  for (const NodeId output : graph.outputs) ++uses[output].left;

  // The first slots hold copies of operands. The last use of a value leaves its slot to the result.
  constexpr std::uint32_t copies = 3;
  std::vector<Value> values;
  std::uint32_t freed = 0;  // The last node whose slot is free, plus 1.
  values.reserve(copies + std::min<std::size_t>(graph.nodes.size(), 24));
  values.resize(copies);
  const auto take = [&](NodeId id, std::size_t copy) -> Value&& {
    Value& value = values[uses[id].slot];
    if (--uses[id].left == 0) {
      uses[id].left = std::exchange(freed, id + 1);
      return std::move(value);
    }
    if constexpr (requires { arithmetic.share(value); }) arithmetic.share(value);
    return std::move(values[copy] = value);
  };
  const auto evaluate = [&](const Node& node) -> Value {
    if (node.op == Op::constant) return arithmetic.constant(graph.constants[node.index].value);
    if (node.op == Op::variable) return arithmetic.side(node.index);
    if (node.op == Op::parameter) return arithmetic.side(graph.arity + node.index);
    Value&& a = take(node.operands[0], 0);
    if (operand_count(node.op) == 1) return arithmetic.apply(node.operation(), std::move(a), Value());
    Value&& b = take(node.operands[1], 1);
    if (node.op != Op::select) return arithmetic.apply(node.operation(), std::move(a), std::move(b));
    return arithmetic.select(std::move(a), std::move(b), take(node.operands[2], 2));
  };
  for (std::size_t i = 0; i < uses.size(); ++i) {
    spend(16 + graph.arity + graph.parameters.size());  // A value may have a term for each side.
    Value value = evaluate(graph.nodes[i]);
    if (freed == 0) {
      uses[i].slot = values.size();
      values.push_back(std::move(value));
    } else {
      uses[i].slot = uses[freed - 1].slot;
      freed = uses[freed - 1].left;
      values[uses[i].slot] = std::move(value);
    }
  }
  std::vector<Value> outputs;
  outputs.reserve(graph.outputs.size());
  for (const NodeId output : graph.outputs) outputs.push_back(take(output, 0));
  return outputs;
}

/// The first output.
template <class Arithmetic>
auto walk(const Graph& graph, Arithmetic& arithmetic) {
  return std::move(walk_all(graph, arithmetic).front());
}

}  // namespace pincer::detail
