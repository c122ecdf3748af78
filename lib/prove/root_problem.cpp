#include "prove/root_problem.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "evaluate/propagate.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "model/seams.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

NodeId insert(Builder& builder, const Function& function, const Problem& problem) {
  require_arity(function.arity(), problem.variables.size());
  return builder.insert(graph_of(function)).front();
}

// The first outputs are the equations, and any others must be smooth. The problem's inequalities are added.
std::shared_ptr<const Model> model_of(const Problem& problem, Builder& builder, std::vector<NodeId> outputs) {
  std::vector<Condition> conditions(problem.variables.size(), {Interval()});
  conditions.resize(outputs.size(), {.regularity = Regularity::smooth});
  for (const auto& [function, relation] : problem.constraints) {
    if (relation == Relation::equal) continue;
    outputs.push_back(insert(builder, function, problem));
    conditions.push_back({unchecked(-infinity, 0), relation == Relation::less});
  }
  std::vector<Bounds> bounds;
  for (const Variable& variable : problem.variables) {
    require_continuous(variable.bounds, "a search for one root or for stationary points");
    bounds.push_back(variable.bounds);
  }
  const Model model(builder.finish(problem.variables.size(), outputs), std::move(bounds), std::move(conditions));
  return std::make_shared<const Model>(model.with_free_parameters());
}

}  // namespace

void require_square(std::size_t equations, std::size_t variables) {
  if (equations == 0) throw Error("there is no equation to solve: write one as \"x^2 = 2\"");
  if (equations != variables) {
    throw Error("the system is not square: it has " + counted(equations, "equation") + " in " +
                counted(variables, "variable") + (variables > 0 ? ". `solve` takes such a system" : ""));
  }
}

void require_point(std::size_t variables, std::span<const double> point) {
  if (point.size() != variables) {
    throw Error("the point has " + counted(point.size(), "coordinate") + " for " + counted(variables, "variable"));
  }
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (!std::isfinite(point[j])) throw Error("coordinate " + std::to_string(j + 1) + " of the point is not finite");
  }
}

RootProblem RootProblem::roots(const Problem& problem, double eq_tol) {
  Builder builder;
  std::vector<NodeId> equations;
  for (const Function& formula : problem.formulas) equations.push_back(insert(builder, formula, problem));
  for (const auto& [function, relation] : problem.constraints) {
    if (relation == Relation::equal) equations.push_back(insert(builder, function, problem));
  }
  require_square(equations.size(), problem.variables.size());
  equations = with_signed_powers(builder, equations);
  if (eq_tol > 0) {
    for (NodeId& equation : equations) {
      const auto slack = std::make_shared<const Parameter>(Parameter{"", Interval(-eq_tol, eq_tol)});
      equation = builder.apply(Op::sub, equation, builder.parameter(slack));
    }
  }
  return RootProblem(model_of(problem, builder, equations));
}

RootProblem RootProblem::stationary(const Problem& problem) {
  if (problem.formulas.size() != 1) {
    throw Error("stationary points are those of one formula, but there are " + std::to_string(problem.formulas.size()));
  }
  if (problem.variables.empty()) throw Error("a formula without variables has no stationary points");
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.relation == Relation::equal)
      throw Error("stationary points cannot be sought under equations: use `minimize`, or solve Lagrange's conditions");
  }
  require_square(problem.variables.size(), problem.variables.size());
  const auto builder = std::make_shared<Builder>();
  const NodeId formula = insert(*builder, problem.formulas.front(), problem);
  std::vector<NodeId> outputs(problem.variables.size(), builder->number(0));
  for (const Partial& partial : differentiate(builder, formula)) outputs[partial.variable] = partial.node;
  // The formula of the gradient may have values where the function has none, or has a step.
  outputs.push_back(formula);
  return RootProblem(model_of(problem, *builder, outputs));
}

RootProblem::RootProblem(std::shared_ptr<const Model> model)
    : model_(std::move(model)),
      system_(model_, &model_->analysis<System>()),
      prover_(system_),
      outer_(model_->outer_box()),
      inner_(model_->inner_box()) {
  inner_.resize(system_->unknowns());
}

RootProblem::Answer RootProblem::admits(const Box& box) const {
  if (!intersects(box, outer_)) return Answer::no;
  bool is_sure = is_subset(box, inner_);
  std::vector<Decorated> values;
  if (model_->outputs() > system_->equations()) evaluate_natural(model_->graph, box, values);
  for (std::size_t i = system_->equations(); i < model_->outputs(); ++i) {
    const Decorated& value = values[model_->graph.outputs[i]];
    if (model_->conditions[i].fails_for_all(value.range)) return Answer::no;
    is_sure = is_sure && model_->conditions[i].holds_on(value);
  }
  return is_sure ? Answer::yes : Answer::maybe;
}

std::optional<Box> RootProblem::exact_root(const Box& box) const {
  Box point = system_->with_parameters(box);
  for (std::size_t j = 0; j < system_->unknowns(); ++j) point[j] = simplest_in(box[j]);
  return vanishes_outside(*system_, {}, point) ? std::optional(point) : std::nullopt;
}

void RootProblem::tighten(Box& box) const {
  Box rest = box;
  if (Propagator(system_->values()).contract(rest, Box(system_->equations()))) {
    std::copy_n(rest.begin(), system_->unknowns(), box.begin());
  }
}

// Puts the coordinates that may be on a bound, or zero, exactly there, and solves for the others.
std::optional<Box> RootProblem::root_on_boundary(const Box& root, Newton& newton) const {
  std::vector<double> point = midpoint(std::span(root).first(inner_.size()));
  Box bounds = inner_;
  for (std::size_t j = 0; j < inner_.size(); ++j) {
    for (const double value : {0.0, inner_[j].lo(), inner_[j].hi()}) {
      if (root[j].contains(value)) bounds[j] = point[j] = value;
    }
  }
  const std::optional<Box> found = prover().prove(point, bounds);
  if (!found) return std::nullopt;
  Box both = root;
  hull_with(both, *found);
  return newton.is_injective(both) ? std::optional(system_->with_parameters(*found)) : std::nullopt;
}

std::optional<Solution> RootProblem::judge(Box root, Newton& newton, Residuals residuals) const {
  if (const std::optional<Box> exact = exact_root(root)) {
    root = *exact;
  } else if (residuals == Residuals::precise || admits(root) == Answer::maybe) {
    newton.shrink(root, Residuals::precise);
    tighten(root);
    root = exact_root(root).value_or(root);
    if (admits(root) == Answer::maybe) root = root_on_boundary(root, newton).value_or(root);
  }
  const Answer answer = admits(root);
  if (answer == Answer::no) return std::nullopt;
  intersect_with(root, outer_);
  return Solution{root, answer == Answer::yes ? Proof::unique : Proof::undecided};
}

}  // namespace pincer::detail
