#include "flow/dynamics.hpp"

#include "expression/transform.hpp"

namespace pincer::detail::ode {

Dynamics::Dynamics(const FlowProblem& problem)
    : states(problem.field.outputs()),
      first_disturbance(problem.variables.size() - problem.disturbances),
      variables(problem.variables.size()),
      is_map(problem.is_map) {
  std::vector<Function> functions{problem.field};
  for (const Constraint& claim : problem.claims) {
    functions.push_back(claim.function);
    relations.push_back(claim.relation);
  }
  const Function all = Function::stack(functions);
  const Graph& given = FunctionAccess::graph(all);
  for (const Variable& variable : problem.variables) ranges.push_back(variable.bounds);

  const auto builder = std::make_shared<Builder>();
  std::vector<NodeId> arguments, parameter_nodes;
  arguments.reserve(variables + 1);
  for (std::size_t i = 0; i < variables; ++i) arguments.push_back(builder->variable(i));
  for (const auto& parameter : given.parameters) {
    parameter_nodes.push_back(builder->variable(ranges.size()));
    parameters.push_back(*parameter);
    ranges.push_back(parameter->bounds);
  }
  arguments.push_back(builder->variable(sides()));
  std::vector<NodeId> outputs = builder->insert(given, arguments, parameter_nodes);
  claims = builder->finish(sides() + 1, std::span(outputs).subspan(states));
  outputs.resize(states);
  field = builder->finish(sides() + 1, outputs);
  for (std::size_t row = 0; row < states; ++row) {
    for (const Partial& partial : differentiate(builder, outputs[row])) {
      if (partial.variable >= states && !is_disturbance(partial.variable)) continue;
      slopes.push_back({row, partial.variable, outputs.size()});
      outputs.push_back(partial.node);
    }
  }
  linearised = builder->finish(sides() + 1, outputs);

  std::vector<int> degrees(states, SeriesProgram::any_degree);
  degrees.resize(sides(), 0);
  degrees.push_back(1);
  const int order = is_map ? 0 : thin_time_order;
  field_program = std::make_unique<SeriesProgram>(field, degrees, order);
  linearised_program = std::make_unique<SeriesProgram>(linearised, degrees, order);
  constants = long_constants(field_program->graph());
}

Regularity Dynamics::regularity_of(const Graph& graph, std::span<const Decorated> values) const {
  Regularity least = Regularity::smooth;
  for (std::size_t i = 0; i < states; ++i) least = std::min(least, values[graph.outputs[i]].regularity);
  return least;
}

}  // namespace pincer::detail::ode
