#include "expression/builder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "expression/rational.hpp"
#include "interval/discrete.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

bool is_same(const Node& x, const Node& y) {
  return x.origin() == y.origin() && x.exponent == y.exponent && x.operands == y.operands &&
         (x.op != Op::variable || x.index == y.index);
}

std::uint64_t hash(const Node& node) {
  std::uint64_t h = static_cast<std::uint64_t>(node.origin());
  const auto extra = node.op == Op::variable ? node.index : static_cast<std::uint32_t>(node.exponent);
  for (const std::uint32_t word : {node.operands[0], node.operands[1], node.operands[2], extra}) {
    h = (std::rotl(h, 27) ^ word) * 0x9e3779b97f4a7c15U;
  }
  return h >> 24;
}

// The power with a constant as its exponent, if that is an integer.
std::optional<Operation> integer_exponent(const Builder& builder, NodeId id) {
  const std::optional<Interval> value = builder.constant_value(id);
  if (!value || std::ceil(value->lo()) > value->hi()) return std::nullopt;
  double integer = std::ceil(value->lo());
  if (!value->is_point() && value->mignitude() <= max_integer_exponent) {
    const std::optional<RationalValue> exact = rational_value(builder.finish(0, {&id, 1}));
    if (!exact) {
      throw Error("cannot tell whether the exponent, which lies in " + to_string(*value) +
                  ", is an integer: write the integer, or exp(y*log(x)) for a real power");
    }
    if (!exact->is_integer) return std::nullopt;
    integer = exact->truncated;
  }
  return integer_power(std::clamp(integer, -largest, largest));
}

}  // namespace

std::size_t Builder::slot_of(const Node& node) const {
  const std::size_t mask = table_.size() - 1;
  std::size_t slot = hash(node) & mask;
  while (table_[slot] != 0 && !is_same(graph_.nodes[table_[slot] - 1], node)) slot = (slot + 1) & mask;
  return slot;
}

NodeId Builder::intern(const Node& node) {
  if (table_.size() <= 2 * size()) {
    require_memory(2 * size() * sizeof(Node));
    table_.assign(std::bit_ceil(4 * size() + 16), 0);
    const std::size_t mask = table_.size() - 1;
    // The nodes are distinct, so each takes the first free slot without being compared.
    for (NodeId id = 0; id < size(); ++id) {
      spend_step(id, size());
      const Node& known = graph_.nodes[id];
      if (known.origin() == Op::constant || known.op == Op::parameter) continue;
      std::size_t slot = hash(known) & mask;
      while (table_[slot] != 0) slot = (slot + 1) & mask;
      table_[slot] = id + 1;
    }
  }
  NodeId& entry = table_[slot_of(node)];
  if (entry == 0) entry = append(node) + 1;
  return entry - 1;
}

NodeId Builder::append(const Node& node) {
  spend(4);
  if (size() >= max_nodes) throw Error("the function is too large: the limit is 100 million operations");
  graph_.nodes.push_back(node);
  return size() - 1;
}

NodeId Builder::append_constant(Constant constant) {
  graph_.constants.push_back(std::move(constant));
  return append({.index = static_cast<std::uint32_t>(graph_.constants.size() - 1)});
}

NodeId Builder::variable(std::size_t index) {
  has_variables_ = true;
  return intern({.op = Op::variable, .index = static_cast<std::uint32_t>(index)});
}

NodeId Builder::parameter(const std::shared_ptr<const Parameter>& parameter) {
  require_continuous(parameter->bounds, "a parameter");
  const auto next = static_cast<NodeId>(size());
  const NodeId id = parameter->name.empty() ? unnamed_parameters_.try_emplace(parameter.get(), next).first->second
                                            : named_parameters_.try_emplace(parameter->name, next).first->second;
  if (id == next) {
    graph_.parameters.push_back(parameter);
    return append({.op = Op::parameter, .index = static_cast<std::uint32_t>(graph_.parameters.size() - 1)});
  }
  const Bounds& known = graph_.parameters[node(id).index]->bounds;
  if (known.lower() != parameter->bounds.lower() || known.upper() != parameter->bounds.upper()) {
    throw Error("the parameter '" + parameter->name + "' has two different ranges");
  }
  return id;
}

NodeId Builder::number(double value) {
  const Interval point(value);
  const auto bits = std::bit_cast<std::uint64_t>(value);
  const auto [entry, is_new] = numbers_.try_emplace(bits << 1 == 0 ? 0 : bits, size());
  return is_new ? append_constant({point, {}}) : entry->second;
}

NodeId Builder::literal(std::string_view text) {
  std::string key(text);
  if (const auto known = literals_.find(key); known != literals_.end()) return known->second;
  const Interval value = text == "pi" ? Interval::pi() : Interval::parse(text);
  std::string bare = key;
  std::erase_if(bare, [](char c) { return c <= ' '; });
  const NodeId id = value.is_point() ? number(value.lo()) : append_constant({value, std::move(bare)});
  literals_.emplace(std::move(key), id);
  return id;
}

NodeId Builder::enclosed(Interval value) {
  if (value.is_empty()) throw Error("a constant cannot be the empty interval");
  return value.is_point() ? number(value.lo()) : append_constant({value, {}});
}

