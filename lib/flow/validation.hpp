#pragma once

#include "pincer/flow.hpp"

namespace pincer::detail::ode {

/// Throws Error for what flow() cannot take.
void require_valid(const FlowProblem& problem, Interval until, const FlowOptions& options);

}  // namespace pincer::detail::ode
