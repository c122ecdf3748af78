#include "evaluate/propagate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "functions/inverses.hpp"
#include "interval/outward.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {
namespace {

Interval difference(Interval x, Interval y) { return quick_sum(x, negative(y)); }

bool is_inside(Interval x, Interval of) { return of.lo() <= x.lo() && x.hi() <= of.hi(); }

// Whether a part is smaller than the whole by at least a fraction of it, or has lost an infinite end.
bool has_shrunk(Interval whole, Interval part, double fraction) {
  const double width = whole.hi() - whole.lo();
  if (width < infinity) return part.hi() - part.lo() < (1 - fraction) * width;
  return part.lo() > whole.lo() || part.hi() < whole.hi();
}

// Smaller changes are kept, but not passed on.
constexpr double least_change = 0.005;

}  // namespace

Propagator::Propagator(const Graph& graph)
    : graph_(&graph),
      steps_(graph.nodes.size()),
      starts_(graph.nodes.size() + 2),
      initial_(graph.nodes.size(), Interval::entire()),
      stale_(graph.nodes.size()),
      due_(stale_),
      pending_(stale_),
      is_variable_(stale_),
      touched_(stale_),
      touched_in_all_(stale_),
      touched_variables_(stale_) {
  std::vector<bool> needed(graph.nodes.size());
  for (const NodeId output : graph.outputs) needed[output] = true;
  for (auto id = static_cast<NodeId>(graph.nodes.size()); id-- > 0;) {
    const Node& node = graph.nodes[id];
    if (node.op == Op::constant) initial_[id] = graph.constants[node.index].value;
    if (node.op == Op::parameter) initial_[id] = graph.parameters[node.index]->bounds.outer();
    if (node.op == Op::variable) variables_.push_back(id), is_variable_.insert(id);
    const std::span<const NodeId> inputs = node.inputs();
    if (inputs.empty()) continue;
    const bool is_branch = node.op == Op::select;
    for (const NodeId input : is_branch ? inputs.first(1) : inputs) needed[input] = needed[input] || needed[id];
    const bool has_domain =
        is_branch || regularity(node.operation(), Interval::entire(), Interval::entire()) < Regularity::defined;
    steps_[id] = {node.operation(),
                  id,
                  inputs[0],
                  inputs[inputs.size() > 1 ? 1 : 0],
                  inputs.back(),
                  needed[id],
                  has_domain && node.op != Op::div};
    inner_nodes_.push_back(id);
    for (const NodeId input : inputs) ++starts_[input + 2];
  }
  std::ranges::reverse(inner_nodes_);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  users_.resize(starts_.back());
  for (const NodeId id : inner_nodes_) {
    for (const NodeId input : graph.nodes[id].inputs()) users_[starts_[input + 1]++] = id;
  }
}

[[gnu::always_inline]] inline Interval Propagator::value_of(const Step& step) const {
  const Interval a = ranges_[step.a];
  const Interval b = ranges_[step.b];
  const Op op = step.operation.op;
  if (step.is_needed) {
    if (op == Op::add) return quick_sum(a, b);
    if (op == Op::mul) return a * b;
    if (op == Op::sub) return difference(a, b);
    if (op == Op::sqr) return sqr(a);
  }
  if (a.is_empty()) return a;
  if (op != Op::select) return b.is_empty() ? b : enclose(step.operation, a, b);
  return join(a.lo() < 0 ? b : Interval::empty(), a.hi() >= 0 ? ranges_[step.c] : Interval::empty());
}

// For a node that has a value at every point kept.
[[gnu::always_inline]] inline bool Propagator::narrow(NodeId node, Interval to) {
  const Interval old = ranges_[node];
  const double lo = std::max(old.lo(), to.lo());
  const double hi = std::min(old.hi(), to.hi());
  if (lo > hi) return false;
  ranges_[node] = unchecked(lo, hi);
  touched_.insert(node);
  if (has_shrunk(old, ranges_[node], least_change)) {
    stale_.insert(node);
    // A step has a node above its operands, and that of a leaf has node 0.
    pending_.insert(node, steps_[node].node != 0);
  }
  return true;
}

[[gnu::always_inline]] inline bool Propagator::narrow_operands_of(const Step& step) {
  const Interval value = ranges_[step.node];
  const Interval& a = ranges_[step.a];
  const Interval& b = ranges_[step.b];
  const Op op = step.operation.op;
  if (step.is_needed) {
    if (op == Op::add) return narrow(step.a, difference(value, b)) && narrow(step.b, difference(value, a));
    if (op == Op::sub) return narrow(step.a, quick_sum(value, b)) && narrow(step.b, difference(a, value));
    if (op == Op::mul) {
      return (a.lo() == a.hi() || narrow(step.a, inverse_product(value, b, a))) &&
             (b.lo() == b.hi() || narrow(step.b, inverse_product(value, a, b)));
    }
  }
  if (op == Op::select) {
    const bool may_take_then = a.lo() < 0 && !meet(value, b).is_empty();
    const bool may_take_otherwise = a.hi() >= 0 && !meet(value, ranges_[step.c]).is_empty();
    if (may_take_then == may_take_otherwise) return may_take_then;
    return narrow(step.a, may_take_then ? unchecked(-infinity, 0) : unchecked(0, infinity)) &&
           narrow(may_take_then ? step.b : step.c, value);
  }
  Interval first = a;
  Interval second = b;
  if (first.is_empty() || second.is_empty() || value.is_empty()) return false;
  narrow_operands(step.operation, value, first, second);
  return narrow(step.a, first) && (operand_count(op) == 1 || narrow(step.b, second));
}

