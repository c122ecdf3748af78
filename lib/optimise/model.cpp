#include "optimise/model.hpp"

#include "expression/transform.hpp"

namespace pincer::detail::optimise {
namespace {

// Limits on nodes times variables. The forms of a gradient may take that much room, and a second derivative costs a
// sweep of the graph for each variable.
constexpr std::size_t most_for_slopes = 20'000'000;
constexpr std::size_t most_for_curvatures = 4'000;

}  // namespace

Model::Model(const Task& source)
    : task(source),
      targets(targets_of(task)),
      values(compile(task.graph)),
      with_derivatives(values),
      outputs(task.graph.outputs.size()),
      slopes(task.arity()),
      curvatures(task.arity()) {
  const std::size_t size = task.graph.nodes.size() * task.arity();
  for (const Node& node : task.graph.nodes) {
    has_waves = has_waves || is_wave(node.op);
    has_real_powers = has_real_powers || node.op == Op::pow;
  }
  has_slopes = size <= most_for_slopes;
  if (!has_slopes) return;
  const auto builder = std::make_shared<Builder>();
  std::vector<NodeId> nodes = builder->insert(task.graph);
  const auto append = [&nodes](NodeId node) {
    nodes.push_back(node);
    return static_cast<std::uint32_t>(nodes.size() - 1);
  };
  for (std::uint32_t function = 0; function < task.graph.outputs.size(); ++function) {
    for (const Partial& first : differentiate(builder, nodes[function])) {
      slopes[first.variable].push_back({function, append(first.node)});
      if (!task.conditions.empty() || size > most_for_curvatures) continue;
      NodeId curvature = builder->number(0);
      for (const Partial& second : differentiate(builder, first.node)) {
        if (second.variable == first.variable) curvature = second.node;
      }
      curvatures[first.variable] = append(curvature);
    }
  }
  with_derivatives = compile(builder->finish(task.arity(), nodes));
  outputs = nodes.size();
}

}  // namespace pincer::detail::optimise
