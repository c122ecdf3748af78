#include "verify/system.hpp"

#include <algorithm>
#include <numeric>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"

namespace pincer::detail {

Square leading_square(std::size_t n) {
  std::vector<std::size_t> indices(n);
  std::iota(indices.begin(), indices.end(), 0);
  return {indices, indices};
}

System::System(const Graph& graph, std::size_t count) {
  for (const auto& parameter : graph.parameters) parameters_.push_back(parameter->bounds.outer());
  const std::size_t arity = graph.arity + parameters_.size();
  const auto builder = std::make_shared<Builder>();
  std::vector<NodeId> outputs = builder->insert(parameters_as_variables(graph));
  outputs.resize(count);
  values_ = builder->finish(arity, outputs);
  for (std::size_t i = 0; i < count; ++i) {
    for (const Partial& partial : differentiate(builder, outputs[i])) {
      entries_.push_back({partial.variable, 0});
      outputs.push_back(partial.node);
    }
    starts_.push_back(entries_.size());
  }
  with_jacobian_ = builder->finish(arity, outputs);
  for (std::size_t k = 0; k < entries_.size(); ++k) entries_[k].node = with_jacobian_.outputs[count + k];
}

Box System::with_parameters(std::span<const Interval> box) const {
  Box result(box.begin(), box.begin() + unknowns());
  result.insert(result.end(), parameters_.begin(), parameters_.end());
  return result;
}

bool vanishes_outside(const System& system, const Square& square, const Box& box) {
  if (square.size() == system.equations()) return true;
  std::vector<Decorated> values;
  evaluate_natural(system.values(), box, values);
  for (std::size_t i = 0; i < system.equations(); ++i) {
    if (std::find(square.rows.begin(), square.rows.end(), i) != square.rows.end()) continue;
    const Decorated& value = values[system.values().outputs[i]];
    if (value.regularity < Regularity::defined || value.range.magnitude() != 0) return false;
  }
  return true;
}

}  // namespace pincer::detail
