#include "expression/normal_form.hpp"

#include <algorithm>
#include <numeric>

#include "expression/rational.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

std::optional<Fraction> exact_function(Operation f, const Fraction& a, const Fraction& b) {
  switch (f.op) {
    case Op::abs: return a.sign() < 0 ? -a : a;
    case Op::kink: return a.sign() == 0 ? std::nullopt : std::optional<Fraction>(a.sign());
    case Op::sign: return a.sign();
    case Op::floor: return a.floor();
    case Op::ceil: return -(-a).floor();
    case Op::min: return std::min(a, b);
    case Op::max: return std::max(a, b);
    case Op::hypot: return (a * a + b * b).root(2);
    default: break;
  }
  const Interval x = a.enclosure(), y = b.enclosure(), value = enclose(f, x, y);
  return value.is_point() && regularity(f, x, y) >= Regularity::defined ? std::optional(Fraction(value.lo()))
                                                                        : std::nullopt;
}

}  // namespace

const LaurentRatio& NormalForms::of(NodeId id) {
  for (std::vector<NodeId> pending{id}; !pending.empty();) {
    const Node node = builder_.node(pending.back());
    const std::size_t size = pending.size();
    for (int k = 0; k < operand_count(node.origin()); ++k) {
      if (!forms_.contains(node.operands[k])) pending.push_back(node.operands[k]);
    }
    if (pending.size() > size) continue;
    if (!forms_.contains(pending.back())) forms_.emplace(pending.back(), compute(pending.back()));
    pending.pop_back();
  }
  return forms_.at(id);
}

LaurentRatio NormalForms::new_atom(NodeId id) {
  atoms_.push_back(id);
  return LaurentRatio::of(1, {{static_cast<std::uint32_t>(atoms_.size() - 1), 1}});
}

LaurentRatio NormalForms::compute(NodeId id) {
  spend(64);
  const Node node = builder_.node(id);
  const Operation f{node.origin(), node.origin() == Op::pow ? 0 : node.exponent};
  if (const std::optional<Interval> value = builder_.constant_value(id); value && value->is_point())
    return LaurentRatio::of(Fraction(value->lo()));
  if (f.op == Op::constant) {
    if (const auto value = rational_value(builder_.finish(0, {&id, 1})))
      return LaurentRatio::of(Fraction(value->fraction));
  }
  if (operand_count(f.op) == 0 || is_exhausted()) return new_atom(id);
  const auto operand = [&](int k) -> const LaurentRatio& { return forms_.at(node.operands[k]); };
  const LaurentRatio &a = operand(0), &b = operand(operand_count(f.op) - 1);
  if (f.op == Op::select) {
    if (const std::optional<Fraction> condition = a.constant()) return operand(condition->sign() < 0 ? 1 : 2);
    return new_atom(id);
  }
  if (std::optional<LaurentRatio> square = f.op == Op::sqr ? square_of_call(node.operands[0]) : std::nullopt)
    return std::move(*square);
  if (std::optional<LaurentRatio> result = of_function(f, a, b)) return std::move(*result);
  const auto [call, is_new] = calls_.try_emplace({f.op, f.exponent, {a, b}});
  if (is_new) call->second = new_atom(id);
  return call->second;
}

std::optional<LaurentRatio> NormalForms::of_function(Operation f, const LaurentRatio& a, const LaurentRatio& b) {
  const std::optional<Fraction> x = a.constant(), y = b.constant();
  std::optional<LaurentRatio> result;
  switch (f.op) {
    case Op::neg: return arithmetic_.sum({}, a, -1);
    case Op::add: return arithmetic_.sum(a, b);
    case Op::sub: return arithmetic_.sum(a, b, -1);
    case Op::mul: return arithmetic_.product(a, b);
    case Op::sqr: return arithmetic_.power(a, 2);
    case Op::recip: return arithmetic_.power(a, -1);
    case Op::pown: return arithmetic_.power(a, f.exponent);
    case Op::div:
      if (a == b) return LaurentRatio::of(1);
      result = arithmetic_.power(b, -1);
      return result ? arithmetic_.product(a, *result) : result;
    case Op::pow:
      // Where 0^b has a value, that is 0.
      if (x == 0 || x == 1) return a;
      if (y && y->is_integer() && y->bits() < 12) return arithmetic_.power(a, static_cast<int>(y->enclosure().lo()));
      break;
    case Op::min:
    case Op::max:
      if (a == b) return a;
      break;
    case Op::abs: result = root_of_term(a, 1); break;
    case Op::sqrt: result = root_of_term(a, 2); break;
    case Op::cbrt: result = root_of_term(a, 3); break;
    case Op::sin:
    case Op::cos: result = of_angle(f.op, a); break;
    default: break;
  }
  if (result || !x || !y) return result;
  const std::optional<Fraction> value = exact_function(f, *x, *y);
  return value ? std::optional(LaurentRatio::of(*value)) : std::nullopt;
}

// sqrt(u)² = u, |u|² = u², cos² = 1 - sin² and cosh² = 1 + sinh².
std::optional<LaurentRatio> NormalForms::square_of_call(NodeId id) {
  const Op op = builder_.node(id).origin();
  const NodeId u = builder_.node(id).operands[0];
  if (op == Op::sqrt) return forms_.at(u);
  if (op == Op::abs) return arithmetic_.power(forms_.at(u), 2);
  if (op != Op::cos && op != Op::cosh) return std::nullopt;
  const std::optional<LaurentRatio> square =
      arithmetic_.power(of(builder_.apply(op == Op::cos ? Op::sin : Op::sinh, u)), 2);
  return square ? arithmetic_.sum(LaurentRatio::of(1), *square, op == Op::cos ? -1 : 1) : square;
}

