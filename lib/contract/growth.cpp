// The contractor for boxes on which intervals give inf - inf, 0·inf or 0/0.
#include <algorithm>

#include "contract/asymptotics.hpp"
#include "contract/contractor.hpp"
#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/directions.hpp"
#include "rounding/directed.hpp"

namespace pincer {

using namespace detail;

namespace {

// Whether some quotient has both operands far above 1, as exp(x)/(1 + exp(x)) may.
bool has_vast_ratio(const Model& model) {
  const auto is_exponential = [](const Node& node) {
    return node.op == Op::exp || node.op == Op::cosh || node.op == Op::pow;
  };
  if (std::ranges::none_of(model.graph.nodes, is_exponential)) return false;
  std::vector<Decorated> values;
  evaluate_natural(model.graph, model.outer_box(), values);
  return std::ranges::any_of(model.graph.nodes, [&](const Node& node) {
    return node.op == Op::div &&
           std::ranges::all_of(node.inputs(), [&](NodeId id) { return values[id].range.magnitude() > 1e12; });
  });
}

class Growth final : public LaneContractor {
 public:
  explicit Growth(Workspace& workspace)
      : LaneContractor(workspace),
        has_real_powers_(std::ranges::any_of(model_.graph.nodes, [](const Node& node) { return node.op == Op::pow; })),
        has_vast_ratio_(has_vast_ratio(model_)) {}

 private:
  // At 0^0 the form is finite, but no bisection narrows it.
  bool is_singular(const Form& form) const {
    return form.error == infinity || has_vast_ratio_ || (has_real_powers_ && form.regularity == Regularity::partial);
  }

  bool narrow(Lane& lane) override {
    const bool is_unbounded = !is_bounded(lane.box);
    if (!is_unbounded && !(lane.has_forms() && model_.has_objective() && is_singular(lane.forms[0]))) return true;
    const Box ranges = enclose_asymptotically(model_.graph, lane.box);
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      if (model_.condition_of(i).fails_for_all(ranges[i])) return false;
    }
    if (model_.has_objective() && !lane.raise_lower(ranges[0].lo())) return false;
    return !is_unbounded || !is_excluded_by_growth(model_.graph, model_.targets(goal().cutoff), lane.box);
  }

  bool has_real_powers_, has_vast_ratio_;
};

}  // namespace

std::vector<bool> detail::needed_nodes(const Graph& graph) {
  std::vector<bool> is_needed(graph.nodes.size());
  for (const NodeId output : graph.outputs) is_needed[output] = true;
  for (std::size_t id = graph.nodes.size(); id-- > 0;) {
    const Node& node = graph.nodes[id];
    for (const NodeId input : node.op == Op::select ? node.inputs().first(1) : node.inputs())
      is_needed[input] = is_needed[input] || is_needed[id];
  }
  return is_needed;
}

bool detail::is_excluded_by_growth(const Graph& graph, std::span<const Interval> targets,
                                   std::span<const Interval> box) {
  constexpr std::size_t effort = 20'000;  // Bisections times nodes.
  double least = 0;
  for (const Interval side : box) least = std::max(least, side.mignitude());
  std::vector<NodeId> coordinates;
  Box offsets;
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.op != Op::variable || box[node.index].magnitude() < least) continue;
    coordinates.push_back(id);
    offsets.push_back(box[node.index]);
  }
  if (std::ranges::none_of(offsets, [](Interval side) { return side.mignitude() >= 1; })) return false;
  Box part(box.begin(), box.end());
  const auto is_excluded = [&](const Box& direction, Interval size) {
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      Interval& side = part[graph.nodes[coordinates[k]].index];
      side = meet(offsets[k], direction[k] * size);
      if (side.is_empty()) return true;
    }
    return bound_at_scale(graph, targets, part, {coordinates, direction, size, true}) == infinity;
  };
  return holds_in_all_directions(offsets, is_excluded, static_cast<int>(effort / graph.nodes.size()));
}

Contractor Contractor::growth() { return contractor_of<Growth>("growth", Keeps::better_points); }

}  // namespace pincer
