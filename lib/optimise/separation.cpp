#include "optimise/separation.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "algebra/disjoint_sets.hpp"
#include "evaluate/natural.hpp"
#include "expression/builder.hpp"
#include "limits/budget.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

Part part_from(Graph graph) {
  Part part{std::move(graph), {}};
  for (const Node& node : part.graph.nodes) {
    if (node.op == Op::variable) part.variables.push_back(node.index);
  }
  std::sort(part.variables.begin(), part.variables.end());
  for (Node& node : part.graph.nodes) {
    if (node.op == Op::variable)
      node.index = std::lower_bound(part.variables.begin(), part.variables.end(), node.index) - part.variables.begin();
  }
  part.graph.arity = part.variables.size();
  return part;
}

// A term of a sum, times a constant if there is one, or a factor of a product.
struct Operand {
  NodeId node;
  bool is_inverted = false;  // Subtracted, or divided by.
  std::optional<NodeId> weight{};
};
using Operands = std::vector<Operand>;

class Separator {
 public:
  Separator(const Graph& graph, std::span<const Interval> box) : box_(box), root_(source_.insert(graph).front()) {}

  std::optional<Separation> run() {
    const std::optional<NodeId> top = split(root_, 0);
    if (!top) return std::nullopt;
    return Separation{skeleton_.finish(parts_.size(), {&*top, 1}), std::move(parts_)};
  }

 private:
  bool is_constant(NodeId id) const { return source_.node(id).op == Op::constant; }
  Graph graph_at(NodeId id) const { return source_.finish(box_.size(), {&id, 1}); }

  // The node of the skeleton for a node of the source, whether it splits or not.
  NodeId place(NodeId id, std::size_t depth) {
    if (is_constant(id)) return skeleton_.insert(graph_at(id)).front();
    if (const std::optional<NodeId> node = split(id, depth)) return *node;
    parts_.push_back(part_from(graph_at(id)));
    return skeleton_.variable(parts_.size() - 1);
  }

  // Nothing, and no effect on the skeleton, if the node has fewer than two parts.
  std::optional<NodeId> split(NodeId id, std::size_t depth) {
    const Node node = source_.node(id);
    if (depth > tuning::separation_depth || node.inputs().empty() || node.op == Op::select) return std::nullopt;
    if (node.op == Op::add || node.op == Op::sub) return split_chain(terms_of(id), Op::add, depth);
    if (node.op == Op::mul || node.op == Op::div) return split_chain(factors_of(id), Op::mul, depth);
    if (!is_monotone(id)) return std::nullopt;
    Operands operands;
    for (const NodeId input : node.inputs()) operands.push_back({input});
    const std::vector<Operands> groups = grouped(operands);
    if (groups.size() < operands.size()) return std::nullopt;
    const std::optional<std::vector<NodeId>> placed = place_all({node.inputs().begin(), node.inputs().end()}, depth);
    if (!placed) return std::nullopt;
    return skeleton_.apply(node.operation(), placed->front(), placed->back());
  }

  std::optional<NodeId> split_chain(const Operands& operands, Op op, std::size_t depth) {
    const std::vector<Operands> groups = grouped(operands);
    const auto varies = [this](const Operands& group) { return !is_constant(group.front().node); };
    if (std::count_if(groups.begin(), groups.end(), varies) < 2) {
      const auto only = std::find_if(groups.begin(), groups.end(), varies);
      if (only == groups.end() || only->size() > 1) return std::nullopt;
    }
    std::vector<NodeId> nodes;
    nodes.reserve(groups.size());
    for (const Operands& group : groups) nodes.push_back(op == Op::add ? sum_of(group) : product_of(group));
    const std::optional<std::vector<NodeId>> placed = place_all(nodes, depth);
    if (!placed) return std::nullopt;
    return std::accumulate(placed->begin() + 1, placed->end(), placed->front(),
                           [&](NodeId x, NodeId y) { return skeleton_.apply(op, x, y); });
  }

  // For nodes that share no variable. Nothing if they come to fewer than two parts.
  std::optional<std::vector<NodeId>> place_all(std::vector<NodeId> nodes, std::size_t depth) {
    const auto varies = [this](NodeId id) { return !is_constant(id); };
    const auto first = std::find_if(nodes.begin(), nodes.end(), varies);
    std::optional<NodeId> alone;
    if (std::count_if(nodes.begin(), nodes.end(), varies) < 2) {
      if (first != nodes.end()) alone = split(*first, depth + 1);
      if (!alone) return std::nullopt;
    }
    for (auto node = nodes.begin(); node != nodes.end(); ++node)
      *node = alone && node == first ? *alone : place(*node, depth + 1);
    return nodes;
  }

  bool is_monotone(NodeId id) const {
    const Graph graph = graph_at(id);
    std::vector<Decorated> ranges;
    evaluate_natural(graph, box_, ranges);
    const Node& node = graph.nodes.back();
    const Interval a = ranges[node.inputs().front()].range;
    const Interval b = ranges[node.inputs().back()].range;
    if (a.is_empty() || b.is_empty() || regularity(node.operation(), a, b) < Regularity::continuous) return false;
    const std::array<Interval, 2> signs = trends(node.operation(), a, b);
    for (std::size_t k = 0; k < node.inputs().size(); ++k) {
      if (graph.nodes[node.operands[k]].op != Op::constant && signs[k].lo() < 0 && signs[k].hi() > 0) return false;
    }
    return true;
  }

