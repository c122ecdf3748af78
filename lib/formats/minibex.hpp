#pragma once

#include <string_view>

#include "pincer/problem.hpp"

namespace pincer::detail {

/// Whether the text starts with a comment or a keyword of that language.
bool starts_as_minibex(std::string_view text);
/// From decoded text. Throws Fault.
Problem read_minibex(std::string_view text);

}  // namespace pincer::detail
