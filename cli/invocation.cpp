#include "invocation.hpp"

#include <algorithm>

#include "terminal.hpp"
#include "unread.hpp"

namespace pincer::cli {

Invocation::Invocation(Arguments arguments, SearchOptions search, FileOpener open)
    : arguments_(std::move(arguments)), search_(std::move(search)), open_(std::move(open)) {
  if (has("--name") && !has("--file")) throw Error("--name picks a problem of a file, but there is no -f FILE");
}

std::vector<std::string> Invocation::values(std::string_view option) const {
  const auto given = arguments_.options.find(option);
  return given == arguments_.options.end() ? std::vector<std::string>{} : given->second;
}

std::optional<std::string> Invocation::value(std::string_view option) const {
  return has(option) ? std::optional(values(option).back()) : std::nullopt;
}

SearchOptions Invocation::search() const {
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
  SearchOptions search = search_;
  search.timeout = std::max(search.timeout - spent.count(), 0.0);
  return search;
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

Input Invocation::input(Undeclared undeclared) const {
  if (has("--file") && files_.empty()) {
    // Waiting for input is no search, so until the files are in, Ctrl-C ends the program and the clock stands.
    for (const std::string& path : values("--file")) files_.push_back(open_(path));
    catch_interrupts();
    start_ = std::chrono::steady_clock::now();
  }
  if (is_e_constant_ && undeclared == Undeclared::unbounded) undeclared = Undeclared::unbounded_except_e;
  return {statements(), files_, value("--name").value_or(""), parameters(), undeclared, values("--given")};
}

Reading Invocation::reading(Undeclared undeclared) const {
  const Input given = input(undeclared);
  Reading reading;
  read_in_time(search(), [&] { reading = read_input(given); });
  notes_ = reading.notes;
  has_unknown_e_ = reading.has_unknown_e;
  return reading;
}

Status Invocation::answer(const std::function<Status(Invocation&)>& command) {
  std::string refusal;
  try {
    return command(*this);
  } catch (const Error& error) {
    if (!has_unknown_e_) throw;
    refusal = error.what();
  }
  is_e_constant_ = true;
  json = Json::object();
  text.clear();
  try {
    return command(*this);
  } catch (const Error& error) {
    if (refusal == error.what()) throw;
    throw Error(std::string(error.what()) + "\nThat is with 'e' as Euler's number. With 'e' as an unknown: " + refusal);
  }
}

}  // namespace pincer::cli
