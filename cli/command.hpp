// A command is one file in commands/ that describes itself and registers:
//
//   const Registration registration({.name = "range", .summary = "...", .examples = {...}, .run = run});
#pragma once

#include <string_view>
#include <vector>

#include "invocation.hpp"

namespace pincer::cli {

/// An option of one command, beside those that all have.
struct Option {
  std::string_view name;   ///< "--near"
  std::string_view value;  ///< What follows it, as the help shows it: "NAME=VALUE". Empty for a flag.
  std::string_view help;
  bool repeatable = false;
};

struct Command {
  std::string_view name;
  std::string_view summary;                  ///< One line, for the list of commands.
  std::string_view description{};            ///< More, for the command's own help.
  std::vector<std::string_view> examples{};  ///< Whole command lines.
  std::vector<Option> options{};
  double default_rel = SearchOptions{}.rel;
  bool plots = false;        ///< Otherwise --plot is refused.
  bool searches = true;      ///< Otherwise --stats is refused.
  bool checkpoints = false;  ///< Whether it has --checkpoint.
  /// Throws Error for bad input. The result decides the exit status.
  Status (*run)(Invocation&) = nullptr;
};

struct Registration {
  explicit Registration(Command command);
};

/// All that have registered, by name.
const std::vector<Command>& commands();

}  // namespace pincer::cli
