// The output of --stats.
#pragma once

#include <span>

#include "invocation.hpp"

namespace pincer::cli {

/// Adds a table to the text of the answer, and the member "statistics" to its JSON.
void write_statistics(Invocation& call, std::span<const TechniqueStatistics> techniques);

}  // namespace pincer::cli
