// The logic of all three languages. A condition is true, false, or has no value, as in Kleene's three-valued logic.
#include <algorithm>
#include <utility>

#include "formats/terms.hpp"
#include "functions/shape.hpp"

namespace pincer::detail {

Proposition Terms::compare(NodeId left, Symbol relation, NodeId right) {
  if (relation == Symbol::greater || relation == Symbol::greater_equal) std::swap(left, right);
  const NodeId difference = apply(Op::sub, left, right);
  if (relation != Symbol::equal && relation != Symbol::not_equal) {
    return {difference, relation == Symbol::less || relation == Symbol::greater};
  }
  const Proposition is_zero{apply(Op::abs, difference), false};
  return relation == Symbol::equal ? is_zero : negation(is_zero);
}

NodeId Terms::choose(Proposition condition, NodeId then, NodeId otherwise) {
  if (condition.is_strict) return apply(Op::select, condition.node, then, otherwise);
  return apply(Op::select, negation(condition).node, otherwise, then);
}

bool Terms::is_true(Proposition condition) const {
  const std::optional<Interval> value = builder_.constant_value(condition.node);
  return value && (condition.is_strict ? value->hi() < 0 : value->hi() <= 0);
}

// `decisive` if `first` is that, and otherwise `second`. It has no value where `first` has none.
Proposition Terms::short_circuit(Proposition first, Proposition second, bool decisive) {
  const NodeId decided = truth(decisive).node;
  return {decisive ? choose(first, decided, second.node) : choose(first, second.node, decided), second.is_strict};
}

// A short circuit is Kleene's connective wherever its first operand has a value. Where `first` has none, the result
// is `decisive` if `second` is that, and otherwise has no value, which is what the short circuit from `second` gives.
Proposition Terms::connect(Proposition first, Proposition second, bool decisive) {
  const Proposition has_first = domain(first.node);
  if (is_true(has_first)) return short_circuit(first, second, decisive);
  const Proposition backward = short_circuit(second, first, decisive);
  if (is_true(domain(second.node))) return backward;
  const Proposition forward = short_circuit(first, second, decisive);
  domains_[has_first.node] = truth(true);
  // Where `backward` is taken it is -1, 1 or has no value, so its strictness does not matter.
  return {choose(has_first, forward.node, backward.node), forward.is_strict};
}

// Where the operation of a node is defined, given that its operands have values.
Proposition Terms::own_domain(const Node& node) {
  const NodeId a = node.inputs().front(), b = node.inputs().back(), zero = number(0);
  const auto enclosure = [this](NodeId id) { return builder_.constant_value(id).value_or(Interval::entire()); };
  if (regularity(node.operation(), enclosure(a), enclosure(b)) >= Regularity::defined) return truth(true);
  switch (node.op) {
    case Op::pown:
    case Op::recip:
    case Op::div: return compare(b, Symbol::not_equal, zero);
    case Op::tan: return compare(apply(Op::cos, a), Symbol::not_equal, zero);
    case Op::atan2: return compare(apply(Op::hypot, a, b), Symbol::greater, zero);
    case Op::bessely:
    case Op::besselk: return compare(a, Symbol::greater, zero);
    case Op::lambertw: return compare(a, Symbol::greater_equal, apply(Op::neg, apply(Op::exp, number(-1))));
    case Op::gamma:
    case Op::lgamma:
    case Op::digamma:
    case Op::polygamma: return compare(a, Symbol::greater, apply(Op::min, apply(Op::floor, a), zero));
    case Op::pow: {
      // The base may be zero if the exponent is positive.
      const NodeId is_nonnegative = choose(compare(a, Symbol::greater_equal, zero), number(-1), number(1));
      return {choose(compare(b, Symbol::greater, zero), is_nonnegative, apply(Op::neg, a)), true};
    }
    default: break;
  }
  const Shape shape = shape_of(node.op);
  if (shape.lo == -infinity) fail(at_, "the domain of this function is not known, so it cannot stand in a condition");
  const Symbol below = shape.is_closed ? Symbol::less_equal : Symbol::less;
  const Proposition is_above = compare(a, shape.is_closed ? Symbol::greater_equal : Symbol::greater, number(shape.lo));
  return shape.hi == infinity ? is_above : short_circuit(is_above, compare(a, below, number(shape.hi)), false);
}

// From the domains of the operands, which are known.
Proposition Terms::domain_from_operands(const Node& node) {
  Proposition result = truth(true);
  const auto also = [&](Proposition next) {
    const bool is_same = next.node == result.node && next.is_strict == result.is_strict;
    if (!is_true(next) && !is_same) result = short_circuit(result, next, false);
  };
  if (node.op != Op::select) {
    for (const NodeId input : node.inputs()) also(domains_.at(input));
    if (!node.inputs().empty()) also(own_domain(node));
    return result;
  }
  also(domains_.at(node.operands[0]));
  const Proposition then = domains_.at(node.operands[1]), otherwise = domains_.at(node.operands[2]);
  if (!is_true(then) || !is_true(otherwise)) also(choose({node.operands[0], true}, then, otherwise));
  return result;
}

Proposition Terms::choose(Proposition condition, Proposition then, Proposition otherwise) {
  const auto strict = [this](Proposition c) { return c.is_strict ? c.node : choose(c, number(-1), number(1)); };
  const NodeId if_true = strict(then);
  return {choose(condition, if_true, strict(otherwise)), true};
}

Proposition Terms::domain(NodeId id) {
  // Without recursion, as a long sum is a deep graph.
  for (std::vector<NodeId> pending{id}; !pending.empty();) {
    const NodeId next = pending.back();
    const Node copy = node(next);
    const std::span<const NodeId> inputs = copy.inputs();
    const auto unknown = std::ranges::find_if(inputs, [this](NodeId input) { return !domains_.contains(input); });
    if (unknown != inputs.end() && !domains_.contains(next)) {
      pending.push_back(*unknown);
      continue;
    }
    if (!domains_.contains(next)) domains_.emplace(next, domain_from_operands(copy));
    pending.pop_back();
  }
  return domains_.at(id);
}

NodeId Terms::where_defined(NodeId value, NodeId other) {
  return is_true(domain(other)) ? value : apply(Op::add, value, apply(Op::mul, number(0), other));
}

void Terms::require(Proposition condition) {
  draft.constraints.push_back({condition.node, condition.is_strict ? Relation::less : Relation::less_equal});
}

void Terms::require(NodeId left, Symbol relation, NodeId right) {
  if (relation != Symbol::equal) return require(compare(left, relation, right));
  draft.constraints.push_back({apply(Op::sub, left, right), Relation::equal});
}

}  // namespace pincer::detail
