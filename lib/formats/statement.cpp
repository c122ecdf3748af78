#include "formats/statement.hpp"

#include <algorithm>
#include <unordered_map>

#include "formats/encoding.hpp"
#include "formats/file_kind.hpp"
#include "formats/interpreter.hpp"
#include "formats/parts_list.hpp"
#include "formats/tolerances.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

using Kind = Syntax::Kind;
using Names = std::unordered_set<std::string>;
using Role = Statement::Role;
using Origin = Statement::Origin;

bool names_constant(const std::string& name) {
  return names_pi(name) || name == "e" || name == "ℯ" || names_infinity(name);
}

bool is_constant(const Syntax& syntax, const Names& declared) {
  return !holds_anywhere(syntax, [&](const Syntax& part) {
    return part.kind == Kind::name && (declared.contains(part.text) || !names_constant(part.text));
  });
}

bool is_less(Symbol relation) { return relation == Symbol::less || relation == Symbol::less_equal; }
bool is_greater(Symbol relation) { return relation == Symbol::greater || relation == Symbol::greater_equal; }

// let g = ... and let par(a, b) = ... On its own, `let` may be a variable.
bool parse_definition(Statement& statement) {
  if (!is_definition(statement.source.text)) return false;
  Parser parser(statement.source.text, Dialect::formula);
  parser.take();
  statement.role = Role::definition;
  statement.name = parser.take().text;
  if (parser.accept(Symbol::open)) {
    do {
      const Token argument = parser.expect(Symbol::name, "the name of an argument");
      if (std::ranges::count(statement.arguments, argument.text) > 0)
        fail(argument.at, "{} is declared twice", {in_quotes(argument.text)});
      spend(statement.arguments.size());
      statement.arguments.push_back(argument.text);
    } while (parser.accept(Symbol::comma));
    parser.expect(Symbol::close, "')'");
  }
  parser.expect(Symbol::equal, "'='");
  statement.syntax = parser.expression();
  require_end(parser);
  if (looks_like_tolerance(statement.syntax)) {
    fail(statement.syntax.parts[1].at,
         "this could be a tolerance or arithmetic: a tolerance is written without 'let', as in {}",
         {in_quotes(statement.name + " in 4 +- 1")});
  }
  return true;
}

// Without a comment, and without the semicolon that some end a line with.
std::string_view statement_in(std::string_view line) {
  line = line.substr(0, line.find('#'));
  std::size_t end = 0;
  for (std::size_t position = 0; position < line.size();) {
    const char32_t c = next_character(line, position);
    if (!is_blank(c) && c != ';') end = position;
  }
  return line.substr(0, end);
}

void collect_names(const Syntax& syntax, std::vector<std::string_view>& bound, std::vector<const Syntax*>& names) {
  spend(1 + bound.size() / 16);
  if (syntax.kind == Kind::call || (syntax.kind == Kind::name && std::ranges::count(bound, syntax.text) == 0))
    names.push_back(&syntax);
  if (syntax.kind == Kind::sum) bound.push_back(syntax.text);
  for (const Syntax& part : syntax.parts) collect_names(part, bound, names);
  if (syntax.kind == Kind::sum) bound.pop_back();
}

class RoleFinder {
 public:
  RoleFinder(StatementList& list, const Input& input)
      : statements_(list.statements), notes_(list.notes), defines_implicitly_(input.undeclared == Undeclared::refused) {
    for (const Parameter& parameter : input.parameters) firm_.insert(parameter.name);
    if (!list.compiled) return;
    for (const Variable& variable : list.compiled->problem.variables) declared_.insert(variable.name);
  }

  void find_declarations() {
    for (Statement& statement : statements_) {
      if (statement.role != Role::formula) {
        note(statement);
      } else if (const Syntax* name = subject(statement.syntax, Symbol::in)) {
        declare(statement, name->text);
      } else if (is_condition(statement.syntax)) {
        statement.role = Role::constraint;
      }
    }
    // "a <= x <= b" declares x if nothing else does and its ends are constants. Otherwise it is two constraints.
    const Names outputs = outputs_of_files();
    Names taken = declared_;
    taken.insert(firm_.begin(), firm_.end());
    for (const Statement& statement : statements_) {
      if (const Syntax* name = middle(statement.syntax)) taken.insert(name->text);
    }
    for (Statement& statement : statements_) {
      const Syntax* name = statement.role == Role::constraint ? middle(statement.syntax) : nullptr;
      if (name != nullptr && is_free_for(statement, name->text) &&
          (statement.origin < Origin::typed || !outputs.contains(name->text)) &&
          is_constant(statement.syntax.parts[0], taken) && is_constant(statement.syntax.parts[2], taken)) {
        declare(statement, name->text);
      }
    }
  }

