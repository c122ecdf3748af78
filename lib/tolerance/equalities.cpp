#include "tolerance/equalities.hpp"

#include "evaluate/precise.hpp"
#include "evaluate/propagate.hpp"
#include "expression/transform.hpp"
#include "interval/margins.hpp"
#include "limits/budget.hpp"
#include "model/model.hpp"

namespace pincer::detail {
namespace {

// With T > 0 and t > 0:  |h| <= T  if and only if  |h·(t/T)| <= t.
Function rescaled(const Function& h, const Function& exact, double rounded) {
  Builder builder;
  const NodeId ratio = builder.apply(Op::div, builder.number(rounded), builder.insert(graph_of(exact)).front());
  const NodeId product = builder.apply(Op::mul, ratio, builder.insert(graph_of(h)).front());
  return FunctionAccess::function(builder.finish(h.arity(), {&product, 1}));
}

// Within its range, a variable x equals max(a, min(x, b)) for any a below that range and b above it.
NodeId clamped(Builder& builder, NodeId x, const Bounds& bounds) {
  const auto [lower, upper] = Margins::of(bounds);
  const auto sum = [&](double end, double margin) {
    return builder.apply(Op::add, builder.number(end), builder.number(margin));
  };
  if (upper > 0) x = builder.apply(Op::min, x, sum(bounds.outer().hi(), -upper));
  if (lower > 0) x = builder.apply(Op::max, x, sum(bounds.outer().lo(), lower));
  return x;
}

}  // namespace

Restated with_double_eq_tol(const Problem& problem, const SearchOptions& options, Formulas formulas) {
  Restated result{problem, options};
  if (!options.exact_eq_tol) return result;
  const LimitsScope suspended(nullptr);  // Without the question there is no answer, and it takes one pass.
  const Function& exact = *options.exact_eq_tol;
  if (exact.arity() != 0 || !graph_of(exact).parameters.empty()) throw Error("exact_eq_tol must be a constant");
  const auto [enclosure, regularity] = evaluate_precisely(graph_of(exact), 0, {});
  if (regularity < Regularity::defined || !enclosure.is_bounded() || (enclosure.lo() <= 0 && enclosure != Interval(0)))
    throw Error("eq_tol must be 0, or positive and within the range of doubles");
  result.options.exact_eq_tol.reset();
  result.options.eq_tol = enclosure.hi();
  if (enclosure.is_point()) return result;
  for (auto& [function, relation] : result.problem.constraints) {
    if (relation == Relation::equal) function = rescaled(function, exact, enclosure.hi());
  }
  if (formulas == Formulas::equations) {
    for (Function& formula : result.problem.formulas) formula = rescaled(formula, exact, enclosure.hi());
  }
  return result;
}

std::optional<Box> feasible_hull(const Problem& problem, double eq_tol) {
  const Model model = Model::of({problem.variables, {}, problem.constraints}, eq_tol);
  Box box = model.outer_box();
  return Propagator(model.graph).contract(box, model.targets()) ? std::optional(box) : std::nullopt;
}

bool is_narrowly_infeasible(const Problem& problem, double eq_tol, const std::function<bool()>& is_overdue) {
  const std::optional<Box> box = feasible_hull(problem, eq_tol);
  if (!box) return true;
  Builder builder;
  std::vector<NodeId> variables;
  variables.reserve(box->size());
  for (const Variable& variable : problem.variables)
    variables.push_back(clamped(builder, builder.variable(variables.size()), variable.bounds));
  for (const auto& [function, relation] : problem.constraints) {
    if (is_overdue()) break;
    NodeId excess = builder.insert(graph_of(function), variables).front();
    if (relation == Relation::equal)
      excess = builder.apply(Op::sub, builder.apply(Op::abs, excess), builder.number(eq_tol));
    const Interval range = evaluate_precisely(builder.finish(box->size(), {&excess, 1}), 0, *box).range;
    if (range.is_empty() || range.lo() > 0) return true;
  }
  return false;
}

}  // namespace pincer::detail
