// Systems that are not square, and what is said of the boxes that a search leaves undecided.
#pragma once

#include "pincer/solve.hpp"
#include "prove/root_problem.hpp"

namespace pincer::detail {

/// A problem with the same solutions and as many equations as variables. Missing equations are 0 = 0, and each that is
/// left over becomes two inequalities. Throws Error if equations are missing and an unknown may be meant as a constant.
Problem squared(const Problem& problem, double eq_tol);

/// Proves that undecided boxes of a complete search hold a solution, by exact arithmetic or along a continuum.
void prove_undecided(const RootProblem& problem, Solutions& result);

/// One for each undecided solution.
std::vector<Obstacle> obstacles_of(const RootProblem& problem, const Solutions& result);

}  // namespace pincer::detail
