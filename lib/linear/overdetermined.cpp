#include "linear/overdetermined.hpp"

#include <algorithm>

#include "evaluate/natural.hpp"
#include "evaluate/propagate.hpp"
#include "expression/normal_form.hpp"
#include "model/best_rows.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {

std::optional<std::vector<Extremes>> enclose_overdetermined(const Graph& equations, Budget& budget, Surplus& surplus) {
  const std::size_t n = equations.arity, m = equations.outputs.size();
  // A family refuses equations that are not linear.
  for (std::size_t next = 0; next < m; next += n) {
    const std::size_t first = std::min(next, m - n);
    try {
      const Family family(subgraph(equations, n, std::span(equations.outputs).subspan(first, n)));
    } catch (const Error& error) {
      if (first == 0) throw;
      throw Error("counting from equation " + std::to_string(first + 1) + ", " + error.what());
    }
  }

  const std::vector<std::size_t> independent = independent_outputs(equations);
  std::vector<NodeId> square;
  for (const std::size_t i : best_rows(equations, independent, Box(n, Interval::entire())))
    square.push_back(equations.outputs[i]);
  if (square.size() < n) return std::nullopt;
  std::optional<std::vector<Extremes>> result = enclose_hull(Family(subgraph(equations, n, square)), budget);
  if (!result) return result;

  Box box(n);
  std::ranges::transform(*result, box.begin(), &Extremes::outer);
  std::vector<Decorated> values;
  evaluate_natural(equations, box, values);
  const auto is_defined = [&](NodeId id) { return values[id].regularity >= Regularity::defined; };
  if (independent.size() == n && std::ranges::all_of(equations.outputs, is_defined)) return result;
  if (!Propagator(equations).contract(box, Box(m))) {
    surplus = Surplus::violated;
    return std::nullopt;
  }
  surplus = Surplus::undecided;
  for (std::size_t j = 0; j < n; ++j) (*result)[j] = {box[j], infinity, -infinity};
  return result;
}

}  // namespace pincer::detail::linear