void Propagator::clear_agenda() {
  for (NodeSet* set : {&stale_, &due_, &pending_, &touched_}) set->clear();
}

bool Propagator::forward() {
  std::size_t work = 1 + steps_.size() / 32;
  const auto wake_users = [this](NodeId id) {
    for (std::uint32_t k = starts_[id]; k < starts_[id + 1]; ++k) due_.insert(users_[k]);
    return true;
  };
  stale_.take_ascending(wake_users);
  const bool is_consistent = due_.take_ascending([&](NodeId id) {
    ++work;
    const Step& step = steps_[id];
    const Interval old = ranges_[id];
    const Interval value = value_of(step);
    const Interval range = ranges_[id] = meet(old, value);
    touched_.insert(id);
    if (has_shrunk(old, range, least_change)) wake_users(id);
    pending_.insert(id, step.is_needed && (step.has_domain || !is_inside(value, old)));
    return !range.is_empty() || !step.is_needed;
  });
  spend(work);
  return is_consistent;
}

bool Propagator::backward() {
  std::size_t work = 1 + steps_.size() / 64;
  const bool is_consistent =
      pending_.take_descending([&](NodeId id) { return ++work, narrow_operands_of(steps_[id]); });
  spend(work);
  return is_consistent;
}

// From the end of a forward sweep.
bool Propagator::settle(std::span<Interval> box, int sweeps) {
  while (backward()) {
    bool is_shrinking = false;
    touched_variables_ = touched_;
    touched_variables_.intersect(is_variable_);
    touched_variables_.for_each([&](NodeId id) {
      Interval& side = box[graph_->nodes[id].index];
      is_shrinking = is_shrinking || has_shrunk(side, ranges_[id], 0.1);
      side = ranges_[id];
    });
    if (!is_shrinking || --sweeps <= 0) return true;
    if (!forward()) return false;
  }
  return false;
}

bool Propagator::contract(std::span<Interval> box, std::span<const Interval> targets, int sweeps) {
  if (std::any_of(box.begin(), box.end(), [](Interval side) { return side.is_empty(); })) return false;
  spend(initial_.size());
  ranges_ = initial_;
  before_.clear();
  clear_agenda();
  for (const NodeId id : variables_) ranges_[id] = box[graph_->nodes[id].index];
  for (const NodeId id : inner_nodes_) {
    const Step& step = steps_[id];
    ranges_[step.node] = value_of(step);
    if (!step.is_needed) continue;
    if (ranges_[step.node].is_empty()) return false;
    pending_.insert(id, step.has_domain);
  }
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const NodeId output = graph_->outputs[i];
    pending_.insert(output, steps_[output].node != 0 && !is_inside(ranges_[output], targets[i]));
    if (!narrow(output, targets[i])) return false;
  }
  return settle(box, sweeps);
}

bool Propagator::shave(std::span<Interval> box, std::size_t variable, int slices, int sweeps) {
  const auto node = std::find_if(variables_.begin(), variables_.end(),
                                 [&](NodeId id) { return graph_->nodes[id].index == variable; });
  const Interval side = box[variable];
  const double step = (side.hi() - side.lo()) / slices;
  if (node == variables_.end() || !(step > 0 && step < infinity)) return true;
  if (before_.empty()) before_ = hull_ = ranges_;
  slice_.assign(box.begin(), box.end());
  bool has_survivor = false;
  double lo = side.lo();
  for (int k = 1; k <= slices; ++k) {
    const double hi = k == slices ? side.hi() : std::min(lo + step, side.hi());
    clear_agenda();
    slice_[variable] = ranges_[*node] = unchecked(lo, hi);
    stale_.insert(*node);
    touched_.insert(*node);
    const bool survives = forward() && settle(slice_, sweeps);
    // A node that some surviving slice leaves alone keeps its range.
    if (survives && has_survivor) touched_in_all_.intersect(touched_);
    if (survives && !has_survivor) touched_in_all_ = touched_;
    touched_.for_each([&](NodeId id) {
      if (survives) hull_[id] = has_survivor ? join(hull_[id], ranges_[id]) : ranges_[id];
      ranges_[id] = before_[id];
    });
    touched_variables_.for_each([&](NodeId id) { slice_[graph_->nodes[id].index] = box[graph_->nodes[id].index]; });
    has_survivor = has_survivor || survives;
    lo = hi;
  }
  if (!has_survivor) return false;
  touched_in_all_.for_each([&](NodeId id) {
    before_[id] = ranges_[id] = hull_[id];
    if (graph_->nodes[id].op == Op::variable) box[graph_->nodes[id].index] = hull_[id];
  });
  return true;
}

}  // namespace pincer::detail
