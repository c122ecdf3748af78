#include "linear/terms.hpp"

#include <algorithm>
#include <functional>

namespace pincer::detail::linear {

std::vector<bool> dependence(const Builder& builder, std::size_t first, std::size_t end) {
  std::vector<bool> depends(builder.size());
  for (NodeId id = 0; id < depends.size(); ++id) {
    const Node& node = builder.node(id);
    depends[id] = node.op == Op::variable ? first <= node.index && node.index < end
                                          : std::ranges::any_of(node.inputs(), [&](NodeId k) { return depends[k]; });
  }
  return depends;
}

// Invariant: formula = terms + Σ weight·node over the pending nodes, of which the last is replaced by its operands.
std::optional<LinearTerms> linear_terms(Builder& builder, NodeId formula, const std::vector<bool>& unknown) {
  LinearTerms terms{{}, builder.number(0)};
  std::map<NodeId, NodeId, std::greater<>> pending;
  const auto add = [&](NodeId id, NodeId weight) {
    if (!unknown[id]) {
      terms.rest = builder.apply(Op::add, terms.rest, builder.apply(Op::mul, weight, id));
    } else if (const auto [entry, is_new] = pending.try_emplace(id, weight); !is_new) {
      entry->second = builder.apply(Op::add, entry->second, weight);
    }
  };
  add(formula, builder.number(1));
  while (!pending.empty()) {
    const auto [id, weight] = *pending.begin();
    pending.erase(pending.begin());
    const Node node = builder.node(id);
    const auto [a, b, unused] = node.operands;
    if (node.op == Op::variable) {
      terms.coefficients[node.index] = weight;
    } else if (node.op == Op::neg) {
      add(a, builder.apply(Op::neg, weight));
    } else if (node.op == Op::add || node.op == Op::sub) {
      add(a, weight);
      add(b, node.op == Op::add ? weight : builder.apply(Op::neg, weight));
    } else if ((node.op == Op::mul || node.op == Op::div) && !unknown[b]) {
      add(a, builder.apply(node.op, weight, b));
    } else if (node.op == Op::mul && !unknown[a]) {
      add(b, builder.apply(Op::mul, weight, a));
    } else {
      return std::nullopt;
    }
  }
  return terms;
}

}  // namespace pincer::detail::linear
