// The words on a plot.
#pragma once

#include "invocation.hpp"
#include "pincer/plot.hpp"

namespace pincer::cli {

/// With the title of --title, or else the statements and the names of the files.
Captions captions_of(const Invocation& call);

}  // namespace pincer::cli
