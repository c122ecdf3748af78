#include "model/best_rows.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "evaluate/natural.hpp"
#include "interval/boxes.hpp"
#include "interval/directions.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {

std::vector<std::size_t> best_rows(const Graph& graph, std::span<const std::size_t> outputs, const Box& box) {
  const std::size_t n = graph.arity, m = outputs.size();
  if (m <= n) return {outputs.begin(), outputs.end()};
  require_memory(2 * n * m * sizeof(double));
  Approximator approximator(graph);
  approximator.evaluate(midpoint(generic_point(box)));
  std::vector<double> transposed(n * m), weights(graph.outputs.size()), gradient(n);
  for (std::size_t k = 0; k < m; ++k) {
    weights[outputs[k]] = 1;
    approximator.gradient(weights, gradient);
    weights[outputs[k]] = 0;
    const double length = std::sqrt(dot(gradient, gradient));
    for (std::size_t j = 0; j < n && std::isnormal(length); ++j) transposed[j * m + k] = gradient[j] / length;
  }
  std::vector<std::size_t> rows = pivot_columns(transposed, n, m);
  for (std::size_t k = 0; rows.size() < n; ++k) {
    if (std::ranges::count(rows, k) == 0) rows.push_back(k);
  }
  for (std::size_t& row : rows) row = outputs[row];
  std::ranges::sort(rows);
  return rows;
}

}  // namespace pincer::detail
