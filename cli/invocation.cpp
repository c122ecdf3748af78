#include "invocation.hpp"

#include "terminal.hpp"

namespace pincer::cli {

Invocation::Invocation(Arguments arguments, SearchOptions search, FileOpener open)
    : arguments_(std::move(arguments)), search_(std::move(search)), open_(std::move(open)) {
  if (has("--file") && !statements().empty()) throw Error("give either statements or -f FILE, not both");
  if (has("--file") && has("--param"))
    throw Error("--param does not apply to a file: give the constant an interval there");
  if (has("--name") && !has("--file")) throw Error("--name picks a problem of a file, but there is no -f FILE");
}

std::vector<std::string> Invocation::values(std::string_view option) const {
  const auto given = arguments_.options.find(option);
  return given == arguments_.options.end() ? std::vector<std::string>{} : given->second;
}

std::optional<std::string> Invocation::value(std::string_view option) const {
  return has(option) ? std::optional(values(option).back()) : std::nullopt;
}

std::vector<Parameter> Invocation::parameters() const {
  std::vector<Parameter> parameters;
  for (const std::string& declaration : values("--param")) {
    try {
      parameters.push_back(read_parameter(declaration));
    } catch (const Error& error) {
      throw Error(std::string("--param, ") + error.what());
    }
  }
  return parameters;
}

Problem Invocation::problem(Undeclared undeclared) const {
  if (const std::optional<std::string> path = value("--file")) {
    // Waiting for input is no search, so until the file is in, Ctrl-C ends the program.
    const ProblemFile file = open_(*path);
    catch_interrupts();
    return file.problem(value("--name").value_or(""));
  }
  return read_statements(statements(), parameters(), undeclared);
}

}  // namespace pincer::cli
