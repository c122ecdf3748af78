#pragma once

#include <string_view>

#include "pincer/problem.hpp"

namespace pincer::detail {

/// From decoded text. Throws Fault.
Problem read_minibex(std::string_view text);

}  // namespace pincer::detail
