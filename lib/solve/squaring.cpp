#include "solve/squaring.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "evaluate/natural.hpp"
#include "expression/normal_form.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/directions.hpp"
#include "limits/budget.hpp"
#include "model/best_rows.hpp"
#include "prove/exact_point.hpp"
#include "prove/obstacles.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_boxes_examined = 200, most_examined_unknowns = 200;

void refuse_likely_constants(const Problem& problem) {
  for (const auto& [name, bounds] : problem.variables) {
    if (!bounds.outer().is_entire() || (name != "e" && name != "i" && name != "j")) continue;
    throw Error(fmt::format(
        "there are fewer equations than unknowns, and '{0}' is one of these: write {1}, or give '{0}' a range", name,
        name == "e" ? "exp(1) for Euler's number" : "1j for the imaginary unit"));
  }
}

// weight·f - shift.
Function scaled(const Function& f, double weight, double shift) {
  Builder builder;
  const NodeId product = builder.apply(Op::mul, builder.number(weight), builder.insert(graph_of(f)).front());
  const NodeId output = builder.apply(Op::sub, product, builder.number(shift));
  return FunctionAccess::function(builder.finish(f.arity(), {&output, 1}));
}

}  // namespace

Problem squared(const Problem& problem, double eq_tol) {
  const std::size_t n = problem.variables.size();
  Problem result{problem.variables};
  std::vector<Function> equations = problem.formulas;
  for (const Constraint& constraint : problem.constraints) {
    constraint.relation == Relation::equal ? equations.push_back(constraint.function)
                                           : result.constraints.push_back(constraint);
  }
  if (equations.size() == n || equations.empty() || n == 0) return problem;
  if (equations.size() < n) refuse_likely_constants(problem);
  require_square(n, n);

  const Graph graph = merge(equations, n);
  std::vector<std::size_t> independent = leading_square(equations.size()).rows;
  if (eq_tol == 0) independent = independent_outputs(graph);
  Box outer;
  for (const Variable& variable : problem.variables) outer.push_back(variable.bounds.outer());
  const std::vector<std::size_t> chosen = best_rows(graph, independent, outer);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    if (std::ranges::binary_search(chosen, i)) {
      result.formulas.push_back(equations[i]);
    } else if (std::ranges::binary_search(independent, i)) {
      for (const double sign : {1.0, -1.0}) result.constraints.push_back({scaled(equations[i], sign, eq_tol)});
    } else {
      result.constraints.push_back({scaled(equations[i], 0, 1)});  // It need only have a value.
    }
  }
  Builder builder;
  const NodeId zero = builder.number(0);
  result.formulas.resize(n, FunctionAccess::function(builder.finish(n, {&zero, 1})));
  return result;
}

void prove_undecided(const RootProblem& problem, Solutions& result) {
  const Model& model = problem.model();
  const System& system = problem.system();
  if (system.unknowns() > most_examined_unknowns) return;
  std::size_t tried = 0;
  for (Solution& solution : result.solutions) {
    if (solution.proof != Proof::undecided || tried++ >= most_boxes_examined) continue;
    const auto touches = [&](const Solution& other) {
      return &other != &solution && intersects(other.box, solution.box);
    };
    spend(result.solutions.size());
    if (std::ranges::any_of(result.solutions, touches)) continue;
    const std::optional<Box> exact = system.parameters().empty()
                                         ? exact_point(model.graph, model.conditions, model.bounds, solution.box)
                                         : std::nullopt;
    if (exact && is_subset(*exact, solution.box)) {
      const bool is_unique = Newton(system, leading_square(system.unknowns())).is_injective(solution.box);
      solution.proof = is_unique ? Proof::unique : Proof::exists;
      continue;
    }
    Box room = solution.box;
    if (!intersect_with(room, problem.inner())) continue;
    const std::optional<Box> root = problem.prover().prove(midpoint(generic_point(room)), room);
    if (root && problem.admits(system.with_parameters(*root)) == RootProblem::Answer::yes)
      solution.proof = Proof::exists;
  }
}

std::vector<Obstacle> obstacles_of(const RootProblem& problem, const Solutions& result) {
  const System& system = problem.system();
  Newton newton(system, leading_square(system.unknowns()));
  std::vector<Obstacle> obstacles;
  for (const Solution& solution : result.solutions) {
    if (solution.proof != Proof::undecided) continue;
    Cause& cause = obstacles.emplace_back(Obstacle{Cause::multiple_root, solution.box}).cause;
    within_budget([&] {
      const Box box = system.with_parameters(solution.box);
      if (const std::optional<Cause> irregular = irregularity(problem.model().graph, box)) {
        cause = *irregular;
      } else if (system.unknowns() <= most_examined_unknowns && newton.is_injective(box)) {
        cause = problem.admits(box) == RootProblem::Answer::maybe ? Cause::boundary : Cause::rounding;
      }
      if (!system.parameters().empty() && (cause == Cause::rounding || cause == Cause::multiple_root))
        cause = Cause::parameters;
    });
  }
  return obstacles;
}

}  // namespace pincer::detail
