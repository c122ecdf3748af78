#include "optimise/surrogates.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/propagate.hpp"
#include "expression/builder.hpp"
#include "optimise/extrema.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// The modules of several variables that are used more than once, and lie in no other such.
std::vector<NodeId> modules_of(const Graph& graph) {
  const std::size_t size = graph.nodes.size();
  const auto varies = [&graph](NodeId id) { return graph.nodes[id].op != Op::constant; };
  // A node's dominator is the nearest through which every path from it to the output goes. It has a greater number.
  std::vector<NodeId> dominators(size);
  std::vector<int> uses(size);
  for (auto id = static_cast<NodeId>(size); id-- > 0;) {
    for (const NodeId input : graph.nodes[id].inputs()) {
      NodeId common = id;
      for (NodeId other = uses[input] > 0 ? dominators[input] : id; other != common;) {
        NodeId& lower = other < common ? other : common;
        lower = dominators[lower];
      }
      dominators[input] = common;
      ++uses[input];
    }
  }
  // The greatest dominator of anything beneath a node, and the span of the variables there.
  std::vector<NodeId> exits(size);
  std::vector<std::pair<NodeId, NodeId>> spans(size, {size, 0});
  for (NodeId id = 0; id < size; ++id) {
    if (graph.nodes[id].op == Op::variable) spans[id] = {id, id};
    for (const NodeId input : graph.nodes[id].inputs()) {
      if (varies(input)) exits[id] = std::max({exits[id], exits[input], dominators[input]});
      spans[id] = {std::min(spans[id].first, spans[input].first), std::max(spans[id].second, spans[input].second)};
    }
  }
  std::vector<NodeId> modules;
  std::vector<bool> is_covered(size);
  for (auto id = static_cast<NodeId>(size); id-- > 0;) {
    const bool is_module = !is_covered[id] && uses[id] > 1 && exits[id] <= id && spans[id].first < spans[id].second;
    if (is_module) modules.push_back(id);
    for (const NodeId input : graph.nodes[id].inputs())
      is_covered[input] = is_covered[input] || is_covered[id] || is_module;
  }
  return modules;
}

// Without the nodes that its outputs do not need.
Graph pruned(const Graph& graph) {
  Builder builder;
  const std::vector<NodeId> outputs = builder.insert(graph);
  return builder.finish(graph.arity, outputs);
}

double lower_bound_of(const Task& task, Tolerance tolerance, std::uint64_t allowance, Budget& budget) {
  const Request request{
      .wanted = {true, false}, .tolerance = {tolerance.rel / 2, tolerance.abs / 2}, .allowance = allowance};
  const Interval infimum = find_extrema(task, request, budget).ends[lowest].value;
  return infimum.is_empty() ? -infinity : infimum.lo();
}

}  // namespace

double bound_through_modules(const Task& task, Tolerance tolerance, std::uint64_t allowance, Budget& budget) {
  // Under a branch, a module need not have a value.
  const auto is_branch = [](const Node& node) { return node.op == Op::select; };
  if (std::any_of(task.graph.nodes.begin(), task.graph.nodes.end(), is_branch)) return -infinity;
  Task outer = task;
  for (const NodeId id : modules_of(task.graph)) {
    Graph module = task.graph;
    module.outputs = {id};
    const Request request{
        .wanted = {true, true}, .tolerance = {tolerance.rel / 1024, tolerance.abs / 1024}, .allowance = allowance};
    const Extrema range = find_extrema({pruned(module), task.bounds}, request, budget);
    if (range.status == Status::empty || range.status == Status::limit) return -infinity;
    outer.graph.nodes[id] = {.op = Op::variable, .index = static_cast<std::uint32_t>(outer.graph.arity++)};
    outer.bounds.emplace_back(Interval(range.ends[lowest].value.lo(), range.ends[highest].value.hi()));
  }
  if (outer.arity() == task.arity()) return -infinity;
  outer.graph = pruned(outer.graph);
  return lower_bound_of(outer, tolerance, allowance, budget);
}

double bound_through_lagrangian(const Task& task, std::span<const double> multipliers, Tolerance tolerance,
                                std::uint64_t allowance, Budget& budget) {
  Builder builder;
  const std::vector<NodeId> outputs = builder.insert(task.graph);
  NodeId sum = outputs[0];
  std::vector<Interval> targets{Interval::entire()};
  for (const Condition& condition : task.conditions) targets.push_back(condition.target);
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    const double y = multipliers[k];
    const double end = task.conditions[k].end_for(y);
    if (y == 0 || !std::isfinite(y) || std::isinf(end)) continue;
    const NodeId excess = builder.apply(Op::sub, outputs[k + 1], builder.number(end));
    sum = builder.apply(Op::add, sum, builder.apply(Op::mul, builder.number(y), excess));
  }
  Box box = task.outer_box();
  if (multipliers.empty() || !Propagator(task.graph).contract(box, targets)) return -infinity;
  return lower_bound_of({builder.finish(task.arity(), {&sum, 1}), {box.begin(), box.end()}}, tolerance, allowance,
                        budget);
}

}  // namespace pincer::detail::optimise