std::optional<Interval> Builder::constant_value(NodeId id) const {
  if (node(id).op != Op::constant) return std::nullopt;
  return graph_.constants[node(id).index].value;
}

bool Builder::is_number(NodeId id, double value) const {
  const std::optional<Interval> known = constant_value(id);
  return known && known->lo() == value && known->hi() == value;
}

// The condition is p < q, where one of them may be zero.
std::optional<NodeId> Builder::rewritten_branch(NodeId condition, NodeId then, NodeId otherwise) {
  const bool is_negated = node(condition).op == Op::neg;
  const NodeId inner = is_negated ? node(condition).operands[0] : condition;
  const NodeId if_below = is_negated ? otherwise : then, if_above = is_negated ? then : otherwise;
  if (if_above == inner && node(if_below).op == Op::neg && node(if_below).operands[0] == inner)
    return apply(Op::abs, inner);
  if (if_below == inner && is_number(if_above, 0)) return apply(Op::min, inner, if_above);
  if (if_above == inner && is_number(if_below, 0)) return apply(Op::max, inner, if_below);
  if (node(inner).op != Op::sub) return std::nullopt;
  const auto [p, q, unused] = node(inner).operands;
  if (if_below == p && if_above == q) return apply(Op::min, p, q);
  return if_below == q && if_above == p ? std::optional(apply(Op::max, p, q)) : std::nullopt;
}

NodeId Builder::under_assumptions(NodeId id) {
  for (const NodeId condition : assumptions_) id = apply(Op::select, condition, id, enclosed(Interval::entire()));
  return id;
}

std::optional<NodeId> Builder::rewritten(Operation f, NodeId a, NodeId b, NodeId c) {
  switch (f.op) {
    case Op::neg:
      if (node(a).op == Op::neg) return node(a).operands[0];
      break;
    case Op::add:
      if (is_number(a, 0)) return b;
      [[fallthrough]];
    case Op::sub:
      if (is_number(b, 0)) return a;
      break;
    case Op::mul:
      if (a == b) return apply(Op::sqr, a);
      if (is_number(a, 1)) return b;
      [[fallthrough]];
    case Op::div:
      if (is_number(b, 1)) return a;
      break;
    case Op::pow:
      if (f.exponent == real_power.exponent) break;
      if (const std::optional<Operation> power = integer_exponent(*this, b)) return apply(*power, a);
      break;
    case Op::pown:
      if (f.exponent == 1) return a;
      if (f.exponent == 2 || f.exponent == -1) return apply(f.exponent == 2 ? Op::sqr : Op::recip, a);
      break;
    case Op::select:
      if (const std::optional<Interval> condition = constant_value(a)) {
        if (condition->hi() < 0) return b;
        if (condition->lo() >= 0) return c;
      }
      return rewritten_branch(a, b, c);
    default: break;
  }
  return std::nullopt;
}

NodeId Builder::intern_or_fold(const Node& node) {
  const auto is_constant = [this](NodeId id) { return graph_.nodes[id].op == Op::constant; };
  if (node.op == Op::select || !std::all_of(node.inputs().begin(), node.inputs().end(), is_constant)) {
    return intern(node);
  }
  const Interval a = *constant_value(node.inputs().front());
  const Interval b = *constant_value(node.inputs().back());
  if (regularity(node.operation(), a, b) < Regularity::defined) return intern(node);
  const Interval value = enclose(node.operation(), a, b);
  if (value.is_point()) return number(value.lo());
  const std::size_t before = size();
  const NodeId id = intern(
      {Op::constant, node.op, static_cast<std::uint32_t>(graph_.constants.size()), node.exponent, node.operands});
  if (size() > before) graph_.constants.push_back({value, {}});
  return id;
}

NodeId Builder::apply(Operation f, NodeId a, NodeId b, NodeId c) {
  spend(8);
  return guarded([&] {
    if (const std::optional<NodeId> simpler = rewritten(f, a, b, c)) return *simpler;
    const int count = operand_count(f.op);
    Node node{.op = f.op, .exponent = f.exponent, .operands = {a, count > 1 ? b : 0, count > 2 ? c : 0}};
    if ((f.op == Op::add || f.op == Op::mul) && a > b) std::swap(node.operands[0], node.operands[1]);
    return intern_or_fold(node);
  });
}

std::vector<NodeId> Builder::insert(const Graph& graph, std::span<const NodeId> variables,
                                    std::span<const NodeId> parameters) {
  std::vector<NodeId> ids(graph.nodes.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const Node& node = graph.nodes[i];
    spend(1);
    if (node.op == Op::variable) {
      ids[i] = variables.empty() ? variable(node.index) : variables[node.index];
    } else if (node.op == Op::parameter) {
      ids[i] = parameters.empty() ? parameter(graph.parameters[node.index]) : parameters[node.index];
    } else if (node.origin() == Op::constant) {
      const Constant& constant = graph.constants[node.index];
      ids[i] = constant.literal.empty() ? enclosed(constant.value) : literal(constant.literal);
    } else {
      const auto [a, b, c] = node.operands;
      ids[i] = apply({node.origin(), node.exponent}, ids[a], ids[b], ids[c]);
    }
  }
  std::vector<NodeId> outputs = graph.outputs;
  for (NodeId& output : outputs) output = ids[output];
  return outputs;
}

}  // namespace pincer::detail