  // Takes a chain apart. `expand` pushes the operands of a link and says whether it was one. A link that is met twice
  // stays whole the second time, or the result could be exponentially long.
  template <class Expand>
  Operands unchain(NodeId id, Expand expand) {
    Operands operands;
    Operands pending{{id}};
    std::unordered_map<NodeId, int> visits;
    while (!pending.empty()) {
      spend(8);
      const Operand operand = pending.back();
      pending.pop_back();
      if (visits[operand.node]++ > 0 || !expand(operand, Node(source_.node(operand.node)), pending))
        operands.push_back(operand);
    }
    return operands;
  }

  Operands terms_of(NodeId id) {
    return unchain(id, [this](const Operand& term, const Node& node, Operands& pending) {
      const auto [a, b, c] = node.operands;
      const auto is_sum = [this](NodeId x) { return source_.node(x).op == Op::add || source_.node(x).op == Op::sub; };
      if (node.op == Op::add || node.op == Op::sub) {
        pending.push_back({b, term.is_inverted != (node.op == Op::sub), term.weight});
        pending.push_back({a, term.is_inverted, term.weight});
      } else if (node.op == Op::neg) {
        pending.push_back({a, !term.is_inverted, term.weight});
      } else if (node.op == Op::mul && (is_constant(a) ? is_sum(b) : is_constant(b) && is_sum(a))) {
        const NodeId factor = is_constant(a) ? a : b;
        pending.push_back(
            {a + b - factor, term.is_inverted, term.weight ? source_.apply(Op::mul, *term.weight, factor) : factor});
      } else {
        return false;
      }
      return true;
    });
  }

  // A divisor stays whole: a/(b/c) has no value where c is zero, but a·c/b has.
  Operands factors_of(NodeId id) {
    return unchain(id, [](const Operand& factor, const Node& node, Operands& pending) {
      if (factor.is_inverted || (node.op != Op::mul && node.op != Op::div)) return false;
      pending.push_back({node.operands[1], node.op == Op::div});
      pending.push_back({node.operands[0]});
      return true;
    });
  }

  NodeId sum_of(const Operands& terms) {
    std::optional<NodeId> sum;
    for (const Operand& term : terms) {
      const NodeId node = term.weight ? source_.apply(Op::mul, *term.weight, term.node) : term.node;
      sum = sum                ? source_.apply(term.is_inverted ? Op::sub : Op::add, *sum, node)
            : term.is_inverted ? source_.apply(Op::neg, node)
                               : node;
    }
    return sum.value_or(source_.number(0));
  }

  NodeId product_of(const Operands& factors) {
    std::optional<NodeId> product;
    for (const Operand& factor : factors) {
      product = product              ? source_.apply(factor.is_inverted ? Op::div : Op::mul, *product, factor.node)
                : factor.is_inverted ? source_.apply(Op::recip, factor.node)
                                     : factor.node;
    }
    return product.value_or(source_.number(1));
  }

  // The connected components of operands that share a node which is not constant, in the order of their first members.
  std::vector<Operands> grouped(const Operands& operands) const {
    DisjointSets sets;
    std::unordered_map<NodeId, std::size_t> owners;
    std::vector<NodeId> pending;
    for (std::size_t k = 0; k < operands.size(); ++k) {
      pending.assign(1, operands[k].node);
      while (!pending.empty()) {
        const NodeId id = pending.back();
        spend(8);
        pending.pop_back();
        if (is_constant(id)) continue;
        const auto [owner, is_new] = owners.try_emplace(id, k);
        sets.unite(owner->second, k);
        if (is_new) pending.insert(pending.end(), source_.node(id).inputs().begin(), source_.node(id).inputs().end());
      }
    }
    std::vector<Operands> groups(operands.size());
    for (std::size_t k = 0; k < operands.size(); ++k) groups[sets.root_of(k)].push_back(operands[k]);
    std::erase_if(groups, [](const Operands& group) { return group.empty(); });
    return groups;
  }

  std::span<const Interval> box_;
  Builder source_, skeleton_;
  NodeId root_;
  std::vector<Part> parts_;
};

}  // namespace

std::array<Interval, 2> trends(Operation f, Interval a, Interval b) {
  const Interval either(-1, 1);
  if (a.is_empty() || b.is_empty()) return {either, either};
  std::array<Interval, 2> signs = derivatives(f, a, b, enclose(f, a, b));
  for (Interval& slope : signs) slope = slope.is_empty() ? either : sign(slope);
  return signs;
}

Separation separate(const Graph& graph, std::span<const Interval> box) {
  if (graph.outputs.size() == 1 && graph.parameters.empty() && box.size() > 1) {
    if (std::optional<Separation> separation = Separator(graph, box).run()) return std::move(*separation);
  }
  Builder builder;
  const NodeId whole = builder.variable(0);
  return {builder.finish(1, {&whole, 1}), {part_from(graph)}};
}

}  // namespace pincer::detail
