#include "taylor/graph_series.hpp"

#include "expression/builder.hpp"

namespace pincer::detail {
namespace {

bool has_own_recurrence(Op op) {
  constexpr std::array own{Op::neg, Op::add, Op::sub, Op::mul, Op::sqr, Op::div, Op::recip, Op::sqrt, Op::select};
  return operand_count(op) == 0 || std::ranges::find(own, op) != own.end();
}

int degree_along_curve(const Node& node, std::span<const SeriesProgram::Step> steps) {
  const auto degree = [&](int k) -> std::int64_t { return steps[node.operands[k]].degree; };
  const auto capped = [](std::int64_t d) {
    return static_cast<int>(std::min<std::int64_t>(d, SeriesProgram::any_degree));
  };
  switch (node.op) {
    case Op::neg: return capped(degree(0));
    case Op::add:
    case Op::sub: return capped(std::max(degree(0), degree(1)));
    case Op::mul: return capped(degree(0) + degree(1));
    case Op::sqr: return capped(2 * degree(0));
    case Op::select: return capped(std::max(degree(1), degree(2)));
    case Op::div: return degree(1) == 0 ? capped(degree(0)) : SeriesProgram::any_degree;
    case Op::pown:
      if (node.exponent >= 0) return capped(node.exponent * degree(0));
      break;
    case Op::sign:
    case Op::floor:
    case Op::ceil:
    case Op::kink: return 0;
    default: break;
  }
  const bool varies = std::ranges::any_of(node.inputs(), [&](NodeId id) { return steps[id].degree > 0; });
  return varies ? SeriesProgram::any_degree : 0;
}

// Those of the catalogue; but where the function is smooth, some can be written with its value, and then need no
// further function.
std::array<Expression, 2> smooth_partials(Operation f, const Expression& a, const Expression& b, const Expression& y) {
  if (f.op == Op::pow) return {b * y / a, y * log(a)};
  if (f.op == Op::hypot) return {a / y, b / y};
  if (f.op == Op::pown && f.exponent < 0) return {f.exponent * y / a, 0};
  return derivatives(f, a, b, y);
}

}  // namespace

SeriesProgram::SeriesProgram(const Graph& graph, std::span<const int> degrees, int order) {
  const auto builder = std::make_shared<Builder>();
  const auto traced = [&](NodeId id) { return FunctionAccess::expression(builder, id); };
  const std::vector<NodeId> outputs = builder->insert(graph);
  for (int round = 0; round <= order; ++round) {
    ends_.push_back(builder->size());
    for (NodeId id = steps_.size(); id < ends_.back(); ++id) {
      const Node node = builder->node(id);
      Step step{node.op == Op::variable ? degrees[node.index] : degree_along_curve(node, steps_)};
      if (step.degree > 0 && !has_own_recurrence(node.op) && round < order) {
        const std::span<const NodeId> inputs = node.inputs();
        const auto partials =
            smooth_partials(node.operation(), traced(inputs.front()), traced(inputs.back()), traced(id));
        for (std::size_t k = 0; k < inputs.size(); ++k)
          step.partials[k] = FunctionAccess::node_in(*builder, partials[k]);
      }
      steps_.push_back(step);
    }
  }
  graph_ = builder->everything(graph.arity, outputs);
}

}  // namespace pincer::detail
