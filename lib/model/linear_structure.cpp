#include "model/linear_structure.hpp"

#include <algorithm>

#include "limits/budget.hpp"

namespace pincer::detail {

// Invariant: the root is Σ weight·node over the terms and the pending nodes. The last pending node, which no other one
// uses, is replaced by its operands.
std::vector<WeightedTerm> linear_combination(Builder& builder, NodeId root,
                                             const std::function<bool(NodeId)>& is_coefficient) {
  std::vector<WeightedTerm> terms;
  std::map<NodeId, NodeId, std::greater<>> pending{{root, builder.number(1)}};
  const auto add = [&](NodeId id, NodeId weight) {
    const auto [entry, is_new] = pending.try_emplace(id, weight);
    if (!is_new) entry->second = builder.apply(Op::add, entry->second, weight);
  };
  while (!pending.empty()) {
    spend(8);
    const auto [id, weight] = *pending.begin();
    pending.erase(pending.begin());
    const Op op = is_coefficient(id) ? Op::constant : builder.node(id).op;
    const auto [a, b, unused] = builder.node(id).operands;
    if (op == Op::neg) {
      add(a, builder.apply(Op::neg, weight));
    } else if (op == Op::add || op == Op::sub) {
      add(a, weight);
      add(b, op == Op::add ? weight : builder.apply(Op::neg, weight));
    } else if ((op == Op::mul || op == Op::div) && is_coefficient(b)) {
      add(a, builder.apply(op, weight, b));
    } else if (op == Op::mul && is_coefficient(a)) {
      add(b, builder.apply(Op::mul, weight, a));
    } else {
      terms.push_back({id, weight});
    }
  }
  return terms;
}

std::vector<bool> dependence(const Builder& builder, std::size_t first, std::size_t end) {
  std::vector<bool> depends(builder.size());
  for (NodeId id = 0; id < depends.size(); ++id) {
    const Node& node = builder.node(id);
    depends[id] = node.op == Op::variable ? first <= node.index && node.index < end
                                          : std::ranges::any_of(node.inputs(), [&](NodeId k) { return depends[k]; });
  }
  return depends;
}

std::optional<LinearTerms> linear_terms(Builder& builder, NodeId formula, const std::vector<bool>& unknown) {
  LinearTerms terms{{}, builder.number(0)};
  for (const auto [term, weight] : linear_combination(builder, formula, [&](NodeId id) { return !unknown[id]; })) {
    if (!unknown[term]) {
      terms.rest = builder.apply(Op::add, terms.rest, builder.apply(Op::mul, weight, term));
    } else if (builder.node(term).op == Op::variable) {
      terms.coefficients[builder.node(term).index] = weight;
    } else {
      return std::nullopt;
    }
  }
  return terms;
}

std::vector<bool> affine_nodes(const Graph& graph) {
  std::vector<int> degrees(graph.nodes.size());  // 2 stands for anything above 1.
  for (std::size_t id = 0; id < degrees.size(); ++id) {
    const Node& node = graph.nodes[id];
    int most = node.op == Op::variable ? 1 : 0;
    int sum = 0;
    for (const NodeId input : node.inputs()) most = std::max(most, degrees[input]), sum += degrees[input];
    const bool keeps_degree = node.inputs().empty() || node.op == Op::add || node.op == Op::sub || node.op == Op::neg ||
                              (node.op == Op::div && degrees[node.operands[1]] == 0);
    degrees[id] = keeps_degree ? most : node.op == Op::mul ? std::min(sum, 2) : 2 * std::min(most, 1);
  }
  std::vector<bool> result(degrees.size());
  std::transform(degrees.begin(), degrees.end(), result.begin(), [](int degree) { return degree < 2; });
  return result;
}

}  // namespace pincer::detail
