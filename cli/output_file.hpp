// The files that answers are written to. `what` names the content in messages.
#pragma once

#include <string>
#include <string_view>

namespace pincer::cli {

/// Throws Error unless the path can be written. It leaves the file as it is, or absent.
void require_writable(const std::string& path, const std::string& what);

/// Throws std::system_error. A regular file is replaced whole or not at all, where its folder allows that.
void write_file(const std::string& path, std::string_view content, const std::string& what);

}  // namespace pincer::cli
