#include "prove/feasibility.hpp"

#include <algorithm>
#include <cmath>

#include "expression/builder.hpp"
#include "expression/rational.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

Interval witness_side(double x, const Bounds& bounds) {
  if (bounds.is_discrete()) return nearest_member(bounds, x);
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

Graph equalities_of(const Model& model, std::span<const Interval> witness) {
  Builder builder;
  std::vector<NodeId> variables;
  for (const Bounds& bounds : model.bounds) {
    const std::size_t j = variables.size();
    const bool is_held = bounds.inner().is_empty() || (!witness.empty() && bounds.is_discrete());
    variables.push_back(is_held ? builder.enclosed(witness.empty() ? bounds.lower() : witness[j])
                                : builder.variable(j));
  }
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

std::optional<bool> meets_conditions_exactly(const Model& model, std::span<const Interval> witness,
                                             std::span<const Decorated> ranges) {
  std::vector<std::size_t> open;
  for (std::size_t i = model.formulas(); i < model.outputs(); ++i) {
    const Decorated& value = ranges[model.graph.outputs[i]];
    if (model.condition_of(i).fails_for_all(value.range)) return false;
    if (!model.condition_of(i).holds_on(value)) open.push_back(i);
  }
  std::vector<std::string_view> fractions(witness.size());
  for (std::size_t j = 0; j < witness.size(); ++j) fractions[j] = fraction_of(model.bounds[j], witness[j]);
  const auto values =
      open.empty() ? decltype(rational_values(model.graph, {}))() : rational_values(model.graph, witness, fractions);
  std::optional<bool> answer = true;
  for (const std::size_t i : open) {
    const std::optional<RationalValue>& value = values[i];
    const Condition condition = model.condition_of(i);
    // Only the sign is asked, which settles all but an equality with a tolerance.
    const bool is_known =
        value && condition.regularity <= Regularity::defined && (value->sign == 0 || condition.target.hi() == 0);
    if (is_known && !condition.holds_for_all(Interval(value->sign))) return false;
    if (!is_known) answer.reset();
  }
  return answer;
}

}  // namespace pincer::detail
