#include "formats/notes.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "formats/complex.hpp"
#include "formats/encoding.hpp"

namespace pincer::detail {
namespace {

using Kind = Syntax::Kind;
using Role = Statement::Role;
using Origin = Statement::Origin;

bool is_modulus(const Syntax& syntax) { return syntax.kind == Kind::call && lower_case(syntax.text) == "abs"; }

// 1.0f, as C writes a float.
bool looks_like_float(const Syntax& syntax) {
  return syntax.kind == Kind::suffixed && syntax.text == "f" &&
         syntax.parts[0].text.find_first_of(".eE") != std::string::npos;
}

// g = a +- 1.
bool defines_with_plus_minus(const Statement& statement) {
  const Syntax& syntax = statement.syntax;
  return statement.role == Role::definition && syntax.kind == Kind::chain && syntax.parts.size() == 2 &&
         syntax.parts[1].style == JointStyle::plus_minus;
}

class NoteWriter {
 public:
  NoteWriter(const StatementList& list, const Input& input, const Interpreter& interpreter,
             std::span<const Variable> variables)
      : statements_(list.statements),
        input_(input),
        interpreter_(interpreter),
        variables_(variables),
        notes_(list.notes) {
    if (list.compiled) notes_.insert(notes_.end(), list.compiled->notes.begin(), list.compiled->notes.end());
    for (const Statement& statement : statements_) {
      if (statement.role == Role::definition) defined_.insert(statement.name);
      if (statement.role == Role::declaration) continue;
      for (const Syntax* name : free_names(statement)) used_.insert(name->text);
    }
  }

  std::vector<std::string> write() {
    const Interpreter::Surprises& surprises = interpreter_.surprises();

    for (const Statement& statement : statements_) {
      const bool is_claim =
          input_.states_ends && statement.role == Role::constraint && statement.origin != Origin::given;
      const Syntax* name = is_claim ? subject(statement.syntax, Symbol::equal) : nullptr;
      if (name == nullptr || defined_.contains(name->text) || !interpreter_.is_defined(name->text)) continue;
      notes_.push_back(in_quotes(name->text + " = ...") +
                       " is a claim, as that name has a range; 'let' makes it a definition");
      break;
    }
    add_note_on_letter_case();
    for (const char* name : {"i", "j"}) add_note_on_imaginary_unit(name);
    if (std::ranges::any_of(statements_, [](const Statement& one) {
          return one.role != Role::declaration && holds_anywhere(one.syntax, looks_like_float);
        }))
      notes_.emplace_back(
          "the f of a number such as 1.0f was read as femto, 1e-15; leave it out if it marks a float of C");
    if (surprises.has_unknown_e) {
      notes_.emplace_back("'e' was read as an unknown; write exp(1) for Euler's number");
    } else if (surprises.has_euler_number && input_.undeclared != Undeclared::refused) {
      notes_.emplace_back("'e' was read as Euler's number; give it a range to make it an unknown");
    }
    if (surprises.has_tolerance_as_arithmetic || std::ranges::any_of(statements_, defines_with_plus_minus)) {
      notes_.emplace_back(
          "something like 4 +- 1 or 25 +0.1 -0.05 was read as arithmetic; it is a tolerance only as a whole range, as "
          "in \"x in 4 +- 1\"");
    }
    return std::move(notes_);
  }

 private:
  bool has(bool (*predicate)(const Syntax&)) const {
    return std::ranges::any_of(statements_,
                               [&](const Statement& one) { return holds_anywhere(one.syntax, predicate); });
  }

  // Nothing is said where the statements show which is meant: abs(1 + j*w) is complex, and i*r = v of solve is not.
  void add_note_on_imaginary_unit(const std::string& name) {
    if (!used_.contains(name) || has(shows_complex_numbers)) return;
    const auto is_unknown = [&](const Variable& one) { return one.name == name && one.bounds.outer().is_entire(); };
    if (!interpreter_.is_defined(name) && !defined_.contains(name) && !has(is_modulus)) {
      notes_.push_back(in_quotes(name) + " was read as the imaginary unit; give it a range to make it a variable");
    } else if (interpreter_.naming.declares_i && std::ranges::any_of(variables_, is_unknown) && has(is_modulus)) {
      notes_.push_back(in_quotes(name) + " was read as an unknown; write 1" + name + " for the imaginary unit");
    }
  }

  // "r1 in 1k +- 1%" was meant to replace the range of R1.
  void add_note_on_letter_case() {
    std::unordered_map<std::string, std::string> unused;
    for (const Statement& statement : statements_) {
      const bool is_typed = statement.origin == Origin::typed && !statement.name.empty();
      if (is_typed && !used_.contains(statement.name)) unused[lower_case(statement.name)] = statement.name;
    }
    for (const Statement& statement : statements_) {
      const auto typed = statement.origin < Origin::typed ? unused.find(lower_case(statement.name)) : unused.end();
      if (typed != unused.end() && used_.contains(statement.name))
        notes_.push_back(in_quotes(typed->second) + " does not replace " + in_quotes(statement.name) +
                         ": letter case matters");
    }
  }

  const std::vector<Statement>& statements_;
  const Input& input_;
  const Interpreter& interpreter_;
  std::span<const Variable> variables_;
  std::unordered_set<std::string> used_, defined_;
  std::vector<std::string> notes_;
};

}  // namespace

bool shows_complex_numbers(const Syntax& syntax) {
  return (syntax.kind == Kind::suffixed && names_imaginary_unit(syntax.text)) ||
         (syntax.kind == Kind::call && names_complex_function(lower_case(syntax.text)));
}

std::vector<std::string> notes_on_reading(const StatementList& list, const Input& input, const Interpreter& interpreter,
                                          std::span<const Variable> variables) {
  return NoteWriter(list, input, interpreter, variables).write();
}

}  // namespace pincer::detail
