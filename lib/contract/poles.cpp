// The contractor for boxes around a point at which a divisor vanishes (Lemma Directions).
#include <algorithm>

#include "contract/asymptotics.hpp"
#include "contract/contractor.hpp"
#include "contract/singular.hpp"
#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/directions.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_pole_coordinates = 6, most_poles_tried = 4, most_pole_nodes = 2000;
constexpr int most_zero_depth = 32;
constexpr double pole_effort = 100'000;  // Bisections times nodes.

class Poles final : public LaneContractor {
 public:
  explicit Poles(Workspace& workspace) : LaneContractor(workspace), graph_(model_.graph) {
    if (graph_.nodes.size() > most_pole_nodes) return;
    evaluate_natural(graph_, model_.outer_box(), values_);
    const std::vector<bool> is_needed = needed_nodes(graph_);
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      const Node& node = graph_.nodes[id];
      if (!is_needed[id] || node.inputs().empty() || node.op == Op::select) continue;
      // The operands at whose zeros the operation has no value.
      const NodeId a = node.inputs().front(), b = node.inputs().back(), divisor = node.op == Op::div ? b : a;
      const Interval other = values_[node.op == Op::div ? a : b].range;
      const Regularity at_zero = node.op == Op::div ? Regularity::nowhere : regularity(node.operation(), {}, other);
      if (at_zero == Regularity::nowhere && may_be_zero(divisor) && std::ranges::count(divisors_, divisor) == 0)
        divisors_.push_back(divisor);
    }
  }

 private:
  bool may_be_zero(NodeId id) const { return values_[id].range.contains(0.0); }

  // Adds nodes such that this one is zero, or has no value, wherever they all are zero.
  void add_coordinates(NodeId id, bool splits_all, int depth, std::vector<NodeId>& coordinates) const {
    const Node& node = graph_.nodes[id];
    if (coordinates.size() > most_pole_coordinates || std::ranges::count(coordinates, id) > 0) return;
    if (node.inputs().empty() || node.op == Op::select || depth == most_zero_depth) return coordinates.push_back(id);
    const NodeId a = node.inputs().front(), b = node.inputs().back();
    const auto is_followed = [&](NodeId operand) {
      return may_be_zero(operand) && graph_.nodes[operand].op != Op::constant;
    };
    const auto at_zero = [&](NodeId operand) { return is_followed(operand) ? Interval() : values_[operand].range; };
    const Interval signs = values_[a].range * values_[b].range;
    const bool is_kept_whole = (node.op == Op::add && signs.lo() < 0) || (node.op == Op::sub && signs.hi() > 0) ||
                               (node.op == Op::mul && is_followed(a) && is_followed(b)) || node.op == Op::pow ||
                               node.op == Op::cbrt;
    if (enclose(node.operation(), at_zero(a), at_zero(b)) != Interval() || (is_kept_whole && !splits_all) ||
        std::ranges::none_of(node.inputs(), is_followed))
      return coordinates.push_back(id);
    for (const NodeId input : node.inputs()) {
      if (is_followed(input) && ++visits_ < most_pole_nodes) {
        add_coordinates(input, splits_all, depth + 1, coordinates);
      } else if (is_followed(input)) {
        coordinates.push_back(input);
      }
    }
  }

  // A lower bound of the objective on the feasible points that is at least `wanted`, if one is found.
  std::optional<double> bound(const Box& box, std::span<const NodeId> coordinates, double wanted) const {
    Box offsets;
    offsets.reserve(coordinates.size());
    for (const NodeId id : coordinates) offsets.push_back(values_[id].range);
    if (!is_bounded(offsets)) return std::nullopt;
    const Box targets = model_.targets(goal().cutoff);
    double least = infinity;
    const auto holds = [&](const Box& direction, Interval size) {
      const double lower = bound_at_scale(graph_, targets, box, {coordinates, direction, size, false});
      if (lower >= wanted) least = std::min(least, lower);
      return lower >= wanted;
    };
    const int effort = static_cast<int>(pole_effort / static_cast<double>(graph_.nodes.size()));
    return holds_in_all_directions(offsets, holds, effort) ? std::optional(least) : std::nullopt;
  }

  bool narrow(Lane& lane) override {
    if (divisors_.empty() || goal().is_close(lane.lower)) return true;
    evaluate_natural(graph_, lane.box, values_);
    // What would close the box, or else discard it.
    const double close = goal().incumbent - 0.75 * goal().tolerance.near(goal().incumbent);
    const double wanted = model_.has_objective() ? std::min(close, goal().cutoff) : infinity;
    std::vector<std::vector<NodeId>> tried;
    for (const NodeId divisor : divisors_) {
      for (const bool splits_all : {false, true}) {
        if (!may_be_zero(divisor) || tried.size() == most_poles_tried) break;
        std::vector<NodeId> coordinates;
        visits_ = 0;
        add_coordinates(divisor, splits_all, 0, coordinates);
        if (coordinates.size() > most_pole_coordinates || std::ranges::count(tried, coordinates) > 0) continue;
        std::optional<double> lower = bound(lane.box, coordinates, wanted);
        if (lower) return lane.raise_lower(*lower);
        if (model_.has_objective() && lane.lower == -infinity) lower = bound(lane.box, coordinates, -largest);
        if (lower && !lane.raise_lower(*lower)) return false;
        tried.push_back(std::move(coordinates));
      }
    }
    return true;
  }

  const Graph& graph_;
  std::vector<NodeId> divisors_;
  std::vector<Decorated> values_;
  mutable std::size_t visits_ = 0;
};

}  // namespace

Contractor pole_contractor() { return contractor_of<Poles>("poles", Keeps::better_points); }

}  // namespace pincer::detail
