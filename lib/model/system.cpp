#include "model/system.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/dense.hpp"
#include "evaluate/natural.hpp"
#include "expression/transform.hpp"

namespace pincer::detail {
namespace {

Graph exact_equalities(const Model& model) {
  Builder builder;
  const std::vector<NodeId> outputs = builder.insert(parameters_as_variables(model.graph));
  std::vector<NodeId> equations;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    if (model.condition_of(i).is_exact_equality()) equations.push_back(outputs[i]);
  }
  return builder.finish(model.arity() + model.graph.parameters.size(), equations);
}

}  // namespace

Square leading_square(std::size_t n) {
  std::vector<std::size_t> indices(n);
  std::iota(indices.begin(), indices.end(), 0);
  return {indices, indices};
}

Square choose_square(std::span<const double> jacobian, std::span<const double> weights, std::size_t rows) {
  const std::size_t columns = weights.size();
  std::vector<double> matrix(jacobian.begin(), jacobian.end());
  for (std::size_t k = 0; k < matrix.size(); ++k) matrix[k] *= weights[k % columns];
  Square square{leading_square(rows).rows, pivot_columns(matrix, rows, columns)};
  if (square.columns.size() == rows) return square;
  std::vector<double> transposed;
  for (const std::size_t j : square.columns) {
    for (std::size_t i = 0; i < rows; ++i) transposed.push_back(matrix[i * columns + j]);
  }
  square.rows = pivot_columns(transposed, square.columns.size(), rows);
  square.columns.resize(square.rows.size());
  return square;
}

System::System(const Model& model) : values_(exact_equalities(model)), jacobian_(values_) {
  constexpr std::size_t most_seam_nodes = 1'000'000;  // Over all equations.
  if (Seams::may_help(values_) && equations() * values_.nodes.size() <= most_seam_nodes) {
    for (std::size_t i = 0; i < equations(); ++i) seams_.emplace_back(values_, i);
  }
  for (const Bounds& bounds : std::span(model.bounds).last(model.free_parameters))
    parameters_.push_back(bounds.outer());
  for (const auto& parameter : model.graph.parameters) parameters_.push_back(parameter->bounds.outer());
}

System::System(const Graph& equations)
    : System(Model(equations, std::vector<Bounds>(equations.arity),
                   std::vector<Condition>(equations.outputs.size(), {Interval()}))) {}

Box System::with_parameters(std::span<const Interval> box) const {
  Box result(box.begin(), box.begin() + unknowns());
  result.insert(result.end(), parameters_.begin(), parameters_.end());
  return result;
}

bool vanishes_outside(const System& system, const Square& square, const Box& box) {
  if (square.size() == system.equations()) return true;
  std::vector<Decorated> values;
  evaluate_natural(system.values(), box, values);
  std::vector<bool> is_in_square(system.equations());
  for (const std::size_t i : square.rows) is_in_square[i] = true;
  for (std::size_t i = 0; i < system.equations(); ++i) {
    if (is_in_square[i]) continue;
    const Decorated& value = values[system.values().outputs[i]];
    if (value.regularity < Regularity::defined || value.range.magnitude() != 0) return false;
  }
  return true;
}

}  // namespace pincer::detail
