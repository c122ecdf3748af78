// The formats that -f reads, which are told from the content.
#pragma once

#include <string_view>

#include "pincer/read.hpp"

namespace pincer::detail {

enum class FileKind { statements, parts_list, minibex, fpcore, ampl };

FileKind file_kind(std::string_view text);

/// Reads a file of one of the last three kinds. `name` picks a problem of an FPCore file.
Reading read_compiled(const ProblemFile& file, FileKind kind, std::string_view name);

}  // namespace pincer::detail
