// Lower bounds of a whole task from easier ones, each searched for about `allowance` boxes. They are tried when a
// search drags on. Minus infinity stands for no bound.
#pragma once

#include <cstdint>
#include <span>

#include "optimise/task.hpp"

namespace pincer::detail::optimise {

/// A module is a subexpression through which alone its variables reach the objective, as r = x² + y² in sin(r)/r. The
/// minimisers then fill curves or surfaces, which take many boxes to cover. With each module as a variable over its
/// own range they do not (Lemma Modules). For a task without constraints.
double bound_through_modules(const Task& task, Tolerance tolerance, std::uint64_t allowance, Budget& budget);

/// The Lagrangian is nowhere above the objective on the feasible points. It has no constraints and often separates; and
/// for a convex task and the multipliers of its optimum, it has the same infimum.
double bound_through_lagrangian(const Task& task, std::span<const double> multipliers, Tolerance tolerance,
                                std::uint64_t allowance, Budget& budget);

}  // namespace pincer::detail::optimise
