#include "taylor/line_series.hpp"

#include <cstdlib>

#include "expression/normal_form.hpp"

namespace pincer::detail {

Box line_coefficients(const SeriesProgram& program, std::span<const Interval> box, std::span<const Interval> direction,
                      int order) {
  IntervalSums sums;
  GraphSeries table(program, sums, order);
  for (int k = 0; k <= order; ++k) table.compute(k, [&](std::size_t j) { return k == 0 ? box[j] : direction[j]; });
  Box coefficients(program.graph().outputs.size());
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    coefficients[i] = table.output(i, order).is_empty() ? Interval::entire() : table.output(i, order);
  return coefficients;
}

void NodeSums::add(int factor, Value x) {
  if (is_zero(x)) return;
  const NodeId term = builder_.apply(Op::mul, builder_.number(std::abs(factor)), node(x));
  sum_ = sum_         ? builder_.apply(factor > 0 ? Op::add : Op::sub, *sum_, term)
         : factor > 0 ? term
                      : builder_.apply(Op::neg, term);
}

void NodeSums::add(int factor, Value x, Value y) {
  if (!is_zero(x) && !is_zero(y)) add(factor, apply({Op::mul}, x, y));
}

NodeSums::Value NodeSums::take(int divisor) {
  const Value sum = std::exchange(sum_, {});
  return divisor == 1 ? sum : divide(sum, builder_.number(divisor));
}

SymbolicSeries::SymbolicSeries(Builder& builder, const SeriesProgram& program, std::vector<NodeId> x,
                               std::vector<NodeId> d, std::vector<int> degrees)
    : sums_(builder),
      table_(program, sums_, program.order()),
      x_(std::move(x)),
      d_(std::move(d)),
      degrees_(std::move(degrees)) {
  degrees_.resize(x_.size(), 1);
  const std::vector<NodeId> nodes = insert_nodes(builder, program.graph());
  for (NodeId id = 0; id < program.end(program.order()); ++id) {
    const Op op = program.graph().nodes[id].op;
    if (op == Op::constant || op == Op::parameter) table_.at(id, 0) = nodes[id];
  }
}

NodeId SymbolicSeries::coefficient(std::size_t output, int order) {
  for (; computed_ <= order; ++computed_)
    table_.compute(computed_, [&](std::size_t j) -> NodeSums::Value {
      if (computed_ > 0 && computed_ < degrees_[j]) return std::nullopt;
      return computed_ == 0 ? x_[j] : d_[j];
    });
  return sums_.node(table_.output(output, order));
}

bool has_branches(const Graph& graph) {
  return std::ranges::any_of(graph.nodes, [](const Node& node) { return node.op == Op::select; });
}

}  // namespace pincer::detail
