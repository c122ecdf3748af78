// Moore's interval majorant method, on the fixed-point form that the linearised equation gives (docs/proofs/bvp.md).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bvp/approximation.hpp"

namespace pincer::detail::bvp {

/// The functions that on cell i are  v[i]·ψ0 + v[i + 1]·ψ1 - B·r(s),  with v in `nodes` and r(s) in loads[i].
struct Majorant {
  Box nodes, loads;
};

struct Enclosed {
  Majorant solution;  ///< Holds a solution for each value of the parameters.
  /// For each cell, how much width it feeds into the equations of its nodes: where refinement pays.
  std::vector<double> blurs;
};

std::optional<Enclosed> prove_existence(const Equation& equation, std::span<const Element> elements,
                                        const Approximation& approximation, const Box& parameters, Budget& budget);

/// Whether it is proved that, for each value of the parameters, at most one solution stays in ranges[i] on each cell i.
bool prove_uniqueness(const Equation& equation, std::span<const Element> elements, const Box& ranges,
                      const Box& parameters, Budget& budget);

}  // namespace pincer::detail::bvp
