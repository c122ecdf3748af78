#include "sets/bounded_model.hpp"

#include "evaluate/propagate.hpp"
#include "interval/discrete.hpp"

namespace pincer::detail::sets {

BoundedModel::BoundedModel(const Problem& problem, double eq_tol) : Model(Model::of(problem, eq_tol)) {
  if (problem.variables.empty()) throw Error("there is no variable; declare one, as in \"x in [0, 1]\"");
  for (const Bounds& range : bounds) require_continuous(range, "a paving or an image");
  Box box = outer;
  if (!Propagator(graph).contract(box, targets())) return;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!box[j].is_bounded())
      throw Error("nothing is seen to bound the variable '" + problem.variables[j].name + "'; give it a finite range");
  }
  core = box;
}

}  // namespace pincer::detail::sets
