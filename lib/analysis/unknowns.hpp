// Problems in which variables without a range are the unknowns of equalities, as the voltages of a network are.
#pragma once

#include <optional>

#include "pincer/range.hpp"

namespace pincer::detail {

/// The same problem with each parameter as a further variable.
Problem with_parameters_as_variables(const Problem& problem);

/// As range(), for a problem without parameters. If its unknowns solve a linear system, they are first enclosed by
/// linsolve(), which may settle the range too.
Range range_over_unknowns(Problem problem, const SearchOptions& options);

/// A problem whose formula is the derivative of the given formula by a variable. If there are as many unknowns as
/// equalities they move with it, and their derivatives are further unknowns. Only the inequalities on unknowns are
/// kept, as they choose among the solutions.
Problem derivative_problem(const Problem& problem, std::size_t variable);

}  // namespace pincer::detail
