#include "optimise/linear_nodes.hpp"

#include <algorithm>

#include "evaluate/propagate.hpp"
#include "interval/access.hpp"
#include "optimise/relaxation.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// Each costs two linear programs.
constexpr std::size_t most_sums = 64;

// The affine sums that are operands of nonlinear operations.
std::vector<NodeId> inner_sums(const Graph& graph) {
  const std::vector<bool> is_affine = affine_nodes(graph);
  std::vector<NodeId> sums;
  for (NodeId id = 0; id < graph.nodes.size() && sums.size() < most_sums; ++id) {
    const Op op = graph.nodes[id].op;
    if (is_affine[id] || op == Op::add || op == Op::sub) continue;
    for (const NodeId input : graph.nodes[id].inputs()) {
      const bool is_sum = graph.nodes[input].op == Op::add || graph.nodes[input].op == Op::sub;
      if (is_affine[input] && is_sum && std::find(sums.begin(), sums.end(), input) == sums.end()) sums.push_back(input);
    }
  }
  return sums;
}

}  // namespace

std::vector<bool> affine_nodes(const Graph& graph) {
  std::vector<int> degrees(graph.nodes.size());  // 2 stands for anything above 1.
  for (std::size_t id = 0; id < degrees.size(); ++id) {
    const Node& node = graph.nodes[id];
    int most = node.op == Op::variable ? 1 : 0;
    int sum = 0;
    for (const NodeId input : node.inputs()) most = std::max(most, degrees[input]), sum += degrees[input];
    const bool keeps_degree = node.inputs().empty() || node.op == Op::add || node.op == Op::sub || node.op == Op::neg ||
                              (node.op == Op::div && degrees[node.operands[1]] == 0);
    degrees[id] = keeps_degree ? most : node.op == Op::mul ? std::min(sum, 2) : 2 * std::min(most, 1);
  }
  std::vector<bool> result(degrees.size());
  std::transform(degrees.begin(), degrees.end(), result.begin(), [](int degree) { return degree < 2; });
  return result;
}

Targets targets_of(const Task& task) {
  Targets targets{task.graph, {Interval::entire()}};
  for (const Condition& condition : task.conditions) targets.ranges.push_back(condition.target);
  if (task.conditions.empty()) return targets;
  const std::vector<NodeId> sums = inner_sums(task.graph);
  Box box = task.outer_box();
  if (sums.empty() || !Propagator(task.graph).contract(box, targets.ranges)) return targets;

  Graph graph = task.graph;
  graph.outputs.insert(graph.outputs.end(), sums.begin(), sums.end());
  Batch batch(compile(graph));
  batch.evaluate(box, 1);
  std::vector<Interval> symbols(box.size(), unchecked(-1, 1));
  Relaxation relaxation;
  relaxation.reset(symbols);
  for (std::size_t k = 0; k < task.conditions.size(); ++k)
    relaxation.require(batch.form(0, k + 1), task.conditions[k].target);
  std::vector<double> negated;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const Form form = batch.form(0, task.graph.outputs.size() + i);
    negated.resize(form.coefficients.size());
    std::transform(form.coefficients.begin(), form.coefficients.end(), negated.begin(), [](double x) { return -x; });
    const double lo = relaxation.minimise(form, infinity);
    const double hi = -relaxation.minimise(
        {-form.range, form.regularity, -form.centre, form.error, form.variables, negated}, infinity);
    if (form.regularity < Regularity::defined || lo > hi || lo == infinity || hi == -infinity) continue;
    if (lo <= form.range.lo() && form.range.hi() <= hi) continue;
    targets.graph.outputs.push_back(sums[i]);
    targets.ranges.push_back(unchecked(lo, hi));
  }
  return targets;
}

}  // namespace pincer::detail::optimise
