#include "formats/statement.hpp"

#include <algorithm>
#include <unordered_map>

#include "formats/encoding.hpp"
#include "formats/file_kind.hpp"
#include "formats/interpreter.hpp"
#include "formats/parts_list.hpp"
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
  Parser parser(statement.source.text, Dialect::formula);
  if (!parser.accept("let") || parser.token().symbol != Symbol::name) return false;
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
  RoleFinder(StatementList& list, const Input& input) : statements_(list.statements) {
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
    Names taken = declared_;
    taken.insert(firm_.begin(), firm_.end());
    for (const Statement& statement : statements_) {
      if (const Syntax* name = middle(statement.syntax)) taken.insert(name->text);
    }
    for (Statement& statement : statements_) {
      const Syntax* name = statement.role == Role::constraint ? middle(statement.syntax) : nullptr;
      if (name != nullptr && is_free_for(statement, name->text) && is_constant(statement.syntax.parts[0], taken) &&
          is_constant(statement.syntax.parts[2], taken)) {
        declare(statement, name->text);
      }
    }
  }

  // "g = ..." defines g if nothing else does, and that makes no circle. A typed value replaces what a file gives g.
  void find_implicit_definitions() {
    for (const Statement& statement : statements_) {
      if (statement.role == Role::definition) note_uses(statement);
    }
    for (const bool is_typed : {false, true}) {
      for (Statement& statement : statements_) {
        const Syntax* name = statement.role == Role::constraint ? subject(statement.syntax, Symbol::equal) : nullptr;
        if (name == nullptr || (statement.origin >= Origin::typed) != is_typed || names_constant(name->text)) continue;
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
    std::erase_if(statements_, [&](const Statement& statement) {
      return statement.origin < Origin::typed && !statement.name.empty() && firm_.contains(statement.name);
    });
  }

 private:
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
  Names firm_, declared_;  // By parameters and typed statements, and by files.
  Names used_;             // By definitions.
  std::unordered_map<std::string, const Statement*> definitions_;
};

}  // namespace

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
    if (kind == FileKind::parts_list) {
      for (ListedPart& part : Source{text, file.origin()}.read([&] { return read_parts_list(text); }))
        add({list.texts.emplace_back(std::move(part.statement)), file.origin(), part.line}, Origin::parts_list);
    } else if (kind == FileKind::statements) {
      for (std::size_t start = 0, line = 1; start < text.size(); ++line) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        const std::string_view statement = statement_in(text.substr(start, end - start));
        if (!statement.empty()) add({statement, file.origin(), line}, Origin::file);
        start = end + 1;
      }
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
  if (input.undeclared == Undeclared::refused) finder.find_implicit_definitions();
  finder.drop_replaced();
}

}  // namespace pincer::detail
