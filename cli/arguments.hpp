// From argv to a command and its arguments.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "command.hpp"
#include "program.hpp"

namespace pincer::cli {

struct Request {
  const Command* command = nullptr;  ///< Null if all that was asked is `reply`: the help or the version.
  Arguments arguments{};
  std::string reply{};
};

/// `words` are those after the name of the program. Throws Error.
Request read_request(const Program& program, const std::vector<std::string>& words);

/// From the common options. Throws Error.
SearchOptions search_options(const Arguments& arguments, double default_rel);

/// The flags that search_options() reads.
std::span<const Option> search_flags();

}  // namespace pincer::cli