// Of a single term whose atoms are variables that are not negative.
std::optional<LaurentRatio> NormalForms::root_of_term(const LaurentRatio& x, int degree) const {
  if (x.size() != 2 || x.is_zero()) return std::nullopt;
  PowerProduct powers = x.numerator.begin()->first;
  for (auto& [atom, exponent] : powers) {
    const Node& node = builder_.node(atoms_[atom]);
    if (node.op != Op::variable || node.index >= box_.size() || box_[node.index].lo() < 0 || exponent % degree != 0)
      return std::nullopt;
    exponent /= degree;
  }
  const std::optional<Fraction> factor = x.numerator.begin()->second.root(degree);
  return factor ? std::optional(LaurentRatio::of(*factor, powers)) : std::nullopt;
}

// At whole numbers of quarter turns.
std::optional<LaurentRatio> NormalForms::of_angle(Op op, const LaurentRatio& angle) {
  if (angle.size() != 2 || angle.is_zero()) return std::nullopt;
  const auto& [powers, factor] = *angle.numerator.begin();
  if (powers.size() != 1 || powers[0].second != 1 || atoms_[powers[0].first] != builder_.literal("pi"))
    return std::nullopt;
  const Fraction quarters = 2 * factor + (op == Op::cos ? 1 : 0);
  if (!quarters.is_integer()) return std::nullopt;
  const Fraction rest = quarters - 4 * (quarters / 4).floor();
  return LaurentRatio::of(rest == 1 ? 1 : rest == 3 ? -1 : 0);
}

NodeId NormalForms::node_of(const Laurent& x) {
  NodeId sum = builder_.number(0);
  for (const auto& [powers, factor] : x) {
    NodeId term = factor.node_in(builder_);
    for (const auto& [atom, exponent] : powers)
      term = builder_.apply(Op::mul, term, builder_.apply({Op::pown, exponent}, atoms_[atom]));
    sum = builder_.apply(Op::add, sum, term);
  }
  return sum;
}

NodeId NormalForms::node_of(const LaurentRatio& x) {
  const NodeId numerator = node_of(x.numerator);
  return x.is_polynomial() ? numerator : builder_.apply(Op::div, numerator, node_of(x.denominator));
}

std::optional<NodeId> NormalForms::solve(NodeId id, std::size_t variable) {
  const std::uint32_t atom = of(builder_.variable(variable)).numerator.begin()->first[0].first;
  std::map<int, LaurentRatio> by_exponent;
  for (const auto& [powers, factor] : of(id).numerator) {
    const auto own = std::ranges::find(powers, atom, &PowerProduct::value_type::first);
    const int exponent = own == powers.end() ? 0 : own->second;
    by_exponent[exponent].numerator.emplace(times(powers, {{atom, 1}}, -exponent), factor);
  }
  if (by_exponent.size() == 1 && by_exponent.begin()->first > 0) return builder_.number(0);
  if (by_exponent.size() != 2 || by_exponent.rbegin()->first != by_exponent.begin()->first + 1) return std::nullopt;
  std::optional<LaurentRatio> root = of_function({Op::div}, by_exponent.begin()->second, by_exponent.rbegin()->second);
  if (root) root = arithmetic_.sum({}, *root, -1);
  return root ? std::optional(node_of(*root)) : std::nullopt;
}

std::vector<NodeId> substitute(Builder& builder, std::span<const NodeId> roots,
                               std::unordered_map<NodeId, NodeId> replacements) {
  const auto replaced = [&](NodeId id) {
    const auto found = replacements.find(id);
    return found == replacements.end() ? id : found->second;
  };
  for (const NodeId id : builder.reachable(roots)) {
    const Node node = builder.node(id);
    if (replacements.contains(id) ||
        std::ranges::none_of(node.inputs(), [&](NodeId input) { return replacements.contains(input); }))
      continue;
    const auto [a, b, c] = node.operands;
    const Operation f = exact_operation(node);
    replacements.emplace(id, builder.apply(f, replaced(a), replaced(b), replaced(c)));
  }
  std::vector<NodeId> results(roots.size());
  std::ranges::transform(roots, results.begin(), replaced);
  return results;
}

std::vector<NodeId> insert_nodes(Builder& builder, Graph graph, std::span<const NodeId> variables) {
  graph.outputs.resize(graph.nodes.size());
  std::iota(graph.outputs.begin(), graph.outputs.end(), 0);
  return builder.insert(graph, variables);
}

// By Gauss elimination, with a column for each product of atoms.
std::vector<std::size_t> independent_outputs(const Graph& graph) {
  Builder builder;
  NormalForms forms(builder);
  RatioArithmetic arithmetic;
  std::map<PowerProduct, LaurentRatio, PowerOrder> pivots;  // By their last terms.
  std::vector<std::size_t> kept;
  const std::vector<NodeId> outputs = builder.insert(graph);
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    std::optional<LaurentRatio> rest = forms.of(outputs[i]);
    while (rest && rest->is_polynomial() && !rest->is_zero()) {
      const auto [powers, factor] = *rest->numerator.rbegin();
      const auto [pivot, is_new] = pivots.try_emplace(powers, *rest);
      if (is_new) break;
      const std::optional<LaurentRatio> multiple =
          arithmetic.product(pivot->second, LaurentRatio::of(factor / pivot->second.numerator.rbegin()->second));
      rest = multiple ? arithmetic.sum(*rest, *multiple, -1) : multiple;
    }
    if (!rest || !rest->is_zero()) kept.push_back(i);
  }
  return kept;
}

}  // namespace pincer::detail
