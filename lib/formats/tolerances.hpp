// Tolerances as a drawing gives them, such as 25 +0.1 -0.05, which are well-formed arithmetic too.
#pragma once

#include "formats/parser.hpp"
#include "formats/terms.hpp"

namespace pincer::detail {

/// Whether arithmetic is written just as a tolerance is: 4 +- 1, 25 +0.1 -0.05 or 25 +0.02/-0.01.
bool looks_like_tolerance(const Syntax& syntax);

/// Fails if arithmetic that stands for a whole range may as well be meant as a tolerance, or as two ends.
void refuse_ambiguous_range(const Syntax& range, Terms& terms);

}  // namespace pincer::detail
