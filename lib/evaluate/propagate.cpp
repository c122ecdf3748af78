#include "evaluate/propagate.hpp"

#include <algorithm>
#include <cmath>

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
    : graph_(&graph), initial_(graph.nodes.size(), Interval::entire()), marks_(graph.nodes.size()) {
  std::vector<bool> needed(graph.nodes.size());
  for (const NodeId output : graph.outputs) needed[output] = true;
  for (auto id = static_cast<NodeId>(graph.nodes.size()); id-- > 0;) {
    const Node& node = graph.nodes[id];
    if (node.op == Op::constant) initial_[id] = graph.constants[node.index].value;
    if (node.op == Op::parameter) initial_[id] = graph.parameters[node.index]->bounds.outer();
    if (node.op == Op::variable) variables_.push_back(id);
    const std::span<const NodeId> inputs = node.inputs();
    if (inputs.empty()) continue;
    const bool is_branch = node.op == Op::select;
    for (const NodeId input : is_branch ? inputs.first(1) : inputs) needed[input] = needed[input] || needed[id];
    const bool has_domain =
        is_branch || regularity(node.operation(), Interval::entire(), Interval::entire()) < Regularity::defined;
    steps_.push_back({node.operation(), id, inputs[0], inputs[inputs.size() > 1 ? 1 : 0], inputs.back(), needed[id],
                      has_domain && node.op != Op::div});
  }
  std::reverse(steps_.begin(), steps_.end());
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
  marks_[node] |= has_shrunk(old, ranges_[node], least_change) ? stale | pending : 0;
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

bool Propagator::forward() {
  spend(steps_.size());
  for (const Step& step : steps_) {
    if (((marks_[step.a] | marks_[step.b] | marks_[step.c]) & stale) == 0) continue;
    const Interval old = ranges_[step.node];
    const Interval value = value_of(step);
    const Interval range = ranges_[step.node] = meet(old, value);
    if (range.is_empty() && step.is_needed) return false;
    if (has_shrunk(old, range, least_change)) marks_[step.node] |= stale;
    if (step.is_needed && (step.has_domain || !is_inside(value, old))) marks_[step.node] |= pending;
  }
  for (std::uint8_t& mark : marks_) mark &= pending;
  return true;
}

bool Propagator::backward() {
  spend(steps_.size());
  for (const Step* step = steps_.data() + steps_.size(); step != steps_.data();) {
    --step;
    if ((marks_[step->node] & pending) == 0) continue;
    marks_[step->node] &= stale;
    if (!narrow_operands_of(*step)) return false;
  }
  return true;
}

// From the end of a forward sweep.
bool Propagator::settle(std::span<Interval> box, int sweeps) {
  while (backward()) {
    bool is_shrinking = false;
    for (const NodeId id : variables_) {
      Interval& side = box[graph_->nodes[id].index];
      is_shrinking = is_shrinking || has_shrunk(side, ranges_[id], 0.1);
      side = ranges_[id];
    }
    if (!is_shrinking || --sweeps <= 0) return true;
    if (!forward()) return false;
  }
  return false;
}

bool Propagator::contract(std::span<Interval> box, std::span<const Interval> targets, int sweeps) {
  if (std::any_of(box.begin(), box.end(), [](Interval side) { return side.is_empty(); })) return false;
  spend(initial_.size());
  ranges_ = initial_;
  std::fill(marks_.begin(), marks_.end(), 0);
  for (const NodeId id : variables_) ranges_[id] = box[graph_->nodes[id].index];
  for (const Step& step : steps_) {
    ranges_[step.node] = value_of(step);
    if (!step.is_needed) continue;
    if (ranges_[step.node].is_empty()) return false;
    if (step.has_domain) marks_[step.node] = pending;
  }
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const NodeId output = graph_->outputs[i];
    if (!is_inside(ranges_[output], targets[i])) marks_[output] |= pending;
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
  before_ = ranges_;
  hull_.assign(ranges_.size(), Interval::empty());
  double lo = side.lo();
  for (int k = 1; k <= slices; ++k) {
    const double hi = k == slices ? side.hi() : std::min(lo + step, side.hi());
    ranges_ = before_;
    std::fill(marks_.begin(), marks_.end(), 0);
    slice_.assign(box.begin(), box.end());
    slice_[variable] = ranges_[*node] = unchecked(lo, hi);
    marks_[*node] = stale;
    if (forward() && settle(slice_, sweeps))
      std::transform(hull_.begin(), hull_.end(), ranges_.begin(), hull_.begin(), join);
    lo = hi;
  }
  ranges_.swap(hull_);
  for (const NodeId id : variables_) box[graph_->nodes[id].index] = ranges_[id];
  return !box[variable].is_empty();
}

}  // namespace pincer::detail
