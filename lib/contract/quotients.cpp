#include "contract/quotients.hpp"

#include <algorithm>

#include "contract/zero_surfaces.hpp"
#include "evaluate/natural.hpp"
#include "taylor/line_series.hpp"

namespace pincer::detail {
namespace {

constexpr int most_cancelled_order = 12, kept_series_terms = 6;
constexpr std::size_t most_quotient_attempts = 48, most_common_zeros = 16;
constexpr std::size_t most_quotient_graph_nodes = 5000, most_quotient_pair_nodes = 400;

// Zero, or so near it that the numerator may cancel.
bool may_vanish(Interval divisor) {
  return !divisor.is_empty() && !(divisor.mignitude() > 1e-4 * std::min(1.0, divisor.magnitude()));
}

bool divides_by_zero(const Node& node, std::span<const Decorated> ranges) {
  const bool divides = node.op == Op::div || node.op == Op::recip || (node.op == Op::pown && node.exponent < 0);
  return divides && may_vanish(ranges[node.inputs().back()].range);
}

class QuotientFinder {
 public:
  QuotientFinder(const Model& model, std::span<const Decorated> ranges, std::vector<CommonZero>& zeros)
      : model_(model),
        ranges_(ranges),
        zeros_(zeros),
        outer_(model.outer_box()),
        forms_(builder_, outer_),
        plain_(insert_nodes(builder_, model.graph)),
        rewritten_(plain_),
        one_(builder_.number(1)) {
    for (NodeId id = 0; id < plain_.size(); ++id) visit(id);
  }

  Graph graph() const {
    std::vector<NodeId> outputs = model_.graph.outputs;
    for (NodeId& output : outputs) output = rewritten_[output];
    return builder_.finish(arity(), outputs);
  }
  Graph alternatives() const { return builder_.finish(arity(), alternatives_); }

 private:
  // Equals a node wherever that has a value. Only divisors that may vanish go into the denominator.
  struct Ratio {
    NodeId numerator, denominator;
    bool is_removed = true;  // Every zero of the denominator has been dealt with, as far as is known.
  };

  std::size_t arity() const { return model_.arity() + 3 * zeros_.size(); }
  NodeId times(NodeId a, NodeId b) { return builder_.apply(Op::mul, a, b); }

  Ratio ratio_of(NodeId id) {
    const Node& node = model_.graph.nodes[id];
    if (node.inputs().empty()) return {plain_[id], one_};
    const Ratio a = ratios_[node.inputs().front()], b = ratios_[node.inputs().back()];
    const bool divides = divides_by_zero(node, ranges_);
    if (node.op == Op::tan && a.denominator == one_ && ranges_[id].regularity == Regularity::partial)
      return {builder_.apply(Op::sin, a.numerator), builder_.apply(Op::cos, a.numerator)};
    if (!divides && a.denominator == one_ && b.denominator == one_) return {plain_[id], one_};
    const bool is_removed = !divides && a.is_removed && b.is_removed;
    const auto power = [&](NodeId base, int exponent) { return builder_.apply({Op::pown, exponent}, base); };
    switch (node.op) {
      case Op::neg: return {builder_.apply(Op::neg, a.numerator), a.denominator, is_removed};
      case Op::add:
      case Op::sub:
        if (a.denominator == b.denominator)
          return {builder_.apply(node.op, a.numerator, b.numerator), a.denominator, is_removed};
        return {builder_.apply(node.op, times(a.numerator, b.denominator), times(b.numerator, a.denominator)),
                times(a.denominator, b.denominator), is_removed};
      case Op::mul: return {times(a.numerator, b.numerator), times(a.denominator, b.denominator), is_removed};
      case Op::div: return {times(a.numerator, b.denominator), times(a.denominator, b.numerator), is_removed};
      case Op::recip: return {a.denominator, a.numerator, is_removed};
      case Op::sqr: return {power(a.numerator, 2), power(a.denominator, 2), is_removed};
      case Op::pown:
        if (node.exponent < 0)
          return {power(a.denominator, -node.exponent), power(a.numerator, -node.exponent), is_removed};
        return {power(a.numerator, node.exponent), power(a.denominator, node.exponent), is_removed};
      default: return {plain_[id], one_};
    }
  }

