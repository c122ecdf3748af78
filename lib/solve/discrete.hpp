// Equations in which some variables are discrete.
#pragma once

#include "pincer/solve.hpp"
#include "pincer/strategy.hpp"

namespace pincer::detail {

bool has_discrete_variable(const Problem& problem);

/// Branch and prune lists the values of the discrete variables that contraction cannot exclude. For each, what is left
/// is decided exactly if there is no other variable, and is otherwise a problem for solve().
Solutions solve_with_discrete(const Problem& problem, const Strategy& strategy, const SearchOptions& options);

}  // namespace pincer::detail
