#include "bvp/equation.hpp"

#include <algorithm>

#include "expression/transform.hpp"
#include "limits/budget.hpp"

namespace pincer::detail::bvp {
namespace {

constexpr std::uint32_t s_index = 0, y_index = 1;

Interval constant_end(const Builder& builder, NodeId id) {
  const std::optional<Interval> value = builder.constant_value(id);
  if (!value || !value->is_bounded()) throw Error("the ends of the interval must be finite constants, not parameters");
  return *value;
}

/// The left end, the right end, and their difference.
std::array<NodeId, 3> nodes_of_ends(Builder& builder, const BoundaryValueProblem& problem) {
  const NodeId a = problem.left ? FunctionAccess::node_in(builder, problem.left->t) : builder.number(0);
  const NodeId b = FunctionAccess::node_in(builder, problem.right.t);
  return {a, b, builder.apply(Op::sub, b, a)};
}

NodeId partial(const std::shared_ptr<Builder>& builder, NodeId node, std::uint32_t variable) {
  for (const Partial& entry : differentiate(builder, node)) {
    if (entry.variable == variable) return entry.node;
  }
  return builder->number(0);
}

std::vector<NodeId> find_steps_from_y(const Graph& graph) {
  std::vector<bool> from_y(graph.nodes.size());
  std::vector<NodeId> steps;
  // Operands come before their uses.
  for (NodeId id = 0; id <= graph.outputs.front(); ++id) {
    const Node& node = graph.nodes[id];
    const bool is_step = std::ranges::any_of(node.inputs(), [&](NodeId k) { return from_y[k]; });
    if (is_step) steps.push_back(id);
    from_y[id] = is_step || (node.op == Op::variable && node.index == y_index);
  }
  return steps;
}

}  // namespace

Span::Span(const BoundaryValueProblem& problem) {
  const LimitsScope suspended(nullptr);  // Even a tube of which nothing is proved has a domain.
  require_arity(problem.f.arity(), 2);
  Builder posed;
  const auto [a, b, span] = nodes_of_ends(posed, problem);
  start = constant_end(posed, a);
  length = constant_end(posed, span);
  domain = hull(start, constant_end(posed, b));
  if (length.lo() <= 0) throw Error("the right end of the interval must be above its left end");
}

Equation::Equation(const BoundaryValueProblem& problem)
    : Span(problem), geometry(problem.left ? Geometry::planar : Geometry::radial) {
  Builder posed;
  const auto node = [&posed](const Expression& x) { return FunctionAccess::node_in(posed, x); };
  const auto [a, b, span] = nodes_of_ends(posed, problem);
  const std::array variables{posed.apply(Op::add, a, posed.apply(Op::mul, span, posed.variable(s_index))),
                             posed.variable(y_index)};
  const NodeId f = posed.insert(graph_of(problem.f), variables).front();
  const std::array outputs{posed.apply(Op::mul, posed.apply(Op::sqr, span), f),
                           node(problem.left.value_or(problem.right).y), node(problem.right.y)};
  const Graph graph = posed.finish(2, outputs);
  for (const auto& parameter : graph.parameters) parameters.push_back(parameter->bounds.outer());

  const std::size_t arity = 2 + parameters.size();
  const auto builder = std::make_shared<Builder>();
  const std::vector<NodeId> ids = builder->insert(parameters_as_variables(graph));
  const NodeId g = ids[0], g_s = partial(builder, g, s_index), g_y = partial(builder, g, y_index);
  ends = builder->finish(arity, std::array{ids[1], ids[2]});
  value = builder->finish(arity, std::array{g});
  slope = builder->finish(arity, std::array{g, g_y});
  curvature = builder->finish(arity, std::array{g, g_y, partial(builder, g_s, s_index), partial(builder, g_y, s_index),
                                                partial(builder, g_y, y_index)});
  steps_from_y = find_steps_from_y(slope);
}

Enclosures::Enclosures(const Equation& equation, const Box& parameters) : equation_(equation), box_(2) {
  box_.insert(box_.end(), parameters.begin(), parameters.end());
}

Regularity Enclosures::evaluate(const Graph& graph, Interval s, Interval y) {
  box_[s_index] = s;
  box_[y_index] = y;
  evaluate_natural(graph, box_, values_);
  return values_[graph.outputs.front()].regularity;
}

Interval Enclosures::output(const Graph& graph, std::size_t k) const {
  const Interval range = values_[graph.outputs[k]].range;
  return range.is_empty() ? Interval::entire() : range;
}

std::optional<std::array<Interval, 2>> Enclosures::ends() {
  const Graph& graph = equation_.ends;
  evaluate(graph, {}, {});
  for (const NodeId id : graph.outputs) {
    if (values_[id].regularity < Regularity::defined || !values_[id].range.is_bounded()) return std::nullopt;
  }
  return std::array{output(graph, 0), output(graph, 1)};
}

Interval Enclosures::value(Interval s, Interval y) {
  return evaluate(equation_.value, s, y) >= Regularity::continuous ? output(equation_.value, 0) : Interval::entire();
}

Interval Enclosures::slope(Interval s, Interval y) {
  const Graph& graph = equation_.slope;
  const auto is_lipschitz = [&](NodeId id) {
    const Node& node = graph.nodes[id];
    return node.op != Op::select && regularity(node.operation(), values_[node.inputs().front()].range,
                                               values_[node.inputs().back()].range) >= Regularity::lipschitz;
  };
  // What does not depend on y, as sqrt(t) does not, need only be continuous.
  const Regularity whole = evaluate(graph, s, y);
  const bool holds = whole >= Regularity::lipschitz ||
                     (whole == Regularity::continuous && std::ranges::all_of(equation_.steps_from_y, is_lipschitz));
  return holds ? output(graph, 1) : Interval::entire();
}

Interval Enclosures::curvature(Interval s, Interval y, Interval rate, Interval bend) {
  const Graph& graph = equation_.curvature;
  if (evaluate(graph, s, y) < Regularity::smooth) return Interval::entire();
  return output(graph, 1) * bend + output(graph, 2) + 2 * output(graph, 3) * rate + output(graph, 4) * sqr(rate);
}

}  // namespace pincer::detail::bvp
