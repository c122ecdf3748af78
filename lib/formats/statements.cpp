// Formulas, variables and constraints as they are typed.
#include <algorithm>
#include <unordered_set>

#include "formats/encoding.hpp"
#include "formats/interpreter.hpp"
#include "formats/tolerances.hpp"
#include "pincer/read.hpp"

namespace pincer {

using namespace detail;

namespace {

using Kind = Syntax::Kind;
using Names = std::unordered_set<std::string>;

bool is_constant(const Syntax& syntax, const Names& declared) {
  return !holds_anywhere(syntax, [&](const Syntax& part) {
    if (part.kind != Kind::name) return false;
    return declared.contains(part.text) || !(names_pi(part.text) || part.text == "e" || names_infinity(part.text));
  });
}

// e^x, which shows that e is not meant as an unknown.
bool is_exponential(const Syntax& syntax) {
  return syntax.kind == Kind::power && syntax.parts[0].text == "e" && syntax.parts[1].kind != Kind::number;
}

void require_end(Parser& parser) {
  if (parser.token().symbol == Symbol::close) fail(parser.token().at, "this ')' closes no bracket");
  const bool is_separator = parser.token().symbol == Symbol::comma || parser.token().symbol == Symbol::semicolon;
  parser.expect(Symbol::end, is_separator ? "one statement, as each is an argument of its own" : "an operator");
}

Syntax parse_whole(std::string_view text, Syntax (Parser::*rule)()) {
  Parser parser(text, Dialect::formula);
  Syntax syntax = (parser.*rule)();
  require_end(parser);
  return syntax;
}

// `let` followed by a name. On its own it may be a variable.
bool is_at_definition(Parser parser) { return parser.accept("let") && parser.token().symbol == Symbol::name; }

// x = [3, 5] and x = 4 +- 1 become x in ..., if `equals_declares`.
Syntax parse_statement(std::string_view text, bool equals_declares) {
  Parser parser(text, Dialect::formula);
  const Token name = parser.take();
  if (equals_declares && name.symbol == Symbol::name && parser.accept(Symbol::equal)) {
    Syntax range = parser.range();
    // x = e +1 -2 is an equation, as e may be a variable.
    const Names variables = range.parts.size() == 3 ? Names{"e"} : Names{};
    const bool is_range =
        range.kind == Kind::interval || (range.kind == Kind::tolerance && is_constant(range, variables));
    if (is_range && parser.token().symbol == Symbol::end) {
      range.joint = Symbol::in;
      return {.kind = Kind::comparison,
              .at = name.at,
              .parts = {{.kind = Kind::name, .at = name.at, .text = name.text}, range}};
    }
  }
  return parse_whole(text, &Parser::expression);
}

bool is_less(Symbol relation) { return relation == Symbol::less || relation == Symbol::less_equal; }
bool is_greater(Symbol relation) { return relation == Symbol::greater || relation == Symbol::greater_equal; }

// The x of "x in ..." or of "x = ...", or null.
const Syntax* subject(const Syntax& syntax, Symbol relation) {
  const bool matches = syntax.kind == Kind::comparison && syntax.parts.size() == 2 && syntax.parts[1].joint == relation;
  return matches && syntax.parts[0].kind == Kind::name ? &syntax.parts[0] : nullptr;
}

// The x of "a <= x <= b", or null.
const Syntax* middle(const Syntax& syntax) {
  if (syntax.kind != Kind::comparison || syntax.parts.size() != 3 || syntax.parts[1].kind != Kind::name) return nullptr;
  const Symbol first = syntax.parts[1].joint, second = syntax.parts[2].joint;
  return (is_less(first) && is_less(second)) || (is_greater(first) && is_greater(second)) ? &syntax.parts[1] : nullptr;
}

struct Reader {
  explicit Reader(std::size_t text_size) : terms(text_size) {}

  void define(const std::vector<Parameter>& parameters) {
    for (const Parameter& parameter : parameters) {
      if (interpreter.is_defined(parameter.name)) throw Error(in_quotes(parameter.name) + " is declared twice");
      interpreter.define(parameter.name, terms.parameter(parameter), 0);
    }
  }

  Bounds declared_bounds(const Syntax& syntax, const Syntax& name) {
    const std::string owner = "the range of " + in_quotes(name.text);
    if (syntax.parts.size() == 2) return interpreter.bounds(syntax.parts[1], owner);
    const bool rises = is_less(name.joint);
    const auto is_strict = [&](int k) { return syntax.parts[k].joint == (rises ? Symbol::less : Symbol::greater); };
    End left = interpreter.end(syntax.parts[0], !rises), right = interpreter.end(syntax.parts[2], rises);
    left.is_open = is_strict(1);
    right.is_open = is_strict(2);
    terms.move_to(syntax.at);
    return rises ? terms.bounds(left, right, owner) : terms.bounds(right, left, owner);
  }

