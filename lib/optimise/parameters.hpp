// Ends of a range that hold for every value of the parameters (Lemma Parameters).
#pragma once

#include "optimise/extrema.hpp"

namespace pincer::detail::optimise {

/// The same task with its parameters as the last variables.
Task with_free_parameters(const Task& task);

/// As find_extrema(), for a task that may have parameters.
Extrema find_robust_extrema(const Task& task, const Request& request, Budget& budget);

}  // namespace pincer::detail::optimise
