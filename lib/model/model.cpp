#include "model/model.hpp"

#include <algorithm>

#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "plan/batch.hpp"
#include "rounding/directed.hpp"

namespace pincer {

std::vector<Variable> variables_of(const Box& box) {
  std::vector<Variable> variables;
  variables.reserve(box.size());
  for (const Interval side : box) variables.push_back({"x" + std::to_string(variables.size() + 1), side});
  return variables;
}

namespace detail {

Model::Model(Graph functions, std::vector<Bounds> ranges, std::vector<Condition> constraints, std::size_t freed)
    : graph(std::move(functions)),
      bounds(std::move(ranges)),
      conditions(std::move(constraints)),
      free_parameters(freed) {}

Model Model::of(const Problem& problem, double eq_tol) {
  std::vector<Function> functions = problem.formulas;
  std::vector<Condition> conditions;
  for (const auto& [function, relation] : problem.constraints) {
    functions.push_back(function);
    conditions.push_back({relation == Relation::equal ? unchecked(-eq_tol, eq_tol) : unchecked(-infinity, 0),
                          relation == Relation::less});
  }
  std::vector<Bounds> bounds;
  for (const Variable& variable : problem.variables) bounds.push_back(variable.bounds);
  return {merge(functions, problem.variables.size()), std::move(bounds), std::move(conditions)};
}

bool Model::has_equalities() const { return std::ranges::any_of(conditions, &Condition::is_equality); }

Box Model::targets(double cutoff) const {
  Box box(formulas(), has_objective() ? unchecked(-infinity, cutoff) : Interval::entire());
  for (const Condition& condition : conditions) box.push_back(condition.target);
  return box;
}

Box Model::outer_box() const {
  Box box(arity());
  std::ranges::transform(bounds, box.begin(), &Bounds::outer);
  return box;
}

Box Model::inner_box() const {
  Box box(arity());
  std::ranges::transform(bounds, box.begin(), &Bounds::inner);
  return box;
}

Model Model::with_free_parameters() const {
  std::vector<Bounds> all = bounds;
  for (const auto& parameter : graph.parameters) all.push_back(parameter->bounds);
  return {parameters_as_variables(graph), std::move(all), conditions, free_parameters + graph.parameters.size()};
}

CompiledModel::CompiledModel(const Model& model) : program(compile(model.graph)) {}

}  // namespace detail
}  // namespace pincer