  Terms terms;
  Interpreter interpreter{terms, Dialect::formula};
};

struct Statement {
  Source source;
  Syntax syntax;
  const Syntax* declared = nullptr;
};

// "a <= x <= b" declares x if nothing else does and its ends are constants. Otherwise it is two constraints.
void find_declarations(std::vector<Statement>& statements, const std::vector<Parameter>& parameters) {
  Names declared;
  for (const Parameter& parameter : parameters) declared.insert(parameter.name);
  for (Statement& statement : statements) {
    statement.declared = subject(statement.syntax, Symbol::in);
    if (statement.declared != nullptr) declared.insert(statement.declared->text);
  }
  Names taken = declared;
  for (const Statement& statement : statements) {
    if (const Syntax* name = middle(statement.syntax)) taken.insert(name->text);
  }
  for (Statement& statement : statements) {
    const Syntax* name = middle(statement.syntax);
    if (name != nullptr && is_constant(statement.syntax.parts[0], taken) &&
        is_constant(statement.syntax.parts[2], taken) && declared.insert(name->text).second) {
      statement.declared = name;
    }
  }
}

std::vector<std::string> notes_on(const Interpreter::Surprises& surprises, Undeclared undeclared) {
  std::vector<std::string> notes;
  if (surprises.has_unknown_e) {
    notes.emplace_back("'e' was read as an unknown; write exp(1) for Euler's number");
  } else if (surprises.has_euler_number && undeclared != Undeclared::refused) {
    notes.emplace_back("'e' was read as Euler's number; give it a range to make it an unknown");
  }
  if (surprises.has_tolerance_as_arithmetic) {
    notes.emplace_back(
        "something like 4 +- 1 or 25 +0.1 -0.05 was read as arithmetic; it is a tolerance only as a whole range, as "
        "in \"x in 4 +- 1\"");
  }
  return notes;
}

}  // namespace

Problem read_statements(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters,
                        Undeclared undeclared) {
  return read_with_notes(statements, parameters, undeclared).problem;
}

Reading read_with_notes(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters,
                        Undeclared undeclared) {
  std::vector<Statement> parsed;
  parsed.reserve(statements.size());
  std::size_t size = 0;
  bool has_exponential = false;
  for (const std::string& text : statements) {
    const Source source{text};
    parsed.push_back({source, source.read([&] { return parse_statement(text, undeclared == Undeclared::refused); })});
    has_exponential = has_exponential || holds_anywhere(parsed.back().syntax, is_exponential);
    size += text.size();
  }
  find_declarations(parsed, parameters);

  Reader reader(size);
  Draft& draft = reader.terms.draft;
  reader.define(parameters);
  for (const Statement& statement : parsed) {
    const Syntax* name = statement.declared;
    if (name == nullptr) continue;
    statement.source.read([&] { reader.interpreter.define(name->text, reader.terms.variable(name->text), name->at); });
  }
  std::size_t next = 0;
  for (const Statement& statement : parsed) {
    if (statement.declared == nullptr) continue;
    draft.variables[next++].bounds =
        statement.source.read([&] { return reader.declared_bounds(statement.syntax, *statement.declared); });
  }
  if (undeclared != Undeclared::refused) {
    reader.interpreter.declare_on_use(undeclared == Undeclared::unbounded && !has_exponential);
  }
  for (const Statement& statement : parsed) {
    if (statement.declared != nullptr) continue;
    statement.source.read([&] {
      if (is_condition(statement.syntax)) return reader.interpreter.require(statement.syntax);
      draft.formulas.push_back(reader.interpreter.scalar(statement.syntax));
    });
  }
  const Interpreter::Surprises& surprises = reader.interpreter.surprises();
  return {reader.terms.finish(), notes_on(surprises, undeclared), surprises.has_unknown_e};
}

Function Function::parse(std::string_view formula, const std::vector<std::string>& variables,
                         const std::vector<Parameter>& parameters) {
  Reader reader(formula.size());
  reader.define(parameters);
  for (const std::string& name : variables) reader.interpreter.define(name, reader.terms.variable(name), 0);
  return Source{formula}.read([&] {
    Parser parser(formula, Dialect::formula);
    std::vector<NodeId> outputs;
    do {
      while (is_at_definition(parser)) {
        parser.take();
        const Token name = parser.take();
        parser.expect(Symbol::equal, "'='");
        reader.interpreter.define(name.text, reader.interpreter.scalar(parser.expression()), name.at);
        parser.expect(Symbol::semicolon, "';' and a formula");
      }
      const Syntax output = parser.expression();
      if (parser.token().symbol != Symbol::semicolon) require_end(parser);
      outputs.push_back(reader.interpreter.scalar(output));
    } while (parser.accept(Symbol::semicolon));
    return reader.terms.finish(outputs);
  });
}

Interval read_constant(std::string_view formula) {
  return Source{formula}.read([&] {
    Reader reader(formula.size());
    const Syntax syntax = parse_whole(formula, &Parser::arithmetic);
    if (looks_like_tolerance(syntax)) fail(syntax.parts[1].at, "expected one value, but this looks like a tolerance");
    const std::optional<Interval> value = reader.terms.constant(reader.interpreter.scalar(syntax));
    if (!value) fail(0, "expected a constant that has a value");
    return *value;
  });
}

Bounds read_bounds(std::string_view range) {
  return Source{range}.read(
      [&] { return Reader(range.size()).interpreter.bounds(parse_whole(range, &Parser::range), "the range"); });
}

Parameter read_parameter(std::string_view declaration) {
  return Source{declaration}.read([&] {
    const Syntax syntax = parse_statement(declaration, true);
    for (const Syntax* name : {subject(syntax, Symbol::in), subject(syntax, Symbol::equal), middle(syntax)}) {
      if (name != nullptr) return Parameter{name->text, Reader(declaration.size()).declared_bounds(syntax, *name)};
    }
    fail(0, "expected a name and its range, as in 'c in [0.9, 1.1]'");
  });
}

}  // namespace pincer
