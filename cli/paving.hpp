// The answer of pave and image.
#pragma once

#include <span>

#include "invocation.hpp"
#include "pincer/sets.hpp"

namespace pincer::cli {

/// Fills in the JSON and the text. `axes` name the sides of the boxes.
void write_paving(Invocation& call, std::span<const Variable> axes, const Paving& paving);

}  // namespace pincer::cli
