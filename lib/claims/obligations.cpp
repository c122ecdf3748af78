#include "claims/obligations.hpp"

#include <map>
#include <set>

#include "evaluate/natural.hpp"
#include "expression/normal_form.hpp"
#include "functions/shape.hpp"
#include "interval/access.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {

namespace {

constexpr std::size_t most_ways = 10'000;

// Where the node has a value, it is zero exactly if one of these is. They change sign more often.
std::vector<NodeId> factors_of(const Builder& builder, NodeId product) {
  std::vector<NodeId> factors;
  for (std::set<NodeId> pending{product}; !pending.empty();) {
    const NodeId id = pending.extract(std::prev(pending.end())).value();
    const Node& node = builder.node(id);
    const bool is_power = node.op == Op::sqr || node.op == Op::sqrt || (node.op == Op::pown && node.exponent > 0);
    if (is_power || node.op == Op::mul || node.op == Op::neg || node.op == Op::abs) {
      pending.insert(node.inputs().begin(), node.inputs().end());
    } else {
      factors.push_back(id);
    }
  }
  return factors;
}

}  // namespace

Obligations::Obligations(const Model& model, std::span<const Constraint> claims, double eq_tol)
    : model_(model), nodes_(insert_nodes(builder_, model.graph)) {
  std::vector<Decorated> ranges;
  evaluate_natural(model.graph, model.outer_box(), ranges);
  for (std::size_t k = 0; k < claims.size(); ++k) {
    add_for_value(k, model.graph.outputs[k], ranges);
    const NodeId function = nodes_[model.graph.outputs[k]];
    const bool is_equality = claims[k].relation == Relation::equal;
    const NodeId slack = builder_.number(is_equality ? eq_tol : 0);
    all_.push_back({k, false, builder_.apply(Op::add, builder_.apply(Op::neg, function), slack),
                    claims[k].relation == Relation::less});
    if (is_equality) all_.push_back({k, false, builder_.apply(Op::add, function, slack), false});
  }
}

NodeId Obligations::choose(Obligation::Premise condition, NodeId then, NodeId otherwise) {
  if (condition.relation == Relation::less) return builder_.apply(Op::select, condition.node, then, otherwise);
  return builder_.apply(Op::select, builder_.apply(Op::neg, condition.node), otherwise, then);
}

// A node has a guard for each way through the branches that leads to it, which holds exactly where that way is taken.
// They cannot be joined into one, as the condition of one way may have no value where another is taken.
void Obligations::add_for_value(std::size_t claim, NodeId output, std::span<const Decorated> ranges) {
  struct Way {
    Guard guard;
    std::size_t outer;  // The way to the branch that this one enters.
  };
  std::vector<Way> ways{{Guard(), 0}};
  std::map<NodeId, std::set<std::size_t>, std::greater<>> pending{{output, {0}}};
  const auto enter = [&](NodeId branch, std::size_t outer, NodeId condition, Relation relation) {
    if (ranges[branch].regularity >= Regularity::defined) return;
    if (ways.size() > most_ways)
      throw Error("a claim has more than 10,000 ways through branches to operations that may have no value");
    const Guard guard = ways[outer].guard;
    pending[branch].insert(ways.size());
    ways.push_back({Guard({guard ? choose(*guard, condition, builder_.number(1)) : condition, relation}), outer});
  };
  while (!pending.empty()) {
    const auto entry = pending.extract(pending.begin());
    if (ranges[entry.key()].regularity >= Regularity::defined) continue;
    const Node& node = model_.graph.nodes[entry.key()];
    const auto [a, b, c] = node.operands;
    for (const std::size_t way : entry.mapped()) {
      // Where a way is taken, so is each that it lies within.
      bool is_covered = false;
      for (std::size_t k = way; k != 0 && !is_covered; spend(4))
        is_covered = entry.mapped().contains(k = ways[k].outer);
      spend(16);
      if (is_covered) continue;
      if (node.op == Op::select) {
        pending[a].insert(way);
        enter(b, way, nodes_[a], Relation::less);
        enter(c, way, builder_.apply(Op::neg, nodes_[a]), Relation::less_equal);
        continue;
      }
      for (const NodeId input : node.inputs()) pending[input].insert(way);
      const Interval x = ranges[a].range, y = ranges[node.inputs().back()].range;
      if (!x.is_empty() && !y.is_empty() && regularity(node.operation(), x, y) < Regularity::defined)
        add_for_operation(claim, node, ways[way].guard);
    }
  }
}

void Obligations::add_for_operation(std::size_t claim, const Node& node, const Guard& guard) {
  const NodeId a = nodes_[node.inputs().front()], b = nodes_[node.inputs().back()];
  const auto require = [&](NodeId margin, bool is_strict, std::vector<Obligation::Premise> premises = {}) {
    if (guard) premises.push_back(*guard);
    all_.push_back({claim, true, margin, is_strict, std::move(premises)});
  };
  const auto forbid = [&](std::vector<Obligation::Premise> premises) {
    require(builder_.number(-1), false, std::move(premises));
  };
  const auto number = [this](double value) { return builder_.number(value); };
  switch (node.op) {
    case Op::recip:
    case Op::pown:
    case Op::div:
      for (const NodeId factor : factors_of(builder_, b)) forbid({{factor, Relation::equal}});
      return;
    case Op::tan: return forbid({{builder_.apply(Op::cos, a), Relation::equal}});
    case Op::atan2: return forbid({{a, Relation::equal}, {b, Relation::equal}});
    case Op::pow: require(a, false); return require(a, true, {{b, Relation::less_equal}});
    case Op::bessely:
    case Op::besselk: return require(a, true);
    case Op::lambertw: return require(builder_.apply(Op::add, a, builder_.apply(Op::exp, number(-1))), false);
    case Op::gamma:
    case Op::lgamma:
    case Op::digamma:
    case Op::polygamma:
      return forbid({{builder_.apply(Op::sin, builder_.apply(Op::mul, builder_.literal("pi"), a)), Relation::equal},
                     {builder_.apply(Op::sub, a, number(0.5)), Relation::less_equal}});
    default: break;
  }
  const Shape shape = shape_of(node.op);
  if (shape.lo == -infinity && shape.hi == infinity) throw Error("the domain of a function in a claim is not known");
  if (shape.lo > -infinity) require(builder_.apply(Op::sub, a, number(shape.lo)), !shape.is_closed);
  if (shape.hi < infinity) require(builder_.apply(Op::sub, number(shape.hi), a), !shape.is_closed);
}

std::shared_ptr<const Model> Obligations::model_of(const Obligation& obligation) const {
  std::vector<NodeId> outputs{obligation.margin};
  std::vector<Condition> conditions = model_.conditions;
  for (std::size_t i = model_.formulas(); i < model_.outputs(); ++i) outputs.push_back(nodes_[model_.graph.outputs[i]]);
  for (const auto& [node, relation] : obligation.premises) {
    outputs.push_back(node);
    conditions.push_back({unchecked(relation == Relation::equal ? 0 : -infinity, 0), relation == Relation::less});
  }
  return std::make_shared<const Model>(builder_.finish(model_.arity(), outputs), model_.bounds, std::move(conditions));
}

}  // namespace pincer::detail
