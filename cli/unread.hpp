// A limit that comes while the problem is still being read.
#pragma once

#include <functional>
#include <string_view>

#include "invocation.hpp"

namespace pincer::cli {

struct Unread {};

/// Calls read(), which is to call readers only, and throws Unread if a limit cuts that short.
void read_in_time(const SearchOptions& search, const std::function<void()>& read);

/// Writes the answer of a command that knows nothing of its problem, not even the variables.
Status write_unread(Invocation& call, std::string_view command);

}  // namespace pincer::cli
