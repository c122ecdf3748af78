#include "sets/model.hpp"

#include "evaluate/propagate.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::sets {

Model::Model(const Problem& problem, double eq_tol)
    : formulas(problem.formulas.size()), targets(formulas, Interval::entire()), is_strict(formulas) {
  if (problem.variables.empty()) throw Error("there is no variable; declare one, as in \"x in [0, 1]\"");
  std::vector<Function> functions = problem.formulas;
  for (const Constraint& constraint : problem.constraints) {
    functions.push_back(constraint.function);
    targets.push_back(constraint.relation == Relation::equal ? unchecked(-eq_tol, eq_tol) : unchecked(-infinity, 0));
    is_strict.push_back(constraint.relation == Relation::less);
  }
  graph = merge(functions, problem.variables.size());
  program = compile(graph);
  for (const Variable& variable : problem.variables) {
    outer.push_back(variable.bounds.outer());
    inner.push_back(variable.bounds.inner());
  }
  Box box = outer;
  if (!Propagator(graph).contract(box, targets)) return;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!box[j].is_bounded())
      throw Error("nothing is seen to bound the variable '" + problem.variables[j].name + "'; give it a finite range");
  }
  core = box;
}

bool Model::holds(std::size_t output, const Form& form) const {
  return form.regularity >= Regularity::defined && targets[output].contains(form.range) &&
         (!is_strict[output] || form.range.hi() < 0);
}

Interval volume_of(std::span<const Interval> box) {
  double lo = 1, hi = 1;
  for (const Interval side : box) {
    if (side.is_empty()) return 0;
    lo = mul_down(lo, std::min(sub_down(side.hi(), side.lo()), largest));
    hi = mul_up(hi, sub_up(side.hi(), side.lo()));
  }
  return unchecked(lo, hi);
}

double relative_width(Interval side, Interval whole) {
  if (next_up(side.lo()) >= side.hi()) return 0;
  const double radius = side.hi() / 2 - side.lo() / 2, whole_radius = whole.hi() / 2 - whole.lo() / 2;
  return whole_radius > 0 ? std::min(radius / whole_radius, 1.0) : 0;
}

Interval half_of(Interval side, bool is_upper) {
  return is_upper ? unchecked(side.mid(), side.hi()) : unchecked(side.lo(), side.mid());
}

}  // namespace pincer::detail::sets