  void visit(NodeId id) {
    const Node& node = model_.graph.nodes[id];
    const auto [a, b, c] = node.operands;
    if (!node.inputs().empty()) {
      const Operation f = exact_operation(node);
      rewritten_[id] = builder_.apply(f, rewritten_[a], rewritten_[b], rewritten_[c]);
    }
    Ratio ratio = ratio_of(id);
    if (!ratio.is_removed && node.inputs().size() == 2) ratio.is_removed = remove(id, ratio, false);
    // a^b = exp(b·log a) for a > 0.
    if (node.op == Op::pow && !ratios_[b].is_removed && ranges_[a].range.lo() > 0)
      remove(id, {times(ratios_[b].numerator, builder_.apply(Op::log, plain_[a])), ratios_[b].denominator}, true);
    ratios_.push_back(ratio);
  }

  bool remove(NodeId id, Ratio ratio, bool is_exponent) {
    if (builder_.constant_value(ratio.numerator) || attempts_++ >= most_quotient_attempts) return false;
    const Graph pair = builder_.finish(model_.arity(), std::array{ratio.numerator, ratio.denominator});
    if (pair.nodes.size() > most_quotient_pair_nodes || has_branches(pair)) return false;
    bool is_removed = false;
    for (const ZeroSurface& surface : guess_common_zeros(builder_, forms_, ratio.numerator, ratio.denominator, outer_))
      is_removed = (zeros_.size() < most_common_zeros && cancel(id, pair, surface, is_exponent)) || is_removed;
    return is_removed;
  }

  // False if a pole is left there.
  bool cancel(NodeId id, const Graph& pair, ZeroSurface surface, bool is_exponent) {
    const std::size_t n = model_.arity(), j = surface.variable;
    std::vector<int> degrees(n);
    std::vector<NodeId> feet(n), direction(n, builder_.number(0));
    for (std::size_t k = 0; k < n; ++k) feet[k] = builder_.variable(k);
    degrees[j] = 1, feet[j] = surface.foot, direction[j] = one_;
    const SeriesProgram program(pair, degrees, most_cancelled_order + kept_series_terms);
    SymbolicSeries series(builder_, program, feet, direction);
    const auto vanishes = [&](std::size_t output, int order) {
      return forms_.is_zero(series.coefficient(output, order));
    };
    int order = 0;
    while (order < most_cancelled_order && vanishes(0, order) && vanishes(1, order)) ++order;
    if (order == 0) return false;

    const NodeId offset = builder_.apply(Op::sub, builder_.variable(j), surface.foot);
    const std::size_t first = arity();
    const auto rest = [&](std::size_t output) {
      NodeId sum = builder_.variable(first + 1 + output);
      for (int k = order + kept_series_terms; k-- > order;)
        sum = builder_.apply(Op::add, series.coefficient(output, k), times(offset, sum));
      return sum;
    };
    const NodeId numerator = rest(0);
    NodeId ratio = builder_.apply(Op::div, numerator, rest(1));
    if (is_exponent) ratio = builder_.apply(Op::exp, ratio);
    alternatives_.insert(alternatives_.end(), {ratio, plain_[id]});
    rewritten_[id] = builder_.apply(Op::select, builder_.variable(first), ratio, rewritten_[id]);
    zeros_.push_back({j, builder_.finish(n, {&surface.foot, 1}), pair, {pair, degrees, order + kept_series_terms}});
    return !vanishes(1, order);
  }

  const Model& model_;
  std::span<const Decorated> ranges_;
  std::vector<CommonZero>& zeros_;
  Box outer_;
  Builder builder_;
  NormalForms forms_;
  std::vector<NodeId> plain_, rewritten_, alternatives_;  // The first two for each node of the model.
  NodeId one_;
  std::vector<Ratio> ratios_;
  std::size_t attempts_ = 0;
};

}  // namespace

RemovableQuotients::RemovableQuotients(const Model& model) {
  if (model.graph.nodes.size() > most_quotient_graph_nodes) return;
  std::vector<Decorated> ranges;
  evaluate_natural(model.graph, model.outer_box(), ranges);
  if (std::ranges::none_of(model.graph.nodes, [&](const Node& node) { return divides_by_zero(node, ranges); })) return;
  const QuotientFinder finder(model, ranges, zeros);
  graph = finder.graph();
  alternatives = finder.alternatives();
}

}  // namespace pincer::detail
