// FPCore, the language of FPBench, over the reals and in floating point.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/rounder.hpp"
#include "pincer/problem.hpp"

namespace pincer::detail {

// All take decoded text and throw Fault.
std::vector<std::string> fpcore_names(std::string_view text);
Problem read_fpcore(std::string_view text, std::string_view name);
/// The body of that problem, as a formula of the `variables` that have the names of its arguments. It sets the open
/// ends of those. `format` is as for read_rounded().
RoundedFormula read_rounded_fpcore(std::string_view text, std::string_view name, std::span<const Variable> variables,
                                   const FloatFormat* format, std::span<OpenEnds> open_ends);

}  // namespace pincer::detail
