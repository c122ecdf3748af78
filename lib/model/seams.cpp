#include "model/seams.hpp"

#include <algorithm>

#include "expression/normal_form.hpp"
#include "functions/decorated.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_seam_work = 100'000;  // Steps times nodes.

using Replacements = std::unordered_map<NodeId, NodeId>;

bool is_step(const Node& node) { return node.op == Op::select || node.op == Op::sign; }

// Each replaces nodes by others that are equal to them wherever the condition is zero.
std::vector<Replacements> ways_to_zero(Builder& builder, NormalForms& forms, NodeId condition) {
  std::vector<Replacements> ways;
  for (const NodeId id : builder.reachable({&condition, 1})) {
    if (builder.node(id).op != Op::variable || ways.size() == 2) continue;
    const std::optional<NodeId> root = forms.solve(condition, builder.node(id).index);
    if (!root) continue;
    // The condition is a constant multiple of the offset.
    const NodeId offset = builder.apply(Op::sub, id, *root);
    const LaurentRatio &whole = forms.of(condition), &part = forms.of(offset);
    if (whole.is_zero() || part.is_zero()) continue;
    const NodeId ratio = (whole.numerator.begin()->second / part.numerator.begin()->second).node_in(builder);
    if (forms.is_zero(builder.apply(Op::sub, condition, builder.apply(Op::mul, ratio, offset))))
      ways.push_back({{id, *root}});
  }
  const NodeId inner = builder.node(condition).op == Op::neg ? builder.node(condition).operands[0] : condition;
  ways.push_back({{inner, builder.number(0)}});
  if (const Node node = builder.node(inner); node.op == Op::sub) {
    for (const int k : {0, 1}) {
      const NodeId own = node.operands[k], other = node.operands[1 - k];
      ways.push_back({{own, other}});
      if (builder.node(own).op != Op::abs) continue;
      const NodeId square = builder.apply(Op::sqr, builder.node(own).operands[0]);
      ways.back().emplace(square, builder.apply(Op::sqr, other));
    }
  }
  return ways;
}

// A product with its factor q replaced by sign(q), if it has that factor.
std::optional<NodeId> with_sign_for(Builder& builder, NodeId product, NodeId q, int depth = 6) {
  if (product == q) return builder.apply(Op::sign, q);
  const Node node = builder.node(product);
  if (depth == 0 || (node.op != Op::mul && node.op != Op::neg && node.op != Op::div)) return std::nullopt;
  const auto [a, b, c] = node.operands;
  if (const std::optional<NodeId> first = with_sign_for(builder, a, q, depth - 1))
    return builder.apply(node.op, *first, b);
  const std::optional<NodeId> second = node.op == Op::mul ? with_sign_for(builder, b, q, depth - 1) : std::nullopt;
  return second ? std::optional(builder.apply(Op::mul, a, *second)) : second;
}

// A product with a factor |q|^p replaced by |q|^(p + 1), and that q.
std::optional<std::pair<NodeId, NodeId>> with_higher_power(Builder& builder, NodeId product, int depth = 6) {
  const Node node = builder.node(product);
  if (node.op == Op::mul && depth > 0) {
    for (const int k : {0, 1}) {
      if (const auto own = with_higher_power(builder, node.operands[k], depth - 1))
        return std::pair(builder.apply(Op::mul, own->first, node.operands[1 - k]), own->second);
    }
  }
  if ((node.op != Op::pow && node.op != Op::sqrt) || builder.node(node.operands[0]).op != Op::abs) return std::nullopt;
  const NodeId exponent = node.op == Op::sqrt ? builder.number(0.5) : node.operands[1];
  const Interval p = builder.constant_value(exponent).value_or(Interval());
  if (!(p.lo() > 0 && p.hi() < 1)) return std::nullopt;
  const NodeId higher = builder.apply(Op::add, exponent, builder.number(1));
  return std::pair(builder.apply(Builder::real_power, node.operands[0], higher),
                   builder.node(node.operands[0]).operands[0]);
}

}  // namespace

std::vector<NodeId> with_signed_powers(Builder& builder, std::span<const NodeId> roots) {
  Replacements replacements;
  for (const NodeId id : builder.reachable(roots)) {
    const Node node = builder.node(id);
    for (int k = 0; k < 2 && node.op == Op::mul; ++k) {
      const auto power = with_higher_power(builder, node.operands[k]);
      const std::optional<NodeId> sign =
          power ? with_sign_for(builder, node.operands[1 - k], power->second) : std::nullopt;
      if (power && sign) replacements.emplace(id, builder.apply(Op::mul, *sign, power->first));
    }
  }
  return substitute(builder, roots, std::move(replacements));
}

