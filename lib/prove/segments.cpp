#include "prove/segments.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "model/linear_structure.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

Segments::Segments(const Model& model, const Budget& budget)
    : model_(model),
      budget_(budget),
      is_affine_(affine_nodes(model.graph)),
      ranges_(is_affine_.size()),
      rates_(is_affine_.size()) {}

bool Segments::can_go_on() const {
  return work_ < tuning::segments_effort + 64 * ranges_.size() && !budget_.is_overdue();
}

// From its own end, where the constraints may only just hold. Steps grow while they succeed, and shrink when they fail.
bool Segments::reaches_middle(const Box& from, const Box& to) {
  double step = 0.5;
  for (double t = 0; t < 0.5;) {
    if (step < 0x1p-30 || !can_go_on()) return false;
    const double next = std::min(t + step, 0.5);
    const bool holds = holds_on(from, to, unchecked(t, next));
    step = holds ? std::min(2 * step, 0.5) : step / 4;
    if (holds) t = next;
  }
  return true;
}

// On a box around the last step.
bool Segments::is_continuous_across_seams() {
  if (!seams_) seams_.emplace(model_.graph, 0, model_.outer_box());
  Box box = start_;
  for (NodeId id = 0; id < ranges_.size(); ++id) {
    if (model_.graph.nodes[id].op == Op::variable) box[model_.graph.nodes[id].index] = ranges_[id].range;
  }
  return is_subset(box, model_.outer_box()) && seams_->regularity_on(box) >= Regularity::continuous;
}

// Given that the constraints hold where the step starts.
bool Segments::holds_on(const Box& from, const Box& to, Interval t) {
  evaluate(from, to, t);
  const Regularity own = ranges_[model_.graph.outputs[0]].regularity;
  if (own < Regularity::continuous && !(own == Regularity::defined && is_continuous_across_seams())) return false;
  for (std::size_t k = 0; k < model_.conditions.size(); ++k) {
    const Condition& condition = model_.conditions[k];
    const NodeId id = model_.graph.outputs[k + 1];
    if (is_affine_[id]) continue;  // It holds at both ends, and so between them.
    if (ranges_[id].regularity < Regularity::defined) return false;
    if (!condition.holds_for_all(ranges_[id].range) && (condition.is_equality() || rates_[id].hi() > 0)) return false;
  }
  return true;
}

// On the points a + t·(b - a), for any a in `from` and b in `to`. Each range is cut with the mean-value form about the
// start, so that x - x² is seen to stay within the domain of a square root on its way from zero.
void Segments::evaluate(const Box& from, const Box& to, Interval t) {
  const Graph& graph = model_.graph;
  start_.resize(from.size());
  for (std::size_t j = 0; j < from.size(); ++j)
    start_[j] = meet(from[j] + t.lo() * (to[j] - from[j]), join(from[j], to[j]));
  evaluate_natural(graph, start_, starts_);
  const Interval length = unchecked(0, sub_up(t.hi(), t.lo()));
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.op == Op::variable) {
      ranges_[id] = {join(from[node.index], to[node.index])};
      rates_[id] = to[node.index] - from[node.index];
    } else if (node.inputs().empty()) {
      ranges_[id] = starts_[id];
    } else {
      evaluate_operation(id);
    }
    if (ranges_[id].regularity >= Regularity::lipschitz)
      ranges_[id].range = meet(ranges_[id].range, starts_[id].range + rates_[id] * length);
  }
  work_ += graph.nodes.size();
}

// The rate of a node that is not Lipschitz is the entire line.
void Segments::evaluate_operation(NodeId id) {
  const Node& node = model_.graph.nodes[id];
  const std::span<const NodeId> inputs = node.inputs();
  const Decorated& a = ranges_[inputs.front()];
  const Decorated& b = ranges_[inputs.back()];
  Decorated& value = ranges_[id];
  if (node.op == Op::select) {
    value = select(a, ranges_[inputs[1]], b);
  } else if (a.range.is_empty() || b.range.is_empty()) {
    value = {Interval::empty(), Regularity::nowhere};
  } else {
    value = {enclose(node.operation(), a.range, b.range),
             std::min({a.regularity, b.regularity, regularity(node.operation(), a.range, b.range)})};
  }
  if (value.regularity < Regularity::lipschitz) {
    rates_[id] = Interval::entire();
  } else if (node.op == Op::select) {
    rates_[id] = rates_[inputs[a.range.hi() < 0 ? 1 : 2]];
  } else {
    const std::array<Interval, 2> slopes = derivatives(node.operation(), a.range, b.range, value.range);
    rates_[id] = slopes[0] * rates_[inputs[0]] + (inputs.size() > 1 ? slopes[1] * rates_[inputs[1]] : Interval());
    if (rates_[id].is_empty()) rates_[id] = Interval::entire();
  }
}

}  // namespace pincer::detail
