// An approximate solution, with no guarantee.
#pragma once

#include <span>
#include <vector>

#include "bvp/equation.hpp"
#include "search/budget.hpp"

namespace pincer::detail::bvp {

/// ỹ = values[i]·ψ0 + values[i + 1]·ψ1 on cell i.
struct Approximation {
  /// A uniform mesh of a power of two cells, with no values yet.
  explicit Approximation(std::size_t cells);

  std::size_t cells() const { return mesh.size() - 1; }
  /// Bisects the marked cells that are not too narrow for it. False if there are none.
  bool refine(const std::vector<bool>& marks);
  bool refine_all() { return refine(std::vector<bool>(cells(), true)); }

  std::vector<double> mesh, values;
};

/// Solves the difference equations at the middle of the parameters, starting from the approximation's values if it has
/// any. If it succeeds they are finite, and in a radial problem the first two are equal; otherwise there are none.
bool fit(Approximation& approximation, const Equation& equation, std::span<const Element> elements,
         const Box& parameters, Budget& budget);

}  // namespace pincer::detail::bvp