bool Seams::may_help(const Graph& graph) {
  return std::ranges::any_of(graph.nodes, [](const Node& node) { return is_step(node) || node.op == Op::pow; });
}

// Each step becomes a further variable s: a sign is s, and a branch is s·then + (1 - s)·otherwise.
Seams::Seams(const Graph& graph, std::size_t output, const Box& box)
    : graph_(subgraph(graph, graph.arity, std::span(graph.outputs).subspan(output, 1))), is_seam_(graph_.nodes.size()) {
  const auto count = static_cast<std::size_t>(std::ranges::count_if(graph_.nodes, is_step));
  if (count == 0 || count * graph_.nodes.size() > most_seam_work) return;
  Builder builder;
  NormalForms forms(builder, box);
  std::vector<NodeId> nodes = insert_nodes(builder, graph_), steps, switches, conditions;
  std::vector<bool> has_step(nodes.size());
  const NodeId one = builder.number(1);
  for (NodeId id = 0; id < nodes.size(); ++id) {
    const Node& node = graph_.nodes[id];
    const auto [a, b, c] = node.operands;
    has_step[id] =
        is_step(node) || std::ranges::any_of(node.inputs(), [&](NodeId input) -> bool { return has_step[input]; });
    if (!has_step[id]) continue;
    if (!is_step(node)) {
      nodes[id] = builder.apply(exact_operation(node), nodes[a], nodes[b]);
      continue;
    }
    if (has_step[a]) return;
    const NodeId s = builder.variable(graph_.arity + steps.size());
    steps.push_back(id), switches.push_back(s), conditions.push_back(nodes[a]);
    nodes[id] = node.op == Op::sign ? s
                                    : builder.apply(Op::add, builder.apply(Op::mul, s, nodes[b]),
                                                    builder.apply(Op::mul, builder.apply(Op::sub, one, s), nodes[c]));
  }
  const NodeId whole = nodes[graph_.outputs[0]];
  for (std::size_t k = 0; k < steps.size(); ++k) {
    is_seam_[steps[k]] = std::ranges::any_of(ways_to_zero(builder, forms, conditions[k]), [&](Replacements way) {
      // Steps whose conditions are then constants other than zero are decided nearby.
      const std::vector<NodeId> others = substitute(builder, conditions, way);
      for (std::size_t i = 0; i < steps.size(); ++i) {
        const int sign = forms.of(others[i]).constant().value_or(0).sign();
        if (sign != 0 && i != k)
          way[switches[i]] = builder.number(graph_.nodes[steps[i]].op == Op::sign ? sign : sign < 0 ? 1 : 0);
      }
      const auto with_switch = [&](double value) {
        way[switches[k]] = builder.number(value);
        return substitute(builder, {&whole, 1}, way).front();
      };
      const NodeId middle = with_switch(0);
      const auto meets = [&](double value) {
        return forms.is_zero(builder.apply(Op::sub, with_switch(value), middle));
      };
      return meets(1) && (graph_.nodes[steps[k]].op == Op::select || meets(-1));
    });
  }
}

Regularity Seams::regularity_on(std::span<const Interval> box) const {
  spend(graph_.nodes.size());
  std::vector<Decorated> values(graph_.nodes.size());
  for (NodeId id = 0; id < values.size(); ++id) {
    const Node& node = graph_.nodes[id];
    Decorated& value = values[id];
    if (node.inputs().empty()) {
      value.range = node.op == Op::variable   ? box[node.index]
                    : node.op == Op::constant ? graph_.constants[node.index].value
                                              : graph_.parameters[node.index]->bounds.outer();
      continue;
    }
    const Decorated &a = values[node.inputs().front()], &b = values[node.inputs().back()];
    Regularity inherited = Regularity::smooth;
    for (const NodeId input : node.inputs()) inherited = std::min(inherited, values[input].regularity);
    value = node.op == Op::select ? select(a, values[node.operands[1]], b)
                                  : Decorated{enclose(node.operation(), a.range, b.range),
                                              std::min(inherited, regularity(node.operation(), a.range, b.range))};
    // For a constant p > 1, the slope of x^p is bounded up to x = 0.
    const bool is_tame_power = node.op == Op::pow && a.range.lo() >= 0 && b.range.lo() > 1 &&
                               graph_.nodes[node.operands[1]].op == Op::constant;
    if (is_seam_[id] || is_tame_power)
      value.regularity = std::max(value.regularity, std::min(inherited, Regularity::lipschitz));
  }
  return values[graph_.outputs[0]].regularity;
}

}  // namespace pincer::detail
