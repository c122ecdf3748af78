// The statements of a problem, from the command line and from files, sorted by what they say.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "formats/parser.hpp"
#include "pincer/read.hpp"

namespace pincer::detail {

struct FloatFormat;
struct RoundedFormula;

struct Statement {
  enum class Role { formula, constraint, declaration, definition };
  /// A statement of a later kind replaces the range or the definition that one of an earlier kind gives a name.
  enum class Origin { parts_list, file, typed, given };

  Source source;
  Origin origin = Origin::typed;
  Role role = Role::formula;
  /// For a definition, what is right of the equals sign.
  Syntax syntax{};
  std::string name{};                    ///< That is declared or defined.
  std::vector<std::string> arguments{};  ///< Of a function that is defined.
  bool is_implicit = false;              ///< A definition without `let`.
  std::optional<double> nominal{};       ///< The value that a parts list gives beside a min and a max.
};

/// It refers to the texts of the input, which must outlive it.
struct StatementList {
  std::vector<Statement> statements;
  /// From a Minibex, FPCore or AMPL file.
  std::optional<Reading> compiled;
  std::deque<std::string> texts;  ///< Those made of the rows of parts lists.
  std::vector<std::string> notes;
};

/// Parses the statements, and gives `let` its role. Where `equals_declares`, x = [3, 5] becomes x in [3, 5].
StatementList parse_input(const Input& input, bool equals_declares);
/// Gives the others their roles, and drops those that are replaced.
void assign_roles(StatementList& list, const Input& input);
/// Makes the problem of statements that have their roles.
Reading interpret(const StatementList& list, const Input& input);
/// The formula of that problem, which has these variables, as floating point evaluates it.
RoundedFormula interpret_rounded(const StatementList& list, const Input& input, std::span<const Variable> variables,
                                 const FloatFormat& format);

/// Whether it starts with `let` and a name. It need not be well formed.
bool is_definition(std::string_view text);
/// The statements of a file that has one on each line, without comments.
std::vector<Source> statements_of(const ProblemFile& file);
/// One statement without `let`.
Syntax parse_statement(std::string_view text, bool equals_declares);
/// Fails unless the parser is at the end of its text.
void require_end(Parser& parser);
/// The x of "x in ..." or of "x = ...", or null.
const Syntax* subject(const Syntax& syntax, Symbol relation);
/// The x of "a <= x <= b", or null.
const Syntax* middle(const Syntax& syntax);

/// The names and calls of a statement, but for its own arguments and the indices of its sums.
std::vector<const Syntax*> free_names(const Statement& statement);

}  // namespace pincer::detail
