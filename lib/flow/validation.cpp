#include "flow/validation.hpp"

#include <cmath>

#include "expression/graph.hpp"
#include "interval/discrete.hpp"

namespace pincer::detail::ode {
namespace {

constexpr std::size_t max_samples = 1'000'000;

void require_plain_range(const std::string& name, const Bounds& range) {
  if (!range.outer().is_bounded()) throw Error("flow needs a bounded range for '" + name + "'");
  require_continuous(range, "flow");
}

void require_function(const Function& f, std::size_t variables) {
  if (f.arity() != variables + 1) {
    throw Error("a function of " + std::to_string(variables) + " variables and the time is needed, but this one has " +
                std::to_string(f.arity()) + " arguments");
  }
  for (const auto& parameter : FunctionAccess::graph(f).parameters)
    require_plain_range(parameter->name, parameter->bounds);
}

void require_time(const FlowProblem& problem, Interval time) {
  if (time.is_empty() || !(time.magnitude() < 1e300)) throw Error("a time must be a finite number");
  if (time.lo() < problem.from) throw Error("a time lies before the start: flow goes forward only");
  if (problem.is_map && !(time.is_point() && time.lo() == std::floor(time.lo()) && time.magnitude() < 0x1p53))
    throw Error("the times of a map count its steps, so they must be whole numbers");
}

}  // namespace

void require_valid(const FlowProblem& problem, Interval until, const FlowOptions& options) {
  const std::size_t variables = problem.variables.size();
  require_function(problem.field, variables);
  if (problem.disturbances > variables || problem.field.outputs() > variables - problem.disturbances)
    throw Error("there are " + std::to_string(problem.field.outputs()) + " equations, but fewer states have a start");
  for (const Variable& variable : problem.variables) require_plain_range(variable.name, variable.bounds);
  for (const Constraint& claim : problem.claims) {
    require_function(claim.function, variables);
    if (claim.relation == Relation::equal || claim.function.outputs() != 1)
      throw Error("a claim must be an inequality");
  }
  if (!std::isfinite(problem.from)) throw Error("a time must be a finite number");
  require_time(problem, problem.from);
  require_time(problem, until);
  for (const Interval time : options.at) {
    require_time(problem, time);
    if (time.hi() > until.hi()) throw Error("a time lies after the end");
  }
  if (options.samples == 1 || options.samples > max_samples)
    throw Error("the number of samples must be from 2 to " + std::to_string(max_samples));
}

}  // namespace pincer::detail::ode
