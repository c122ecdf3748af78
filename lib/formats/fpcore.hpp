// FPCore, the language of FPBench, with the meaning that it has over the reals.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pincer/problem.hpp"

namespace pincer::detail {

// Both take decoded text and throw Fault.
std::vector<std::string> fpcore_names(std::string_view text);
Problem read_fpcore(std::string_view text, std::string_view name);

}  // namespace pincer::detail
