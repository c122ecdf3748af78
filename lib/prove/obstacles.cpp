#include "prove/obstacles.hpp"

#include <algorithm>

#include "evaluate/natural.hpp"
#include "interval/boxes.hpp"
#include "prove/feasibility.hpp"

namespace pincer {

std::string_view to_string(Cause cause) {
  constexpr std::array names{"rounding",  "singularity", "domain-edge", "jump",          "infinity",
                             "unbounded", "parameters",  "feasibility", "multiple-root", "boundary"};
  return names.at(static_cast<std::size_t>(cause));
}

namespace detail {
namespace {

// For an operation that is not Lipschitz on operands that are.
Cause cause_of(Op op, Interval value, Regularity regularity) {
  if (!value.is_empty() && !value.is_bounded()) return Cause::singularity;
  if (op == Op::div || op == Op::recip || op == Op::pown) return Cause::singularity;
  const bool is_step = op == Op::select || op == Op::sign || op == Op::floor || op == Op::ceil || op == Op::kink;
  if (is_step || (op == Op::atan2 && regularity >= Regularity::defined)) return Cause::jump;
  return op == Op::atan2 || op == Op::cbrt ? Cause::singularity : Cause::domain_edge;
}

}  // namespace

std::optional<Cause> irregularity(const Graph& graph, std::span<const Interval> box) {
  if (std::ranges::any_of(box, is_at_infinity)) return Cause::infinity;
  Box around;
  around.reserve(box.size());
  for (const Interval side : box)
    around.push_back(side.is_bounded() ? widened(side, std::min(side.width(), 1e-6 * side.magnitude()) + 1e-14) : side);
  std::vector<Decorated> values;
  evaluate_natural(graph, around, values);
  const auto is_irregular = [&](NodeId id) { return values[id].regularity < Regularity::lipschitz; };
  std::optional<Cause> cause;
  if (const auto output = std::ranges::find_if(graph.outputs, is_irregular); output != graph.outputs.end()) {
    // Follows irregular operands down. A pole on the way is the better explanation.
    for (NodeId id = *output; !cause;) {
      const Node& node = graph.nodes[id];
      std::span<const NodeId> inputs = node.inputs();
      if (node.op == Op::select && !is_irregular(inputs[0])) {
        const Interval condition = values[inputs[0]].range;
        inputs = condition.contains(0.0) ? inputs.first(0) : inputs.subspan(condition.hi() < 0 ? 1 : 2, 1);
      }
      const auto input = std::ranges::find_if(inputs, is_irregular);
      if (node.op == Op::div && values[inputs[1]].range.contains(0.0)) return Cause::singularity;
      if (input == inputs.end()) cause = cause_of(node.op, values[id].range, values[id].regularity);
      if (input != inputs.end()) id = *input;
    }
  }
  const auto is_far = [](Interval side) { return side.magnitude() > 1e100; };
  return std::ranges::any_of(box, is_far) ? Cause::infinity : cause;
}

Cause cause_at(const Model& model, std::span<const Interval> box) {
  if (const std::optional<Cause> cause = irregularity(model.graph, box)) return *cause;
  std::vector<Decorated> values;
  evaluate_natural(model.graph, box, values);
  return meets_conditions(model, values, false) ? Cause::rounding : Cause::feasibility;
}

}  // namespace detail
}  // namespace pincer
