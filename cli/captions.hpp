// The words on a plot.
#pragma once

#include "invocation.hpp"
#include "pincer/plot.hpp"

namespace pincer::cli {

/// The statements as the title, or the name of the file.
Captions captions_of(const Invocation& call);

}  // namespace pincer::cli
