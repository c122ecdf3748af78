#include "prove/feasibility.hpp"

#include <algorithm>
#include <cmath>

#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

Interval witness_side(double x, const Bounds& bounds) {
  const double lo = std::max(bounds.lower().hi(), -largest);
  const double hi = std::min(bounds.upper().lo(), largest);
  if (lo > hi) return bounds.lower();
  const double inside = std::clamp(std::isnan(x) ? 0 : x, lo, hi) + 0.0;  // Adding zero turns -0 into 0.
  return unchecked(inside, inside);
}

Box movable_box(const Model& model) {
  Box box;
  for (const Bounds& bounds : model.bounds) {
    const Interval inner = meet(bounds.inner(), unchecked(-largest, largest));
    box.push_back(inner.is_empty() ? Interval(bounds.lower().mid()) : inner);
  }
  return box;
}

Graph equalities_of(const Model& model) {
  Builder builder;
  std::vector<NodeId> variables;
  for (const Bounds& bounds : model.bounds)
    variables.push_back(bounds.inner().is_empty() ? builder.enclosed(bounds.lower())
                                                  : builder.variable(variables.size()));
  const std::vector<NodeId> outputs = builder.insert(model.graph, variables);
  std::vector<NodeId> equations;
  for (std::size_t k = 0; k < model.conditions.size(); ++k) {
    if (model.conditions[k].is_equality()) equations.push_back(outputs[k + 1]);
  }
  return builder.finish(model.arity(), equations);
}

bool meets_conditions(const Model& model, std::span<const Decorated> ranges, bool skips_equalities) {
  for (std::size_t k = 0; k < model.conditions.size(); ++k) {
    const Condition& condition = model.conditions[k];
    if (skips_equalities && condition.is_equality()) continue;
    if (!condition.holds_on(ranges[model.graph.outputs[model.formulas() + k]])) return false;
  }
  return true;
}

}  // namespace pincer::detail
