// Problems from text: statements as they are typed, and files. docs/input.md has the languages.
// Every reader throws Error, with the cause and the place, for what it cannot read.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer {

/// What becomes of a name that no statement gives a range.
enum class Undeclared {
  refused,    ///< Unless it stands in a constraint. `g = ...` defines such a name.
  unbounded,  ///< It is a variable over all reals. These follow the declared ones, in the order of their first use.
  unbounded_except_e,  ///< Likewise, but `e` is Euler's number. With `unbounded` it is that only if e^x appears.
};

/// From formulas ("x*y"), variables ("x in [0, 1]") and constraints ("x + y <= 1"), in any order. A name may end in
/// primes, as y'' does. The function of a constraint is left minus right, or right minus left for > and >=.
Problem read_statements(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters = {},
                        Undeclared undeclared = Undeclared::refused);

/// A problem, and what its writer should be told of how it was read.
struct Reading {
  Problem problem{};
  std::vector<std::string> notes{};  ///< Sentences, such as "'e' was read as an unknown; ...".
  /// Whether `e` became a variable for lack of a range. If the problem is then refused, the command line reads it
  /// again with Undeclared::unbounded_except_e.
  bool has_unknown_e = false;
  std::vector<std::string> formula_names{};  ///< Each formula as it was typed.
  /// So many of the constraints, the first ones, come from Input::given or from a Minibex, FPCore or AMPL file.
  std::size_t given_constraints = 0;
  /// What an AMPL file says of its objective, and its starting point if it has one.
  std::optional<bool> maximizes{};
  std::vector<double> start{};
  /// For each variable, the value that its tolerance is stated from, as 25 is in 25 +0.1 -0.05; otherwise NaN. It may
  /// be shorter than the list of variables.
  std::vector<double> nominal{};
};

/// As read_statements().
Reading read_with_notes(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters = {},
                        Undeclared undeclared = Undeclared::refused);

/// An enclosure of a formula without variables, such as "pi/4".
Interval read_constant(std::string_view formula);
/// From "[0.1, pi]", "[0, inf]", "4 +- 1", "4 +- 25%", "25 +0.1 -0.05", "{1..30}", "{1, 2.2, 4.7}" or a single value.
Bounds read_bounds(std::string_view range);
/// From "c in [0.9, 1.1]", any other way to declare a variable, or "c = 0.1".
Parameter read_parameter(std::string_view declaration);

/// A file of statements, a parts list, or a Minibex, FPCore or AMPL file. The format and the encoding are told from the
/// content.
class ProblemFile {
 public:
  /// "-" is standard input.
  static ProblemFile open(const std::string& path);
  /// `origin` stands for the file in messages.
  explicit ProblemFile(std::string_view content, std::string origin = "<text>", std::string column_names = {},
                       std::string row_names = {});

  /// The content, in UTF-8 unless it is a binary AMPL file.
  const std::string& text() const { return text_; }
  const std::string& origin() const { return origin_; }
  /// For an AMPL file, a line with the name of each variable, or nothing. open() takes them from the .col file beside
  /// it.
  const std::string& column_names() const { return column_names_; }
  /// Likewise for its constraints and then its objectives, from the .row file.
  const std::string& row_names() const { return row_names_; }
  /// One for each problem of an FPCore file, where "#3" stands for a third that has no name. Other formats have none.
  std::vector<std::string> names() const;
  /// The problem of that name, or with no name the only one.
  Problem problem(std::string_view name = {}) const;

 private:
  std::string text_, origin_, column_names_, row_names_;
};

/// All that a command line may give. A typed range or definition replaces that of a file.
struct Input {
  std::vector<std::string> statements{};
  std::vector<ProblemFile> files{};  ///< At most one of them Minibex, FPCore or AMPL.
  std::string name{};                ///< Picks a problem of an FPCore file.
  std::vector<Parameter> parameters{};
  Undeclared undeclared = Undeclared::refused;
  std::vector<std::string> given{};  ///< Statements whose constraints come first: see Reading::given_constraints.
  /// Whether an end of a range that is open, or that no double is, becomes a given constraint, which states it exactly.
  bool states_ends = false;
};

Reading read_input(const Input& input);

struct BoundaryValueProblem;
/// As read_bvp(), from the statements and the files of statements.
BoundaryValueProblem read_bvp_input(const Input& input);

namespace detail {
/// For the command line. Calls read(), which is to call readers only. False if a limit of the options cut that short.
bool read_within_limits(const SearchOptions& options, const std::function<void()>& read);
}  // namespace detail

}  // namespace pincer
