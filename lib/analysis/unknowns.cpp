#include "analysis/unknowns.hpp"

#include <algorithm>

#include "evaluate/region.hpp"
#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "model/model.hpp"
#include "pincer/linsolve.hpp"
#include "search/tolerance.hpp"

namespace pincer::detail {
namespace {

bool is_unknown(const Variable& variable) { return !variable.bounds.outer().is_bounded(); }

std::vector<std::size_t> unknowns_of(const Problem& problem) {
  std::vector<std::size_t> unknowns;
  for (std::size_t j = 0; j < problem.variables.size(); ++j) {
    if (is_unknown(problem.variables[j])) unknowns.push_back(j);
  }
  const auto equalities = std::ranges::count(problem.constraints, Relation::equal, &Constraint::relation);
  return std::ssize(unknowns) == equalities ? unknowns : std::vector<std::size_t>();
}

// The equalities in the unknowns, with the other variables as parameters. Nothing is proved unless they are linear.
LinearSolution solve_for(const std::vector<std::size_t>& unknowns, const Problem& problem,
                         const SearchOptions& options) {
  Builder builder;
  Problem system;
  std::vector<NodeId> arguments;
  for (const Variable& variable : problem.variables) {
    const auto as_parameter =
        std::make_shared<const Parameter>(Parameter{std::to_string(arguments.size()), variable.bounds});
    arguments.push_back(is_unknown(variable) ? builder.variable(system.variables.size())
                                             : builder.parameter(as_parameter));
    if (is_unknown(variable)) system.variables.push_back({variable.name});
  }
  for (const auto& [function, relation] : problem.constraints) {
    if (relation != Relation::equal) continue;
    system.constraints.push_back(
        {FunctionAccess::function(builder.finish(unknowns.size(), builder.insert(graph_of(function), arguments))),
         relation});
  }
  try {
    return linsolve(system, options);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

Problem with_parameters_as_variables(const Problem& problem) {
  const Model model = Model::of(problem, 0);
  if (model.graph.parameters.empty()) return problem;
  Problem result{problem.variables};
  std::size_t unnamed = 0;
  for (const auto& parameter : model.graph.parameters) {
    result.variables.push_back(
        {parameter->name.empty() ? "interval " + std::to_string(++unnamed) : parameter->name, parameter->bounds});
  }
  const Function all = FunctionAccess::function(model.with_free_parameters().graph);
  for (std::size_t k = 0; k < problem.formulas.size(); ++k) result.formulas.push_back(all.output(k));
  for (const Constraint& constraint : problem.constraints)
    result.constraints.push_back({all.output(result.formulas.size() + result.constraints.size()), constraint.relation});
  return result;
}

Range range_over_unknowns(Problem problem, const SearchOptions& options) {
  const std::vector<std::size_t> unknowns = unknowns_of(problem);
  const auto is_free = [&](std::size_t j) { return problem.variables[j].bounds.outer().is_entire(); };
  if (unknowns.empty() || options.eq_tol > 0 || !std::ranges::all_of(unknowns, is_free)) return range(problem, options);
  const LinearSolution solution = solve_for(unknowns, problem, options);
  if (solution.status != Status::proved) return range(problem, options);
  Estimate known;
  const Graph& formula = graph_of(problem.formulas[0]);
  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    // The margin leaves room for a proof of existence at each end.
    const Interval outer = solution.outer[k];
    problem.variables[unknowns[k]].bounds =
        outer + unchecked(-1, 1) * (outer.width() / 64 + 1e-9 * outer.magnitude() + 1e-300);
    const Node& node = formula.nodes[formula.outputs[0]];
    const std::optional<Interval> inner = solution.inner[k];
    if (node.op == Op::variable && node.index == unknowns[k] && inner && problem.constraints.size() == unknowns.size())
      known = {outer, inner, unchecked(outer.lo(), inner->lo()), unchecked(inner->hi(), outer.hi())};
  }
  SearchOptions own = options;
  const bool is_settled = is_narrow(known.min, options) && is_narrow(known.max, options);
  // A few boxes may still find the worst cases.
  if (is_settled) own.max_boxes = std::min<std::uint64_t>(own.max_boxes, 16);
  Range result = range(problem, own);
  const Estimate both = combined(result, known);
  result.outer = both.outer;
  // A witness stays if the enclosure that it proves is as good as any, or good enough.
  const auto settle = [&](Interval& end, Interval witnessed, Interval best, std::optional<Box>& witness) {
    const bool keeps = witness && (witnessed == best || is_narrow(witnessed, options));
    end = keeps ? witnessed : best;
    if (!keeps) witness.reset();
  };
  if (!both.outer.is_empty() && !result.min.is_empty()) {
    settle(result.min, unchecked(both.min.lo(), std::max(result.min.hi(), both.min.hi())), both.min,
           result.min_witness);
    settle(result.max, unchecked(std::min(result.max.lo(), both.max.lo()), both.max.hi()), both.max,
           result.max_witness);
  }
  if (is_settled) result.status = Status::converged;
  return result;
}

Problem derivative_problem(const Problem& problem, std::size_t variable) {
  const std::vector<std::size_t> unknowns = unknowns_of(problem);
  if (unknowns.empty()) return {problem.variables, {problem.formulas[0].derivative(variable)}};
  const std::size_t n = problem.variables.size();
  Problem result{problem.variables};
  for (const std::size_t j : unknowns) result.variables.push_back({problem.variables[j].name + "'"});
  const auto padded = [&](const Function& f) {
    return Function::trace(result.variables.size(), [&](const auto& x) { return f(std::span(x).first(n)); });
  };
  // df/dp + Σ df/du·u'.
  const auto total_derivative = [&](const Function& f) {
    return Function::trace(result.variables.size(), [&](const std::vector<Expression>& x) {
      const std::span<const Expression> own = std::span(x).first(n);
      Expression sum = f.derivative(variable)(own);
      for (const Node& node : graph_of(f).nodes) {
        const auto unknown = node.op == Op::variable ? std::ranges::find(unknowns, node.index) : unknowns.end();
        if (unknown != unknowns.end()) sum += f.derivative(*unknown)(own) * x[n + (unknown - unknowns.begin())];
      }
      return sum;
    });
  };
  result.formulas = {total_derivative(problem.formulas[0])};
  for (const auto& [function, relation] : problem.constraints) {
    const bool holds_unknown = std::ranges::any_of(graph_of(function).nodes, [&](const Node& node) {
      return node.op == Op::variable && std::ranges::binary_search(unknowns, node.index);
    });
    if (relation == Relation::equal || holds_unknown) result.constraints.push_back({padded(function), relation});
    if (relation == Relation::equal) result.constraints.push_back({total_derivative(function), relation});
  }
  return result;
}

}  // namespace pincer::detail
