// What a command is given, and where it puts its answer.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"
#include "pincer/read.hpp"
#include "pincer/search.hpp"

namespace pincer::cli {

/// The command line, sorted.
struct Arguments {
  std::vector<std::string> statements;
  /// The values of each option that was given, by its long name. A flag has one, which is empty.
  std::map<std::string, std::vector<std::string>, std::less<>> options;
};

using FileOpener = std::function<ProblemFile(const std::string& path)>;

class Invocation {
 public:
  Invocation(Arguments arguments, SearchOptions search, FileOpener open);

  /// As they were typed.
  const std::vector<std::string>& statements() const { return arguments_.statements; }
  /// From --param.
  std::vector<Parameter> parameters() const;
  /// The statements and parameters, with the files, which it opens.
  Input input(Undeclared undeclared = Undeclared::refused) const;
  /// Reads them. Throws Unread if a limit comes first.
  Reading reading(Undeclared undeclared = Undeclared::refused) const;
  Problem problem(Undeclared undeclared = Undeclared::refused) const { return reading(undeclared).problem; }
  /// Runs a command. If it refuses statements in which `e` became an unknown, it is run again with Euler's number.
  Status answer(const std::function<Status(Invocation&)>& command);
  /// On how the statements were read.
  const std::vector<std::string>& notes() const { return notes_; }
  void note(std::string sentence) { notes_.push_back(std::move(sentence)); }
  /// From the common options, with Ctrl-C and the progress line attached. The timeout is what is left of it.
  SearchOptions search() const;

  /// Whether an option, common or the command's own, was given: has("--rel"), has("--json"), has("--plot").
  bool has(std::string_view option) const { return arguments_.options.contains(option); }
  std::vector<std::string> values(std::string_view option) const;
  std::optional<std::string> value(std::string_view option) const;

  // The answer. It is held back until the command returns, so that bad input leaves nothing on standard output.
  Json json = Json::object();  ///< Printed with --json, with "seconds" added.
  std::string text;            ///< Printed without --json. Whole lines.
  std::string plot;            ///< SVG, written to the path of --plot, which was found writable beforehand.
  std::string csv;             ///< Likewise for --csv.

 private:
  Arguments arguments_;
  SearchOptions search_;
  FileOpener open_;
  mutable std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool is_e_constant_ = false;
  // What reading() found.
  mutable std::vector<ProblemFile> files_;
  mutable std::vector<std::string> notes_;
  mutable bool has_unknown_e_ = false;
};

}  // namespace pincer::cli
