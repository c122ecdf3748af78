// The answers of range(), ranges() and sweep(), as text, JSON and CSV.
#pragma once

#include <span>

#include "invocation.hpp"
#include "pincer/sweep.hpp"

namespace pincer::cli {

/// One range has its fields at the top of the JSON, and several have them under "outputs".
Status write_ranges(Invocation& call, const Reading& reading, const std::vector<Range>& results);
void write_sweep(Invocation& call, const Reading& reading, const Sweep& sweep);

}  // namespace pincer::cli
