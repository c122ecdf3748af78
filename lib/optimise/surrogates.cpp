#include "optimise/surrogates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "evaluate/propagate.hpp"
#include "expression/builder.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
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

}  // namespace

SurrogateBound::SurrogateBound(const Model& model, std::span<const double> multipliers, Tolerance tolerance,
                               std::uint64_t allowance, Budget& budget)
    : model_(model), tolerance_(tolerance), allowance_(allowance), budget_(budget) {
  // Under a branch, a module need not have a value.
  const auto is_branch = [](const Node& node) { return node.op == Op::select; };
  if (!multipliers.empty()) start_lagrangian(multipliers);
  if (model.conditions.empty() && std::ranges::none_of(model.graph.nodes, is_branch))
    modules_ = modules_of(model.graph);
  if (!modules_.empty()) start_next_module();
}

void SurrogateBound::start_lagrangian(std::span<const double> multipliers) {
  Builder builder;
  const std::vector<NodeId> outputs = builder.insert(model_.graph);
  NodeId sum = outputs[0];
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    const double y = multipliers[k];
    const double end = model_.conditions[k].end_for(y);
    if (y == 0 || !std::isfinite(y) || std::isinf(end)) continue;
    const NodeId excess = builder.apply(Op::sub, outputs[k + 1], builder.number(end));
    sum = builder.apply(Op::add, sum, builder.apply(Op::mul, builder.number(y), excess));
  }
  Box box = model_.outer_box();
  if (Propagator(model_.graph).contract(box, model_.targets()))
    start_minimising(builder.finish(model_.arity(), {&sum, 1}), {box.begin(), box.end()});
}

// After the last module comes the objective as a function of them all.
void SurrogateBound::start_next_module() {
  Graph graph = model_.graph;
  if (module_ranges_.size() < modules_.size()) {
    graph.outputs = {modules_[module_ranges_.size()]};
    const ExtremaGoal goal{{true, true}, tolerance_.times(tuning::module_tolerance_share), allowance_};
    search_ = start_extrema_search(std::make_shared<const Model>(pruned(graph), model_.bounds), goal, budget_);
    return;
  }
  for (const NodeId id : modules_) graph.nodes[id] = {.op = Op::variable, .index = static_cast<NodeId>(graph.arity++)};
  std::vector<Bounds> bounds = model_.bounds;
  bounds.insert(bounds.end(), module_ranges_.begin(), module_ranges_.end());
  start_minimising(pruned(graph), std::move(bounds));
}

void SurrogateBound::start_minimising(Graph graph, std::vector<Bounds> bounds) {
  search_ = start_extrema_search(std::make_shared<const Model>(std::move(graph), std::move(bounds)),
                                 {{true, false}, tolerance_.times(0.5), allowance_}, budget_);
}

bool SurrogateBound::step() {
  if (!search_) return false;
  if (search_->step()) return true;
  const Extrema found = std::exchange(search_, nullptr)->result();
  if (found.status == Status::empty) return false;
  if (module_ranges_.size() == modules_.size()) {
    bound_ = found.ends[lowest].value.lo();
  } else if (found.status != Status::limit) {
    module_ranges_.emplace_back(Interval(found.ends[lowest].value.lo(), found.ends[highest].value.hi()));
    start_next_module();
  }
  return search_ != nullptr;
}

}  // namespace pincer::detail