  // "g = ..." defines g if nothing else does, and that makes no circle. A typed value replaces what a file gives g.
  void find_implicit_definitions() {
    if (!defines_implicitly_) return;
    for (const Statement& statement : statements_) {
      if (statement.role == Role::definition) note_uses(statement);
    }
    for (const bool is_typed : {false, true}) {
      for (Statement& statement : statements_) {
        const Syntax* name = statement.role == Role::constraint ? subject(statement.syntax, Symbol::equal) : nullptr;
        if (name == nullptr || (statement.origin >= Origin::typed) != is_typed || names_constant(name->text)) continue;
        // A typed range replaces the constant of a file.
        if (!is_typed && firm_.contains(name->text) && !declared_.contains(name->text) &&
            is_constant(statement.syntax.parts[1], {}))
          statement.name = name->text;
        const bool may_replace = is_constant(statement.syntax.parts[1], {}) || definitions_.contains(name->text);
        if (!is_free_for(statement, name->text) || (declared_.contains(name->text) && !may_replace)) continue;
        Statement definition{
            statement.source, statement.origin, Role::definition, statement.syntax.parts[1], name->text, {}, true};
        if (leads_to(definition, definition.name)) continue;
        statement = std::move(definition);
        note(statement);
        note_uses(statement);
      }
    }
  }

  void drop_replaced() {
    Names ranged;
    for (const Statement& statement : statements_) {
      if (statement.role == Role::declaration) ranged.insert(statement.name);
    }
    for (const Statement& statement : statements_) {
      const std::string& name = statement.name;
      if (statement.origin == Origin::file && statement.role == Role::definition && firm_.contains(name) &&
          ranged.contains(name) && !is_constant(statement.syntax, {}))
        notes_.push_back("the range of " + in_quotes(name) + " replaces its definition; write " +
                         in_quotes("a <= " + name + " <= b") + " to bound what is defined");
    }
    std::erase_if(statements_, [&](const Statement& statement) {
      return statement.origin < Origin::typed && !statement.name.empty() && firm_.contains(statement.name);
    });
  }

 private:
  // The names that files define by formulas of other names.
  Names outputs_of_files() const {
    Names names;
    for (const Statement& statement : statements_) {
      if (statement.origin != Origin::file) continue;
      if (statement.role == Role::definition && !is_constant(statement.syntax, {})) names.insert(statement.name);
      const Syntax* name = statement.role == Role::constraint && defines_implicitly_
                               ? subject(statement.syntax, Symbol::equal)
                               : nullptr;
      if (name != nullptr && !declared_.contains(name->text) && !is_constant(statement.syntax.parts[1], {}))
        names.insert(name->text);
    }
    return names;
  }

  bool is_free_for(const Statement& statement, const std::string& name) const {
    return !firm_.contains(name) && (statement.origin >= Origin::typed || !declared_.contains(name));
  }

  void note(const Statement& statement) {
    (statement.origin >= Origin::typed ? firm_ : declared_).insert(statement.name);
  }

  void declare(Statement& statement, const std::string& name) {
    statement.role = Role::declaration;
    statement.name = name;
    note(statement);
  }

  void note_uses(const Statement& definition) {
    definitions_[definition.name] = &definition;
    for (const Syntax* name : free_names(definition)) used_.insert(name->text);
  }

  bool leads_to(const Statement& from, const std::string& wanted) const {
    std::vector<const Statement*> pending{&from};
    Names seen;
    while (!pending.empty()) {
      const Statement& next = *pending.back();
      pending.pop_back();
      for (const Syntax* name : free_names(next)) {
        if (name->text == wanted) return true;
        const auto definition = definitions_.find(name->text);
        if (used_.contains(wanted) && definition != definitions_.end() && seen.insert(name->text).second)
          pending.push_back(definition->second);
      }
    }
    return false;
  }

  std::vector<Statement>& statements_;
  std::vector<std::string>& notes_;
  bool defines_implicitly_;
  Names firm_, declared_;  // By parameters and typed statements, and by files.
  Names used_;             // By definitions.
  std::unordered_map<std::string, const Statement*> definitions_;
};

}  // namespace

bool is_definition(std::string_view text) {
  if (text.find_first_of("lL") == std::string_view::npos) return false;
  try {
    Parser parser(text, Dialect::formula);
    return parser.accept("let") && parser.token().symbol == Symbol::name;
  } catch (const Fault&) {
    return false;  // Whoever reads it next meets the same fault, and gives it its place.
  }
}

