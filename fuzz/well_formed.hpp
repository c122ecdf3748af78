#pragma once

#include <functional>

#include "pincer/problem.hpp"

namespace pincer::fuzz {

/// Aborts unless `read` gives a problem that can be evaluated, or throws an Error that is fit to print.
void require_problem_or_refusal(const std::function<Problem()>& read);

}  // namespace pincer::fuzz
