#include "evaluate/natural.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail {
namespace {

constexpr Decorated no_value{Interval::empty(), Regularity::nowhere};

Decorated apply(Operation f, const Decorated& a, const Decorated& b) {
  const Regularity inherited = std::min(a.regularity, b.regularity);
  if (inherited == Regularity::nowhere) return no_value;
  return {enclose(f, a.range, b.range), std::min(inherited, regularity(f, a.range, b.range))};
}

// An empty box has no point, so no node has a value on it, not even one that does not depend on the empty side.
std::vector<Decorated> node_values(const Graph& graph, std::span<const Interval> box) {
  require_arity(graph.arity, box.size());
  std::vector<Decorated> values;
  if (std::ranges::any_of(box, &Interval::is_empty)) {
    values.assign(graph.nodes.size(), no_value);
  } else {
    guarded([&] { evaluate_natural(graph, box, values); });
  }
  return values;
}

}  // namespace

void evaluate_natural(const Graph& graph, std::span<const Interval> box, std::vector<Decorated>& values) {
  values.resize(graph.nodes.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    spend_step(i, values.size());
    const Node& node = graph.nodes[i];
    const auto [a, b, c] = node.operands;
    switch (node.op) {
      case Op::constant: values[i] = {graph.constants[node.index].value}; break;
      case Op::parameter: values[i] = {graph.parameters[node.index]->bounds.outer()}; break;
      case Op::variable: values[i] = box[node.index].is_empty() ? no_value : Decorated{box[node.index]}; break;
      case Op::select: values[i] = select(values[a], values[b], values[c]); break;
      default: values[i] = apply(node.operation(), values[a], values[node.inputs().back()]);
    }
  }
}

Interval natural_range(const Function& f, std::span<const Variable> variables) {
  Box box;
  for (const Variable& variable : variables) box.push_back(variable.bounds.outer());
  Interval range = Interval::entire();
  within_budget([&] { range = f(box); }, final_grace);
  return range;
}

void Approximator::set_constants() {
  const Graph& graph = *graph_;
  values_.resize(graph.nodes.size());
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const Node& node = graph.nodes[i];
    if (node.op == Op::constant) values_[i] = graph.constants[node.index].value.mid();
    if (node.op == Op::parameter) values_[i] = graph.parameters[node.index]->bounds.outer().mid();
  }
}

void Approximator::evaluate(std::span<const double> point) {
  if (values_.empty()) set_constants();
  spend(values_.size());
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const Node& node = graph_->nodes[i];
    const double a = values_[node.operands[0]];
    const double b = values_[node.operands[1]];
    switch (node.op) {
      case Op::constant:
      case Op::parameter: break;
      case Op::variable: values_[i] = point[node.index]; break;
      case Op::select: values_[i] = std::isnan(a) ? a : a < 0 ? b : values_[node.operands[2]]; break;
      default: values_[i] = approximate(node.operation(), a, b);
    }
  }
}

void Approximator::gradient(std::span<const double> weights, std::span<double> result) {
  spend(values_.size());
  adjoints_.assign(values_.size(), 0);
  std::fill(result.begin(), result.end(), 0);
  for (std::size_t i = 0; i < weights.size(); ++i) adjoints_[graph_->outputs[i]] += weights[i];
  for (std::size_t i = values_.size(); i-- > 0;) {
    const Node& node = graph_->nodes[i];
    const auto [a, b, c] = node.operands;
    const double adjoint = adjoints_[i];
    if (adjoint == 0 || node.op == Op::constant || node.op == Op::parameter) continue;
    if (node.op == Op::variable) {
      result[node.index] = adjoint;
    } else if (node.op == Op::select) {
      adjoints_[values_[a] < 0 ? b : c] += adjoint;
    } else {
      const std::array<double, 2> partials = derivatives(node.operation(), values_[a], values_[b], values_[i]);
      for (std::size_t k = 0; k < node.inputs().size(); ++k) adjoints_[node.operands[k]] += adjoint * partials[k];
    }
  }
}

}  // namespace detail

std::vector<double> Function::evaluate(const double* arguments, std::size_t count) const {
  detail::require_arity(arity(), count);
  return detail::guarded([&] {
    detail::Approximator approximator(*graph_);
    approximator.evaluate({arguments, count});
    std::vector<double> results(outputs());
    for (std::size_t k = 0; k < results.size(); ++k) results[k] = approximator.value(k);
    return results;
  });
}

std::vector<Interval> Function::evaluate(const Interval* arguments, std::size_t count) const {
  const std::vector<detail::Decorated> nodes = detail::node_values(*graph_, {arguments, count});
  Box results(outputs());
  for (std::size_t k = 0; k < results.size(); ++k) results[k] = nodes[graph_->outputs[k]].range;
  return results;
}

Interval Function::operator()(std::span<const Interval> box) const {
  require_one_output();
  return detail::node_values(*graph_, box)[graph_->outputs.front()].range;
}

}  // namespace pincer