std::vector<Source> statements_of(const ProblemFile& file) {
  const std::string_view text = file.text();
  std::vector<Source> statements;
  for (std::size_t start = 0, line = 1; start < text.size(); ++line) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view statement = statement_in(text.substr(start, end - start));
    if (!statement.empty()) statements.push_back({statement, file.origin(), line});
    start = end + 1;
  }
  return statements;
}

void require_end(Parser& parser) {
  if (parser.token().symbol == Symbol::close) fail(parser.token().at, "this ')' closes no bracket");
  const bool is_separator = parser.token().symbol == Symbol::comma || parser.token().symbol == Symbol::semicolon;
  parser.expect(Symbol::end,
                is_separator ? "one statement, as each is an argument or a line of its own" : "an operator");
}

// x = [3, 5] and x = 4 +- 1 become x in ..., if `equals_declares`. So does x = {1..30} always.
Syntax parse_statement(std::string_view text, bool equals_declares) {
  Parser parser(text, Dialect::formula);
  const Token name = parser.take();
  if (name.symbol == Symbol::name && parser.accept(Symbol::equal) &&
      (equals_declares || parser.token().symbol == Symbol::open_brace)) {
    Syntax range = parser.range();
    // x = e +1 -2 is an equation, as e may be a variable.
    const Names variables = range.parts.size() == 3 ? Names{"e"} : Names{};
    const bool is_range = range.kind == Kind::interval || range.kind == Kind::whole || range.kind == Kind::list ||
                          (range.kind == Kind::tolerance && is_constant(range, variables));
    if (is_range && parser.token().symbol == Symbol::end) {
      range.joint = Symbol::in;
      return {.kind = Kind::comparison,
              .at = name.at,
              .parts = {{.kind = Kind::name, .at = name.at, .text = name.text}, range}};
    }
  }
  Parser whole(text, Dialect::formula);
  Syntax syntax = whole.expression();
  require_end(whole);
  return syntax;
}

const Syntax* subject(const Syntax& syntax, Symbol relation) {
  const bool matches = syntax.kind == Kind::comparison && syntax.parts.size() == 2 && syntax.parts[1].joint == relation;
  return matches && syntax.parts[0].kind == Kind::name ? &syntax.parts[0] : nullptr;
}

const Syntax* middle(const Syntax& syntax) {
  if (syntax.kind != Kind::comparison || syntax.parts.size() != 3 || syntax.parts[1].kind != Kind::name) return nullptr;
  const Symbol first = syntax.parts[1].joint, second = syntax.parts[2].joint;
  return (is_less(first) && is_less(second)) || (is_greater(first) && is_greater(second)) ? &syntax.parts[1] : nullptr;
}

std::vector<const Syntax*> free_names(const Statement& statement) {
  std::vector<std::string_view> bound(statement.arguments.begin(), statement.arguments.end());
  std::vector<const Syntax*> names;
  collect_names(statement.syntax, bound, names);
  return names;
}

StatementList parse_input(const Input& input, bool equals_declares) {
  StatementList list;
  const auto add = [&](Source source, Origin origin) {
    Statement& statement = list.statements.emplace_back(Statement{source, origin});
    source.read([&] {
      if (!parse_definition(statement)) statement.syntax = parse_statement(source.text, equals_declares);
    });
  };
  for (const ProblemFile& file : input.files) {
    const std::string_view text = file.text();
    const FileKind kind = file_kind(text);
    const std::string path = lower_case(file.origin());
    if (kind == FileKind::parts_list ||
        (kind == FileKind::statements && (path.ends_with(".csv") || path.ends_with(".tsv")))) {
      PartsList parts = Source{text, file.origin()}.read([&] { return read_parts_list(text); });
      for (ListedPart& part : parts.parts) {
        add({list.texts.emplace_back(std::move(part.statement)), file.origin(), part.line}, Origin::parts_list);
        list.statements.back().nominal = part.nominal;
      }
      if (!parts.note.empty()) list.notes.push_back(file.origin() + ": " + parts.note);
    } else if (kind == FileKind::statements) {
      for (const Source& source : statements_of(file)) add(source, Origin::file);
    } else {
      if (list.compiled) throw Error(file.origin() + ": only one Minibex, FPCore or AMPL file can be read");
      list.compiled = read_compiled(file, kind, input.name);
    }
  }
  if (!input.name.empty() && !list.compiled)
    throw Error("no problem is named " + in_quotes(input.name) + ": only an FPCore file has names");
  for (const std::string& text : input.statements) add({text}, Origin::typed);
  for (const std::string& text : input.given) add({text}, Origin::given);
  return list;
}

void assign_roles(StatementList& list, const Input& input) {
  RoleFinder finder(list, input);
  finder.find_declarations();
  finder.find_implicit_definitions();
  finder.drop_replaced();
}

}  // namespace pincer::detail
