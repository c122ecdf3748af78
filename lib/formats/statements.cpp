// From statements to a problem.
#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "formats/encoding.hpp"
#include "formats/interpreter.hpp"
#include "formats/notes.hpp"
#include "formats/rounder.hpp"
#include "formats/statement.hpp"
#include "formats/tolerances.hpp"

namespace pincer {

using namespace detail;

namespace {

using Kind = Syntax::Kind;
using Role = Statement::Role;
using Origin = Statement::Origin;

// e^x, which shows that e is not meant as an unknown.
bool is_exponential(const Syntax& syntax) {
  return syntax.kind == Kind::power && syntax.parts[0].text == "e" && syntax.parts[1].kind != Kind::number;
}

Syntax parse_whole(std::string_view text, Syntax (Parser::*rule)()) {
  Parser parser(text, Dialect::formula);
  Syntax syntax = (parser.*rule)();
  require_end(parser);
  return syntax;
}

// `let` followed by a name. On its own it may be a variable.
bool is_at_definition(Parser parser) { return parser.accept("let") && parser.token().symbol == Symbol::name; }

struct Reader {
  explicit Reader(std::size_t text_size) : terms(text_size) {}

  void define(const std::vector<Parameter>& parameters) {
    for (const Parameter& parameter : parameters) {
      if (interpreter.is_defined(parameter.name)) throw Error(in_quotes(parameter.name) + " is declared twice");
      interpreter.define(parameter.name, terms.parameter(parameter), 0);
    }
  }

  Bounds declared_bounds(const Syntax& syntax, const std::string& name) {
    const std::string owner = "the range of " + in_quotes(name);
    if (syntax.parts.size() == 2) return interpreter.bounds(syntax.parts[1], owner);
    const bool rises = syntax.parts[1].joint == Symbol::less || syntax.parts[1].joint == Symbol::less_equal;
    const auto is_strict = [&](int k) { return syntax.parts[k].joint == (rises ? Symbol::less : Symbol::greater); };
    RangeEnd left = interpreter.end(syntax.parts[0], !rises), right = interpreter.end(syntax.parts[2], rises);
    left.is_open = is_strict(1);
    right.is_open = is_strict(2);
    terms.move_to(syntax.at);
    return rises ? terms.bounds(left, right, owner) : terms.bounds(right, left, owner);
  }

  Terms terms;
  Interpreter interpreter{terms, Dialect::formula};
};

std::size_t text_size_of(const StatementList& list) {
  std::size_t size = 0;
  for (const Statement& statement : list.statements) size += statement.source.text.size();
  return size;
}

class ProblemReader : Reader {
 public:
  ProblemReader(const StatementList& list, const Input& input)
      : Reader(text_size_of(list)),
        statements_(list.statements),
        compiled_(list.compiled),
        input_(input),
        list_(list) {}

  Reading read() {
    define(input_.parameters);
    survey();
    declare_variables();
    if (compiled_) insert_compiled(compiled_->problem);
    std::size_t given = terms.draft.constraints.size();
    if (input_.undeclared != Undeclared::refused) {
      interpreter.naming.declares = true;
      interpreter.naming.declares_e = input_.undeclared == Undeclared::unbounded && !has(is_exponential);
      interpreter.naming.declares_i = !has(shows_complex_numbers);
      add([](const Statement& statement) {
        return statement.role == Role::formula || statement.role == Role::constraint;
      });
    } else {
      // A name that stands in a constraint needs no range.
      interpreter.naming.declares = true;
      add([](const Statement& statement) {
        return statement.role == Role::constraint && statement.origin == Origin::given;
      });
      given = terms.draft.constraints.size();
      add([](const Statement& statement) {
        return statement.role == Role::constraint && statement.origin != Origin::given;
      });
      declare_names_of_equations();
      interpreter.naming.declares = false;
      add([](const Statement& statement) { return statement.role == Role::formula; });
      if (terms.draft.formulas.empty()) add_unused_definitions();
    }
    for (const Statement& statement : statements_) visit_definitions(statement, [](const Statement&) {});
    const Interpreter::Surprises& surprises = interpreter.surprises();
    std::vector<std::string> notes = notes_on_reading(list_, input_, interpreter, terms.draft.variables);
    Reading reading{terms.finish(), std::move(notes), surprises.has_unknown_e, std::move(formula_names_), given};
    reading.nominal = std::move(nominal_);
    if (compiled_) reading.start = compiled_->start;
    reading.start.resize(reading.start.empty() ? 0 : reading.problem.variables.size());
    if (compiled_ && !has_own_formula()) reading.maximizes = compiled_->maximizes;
    return reading;
  }

  RoundedFormula read_rounded(std::span<const Variable> variables, const FloatFormat& format) {
    Rounder rounder(terms, &format);
    survey();
    for (const Variable& variable : variables) {
      const std::string& name = variable.name;
      interpreter.define(name, rounder.round(terms.variable(name), Accuracy::input, "input " + name, whole_text), 0);
    }
    add([](const Statement& statement) { return statement.role == Role::formula; });
    if (terms.draft.formulas.empty()) add_unused_definitions();
    return rounder.finish(terms.draft.formulas.at(0));
  }

 private:
  enum class Progress : std::uint8_t { waiting, running, done };
  struct Definition {
    const Statement* statement;
    Progress progress = Progress::waiting;
  };

  bool has(bool (*predicate)(const Syntax&)) const {
    return std::ranges::any_of(statements_,
                               [&](const Statement& one) { return holds_anywhere(one.syntax, predicate); });
  }

  bool has_own_formula() const { return std::ranges::count(statements_, Role::formula, &Statement::role) > 0; }

  void survey() {
    for (const Statement& statement : statements_) {
      for (const Syntax* name :
           statement.origin == Origin::parts_list ? std::vector<const Syntax*>() : free_names(statement)) {
        if (name->kind == Kind::name) interpreter.naming.mentioned.insert(name->text);
        used_.insert(name->text);
      }
      has_computed_names_ = has_computed_names_ || holds_anywhere(statement.syntax, [](const Syntax& part) {
                              return part.kind == Kind::offset;
                            });
      if (statement.role != Role::definition) continue;
      if (statement.arguments.empty()) interpreter.naming.mentioned.insert(statement.name);
      statement.source.read([&] {
        if (!definitions_.emplace(statement.name, Definition{&statement}).second ||
            interpreter.is_defined(statement.name))
          fail(0, "{} is declared twice", {in_quotes(statement.name)});
      });
    }
  }

  // Parts that nothing uses are left out, unless the list is all there is.
  bool is_wanted(const Statement& declaration) const {
    return declaration.origin != Origin::parts_list || used_.empty() || used_.contains(declaration.name) ||
           (has_computed_names_ && declaration.name.ends_with(']')) || compiled_;
  }

  double nominal_of(const Statement& declaration) {
    const std::vector<Syntax>& parts = declaration.syntax.parts;
    if (parts.size() != 2 || parts[1].kind != Kind::tolerance) return declaration.nominal.value_or(std::nan(""));
    const std::optional<Interval> value = terms.constant(interpreter.scalar(parts[1].parts[0]));
    return value ? value->mid() : std::nan("");
  }

  void declare_variables() {
    std::unordered_map<std::string, std::size_t> of_file;
    for (const Variable& variable : compiled_ ? compiled_->problem.variables : std::vector<Variable>()) {
      if (interpreter.is_defined(variable.name) || definitions_.contains(variable.name)) continue;
      of_file[variable.name] = terms.draft.variables.size();
      interpreter.define(variable.name, terms.variable(variable.name, variable.bounds), 0);
    }
    std::vector<std::pair<const Statement*, std::size_t>> declared;
    for (const Statement& statement : statements_) {
      if (statement.role != Role::declaration || !is_wanted(statement)) continue;
      if (const auto replaced = of_file.extract(statement.name)) {
        declared.emplace_back(&statement, replaced.mapped());
        continue;
      }
      declared.emplace_back(&statement, terms.draft.variables.size());
      const Offset at = statement.syntax.parts[statement.syntax.parts.size() - 2].at;
      statement.source.read([&] {
        if (definitions_.contains(statement.name)) fail(at, "{} is declared twice", {in_quotes(statement.name)});
        interpreter.define(statement.name, terms.variable(statement.name), at);
      });
    }
    nominal_.resize(terms.draft.variables.size(), std::nan(""));
    for (const auto& [statement, index] : declared) {
      define_all_for(*statement);
      const Statement& own = *statement;
      Bounds bounds = own.source.read([&] { return declared_bounds(own.syntax, own.name); });
      nominal_[index] = own.source.read([&] { return nominal_of(own); });
      // A whole variable of a file stays whole.
      Bounds& kept = terms.draft.variables[index].bounds;
      if (kept.is_discrete() && !bounds.is_discrete())
        bounds = own.source.read([&] { return terms.whole_numbers(bounds, "the range of " + in_quotes(own.name)); });
      if (input_.states_ends) bounds = terms.with_stated_ends(terms.variable_node(index), bounds);
      kept = bounds;
    }
  }

  // A typed formula takes the place of those of the file.
  void insert_compiled(const Problem& problem) {
    std::vector<NodeId> arguments;
    for (const Variable& variable : problem.variables) {
      const Statement use{{variable.name}, Origin::file, Role::formula, {.kind = Kind::name, .text = variable.name}};
      define_all_for(use);
      arguments.push_back(use.source.read([&] { return interpreter.scalar(use.syntax); }));
    }
    for (std::size_t k = 0; k < problem.formulas.size() && !has_own_formula(); ++k) {
      terms.draft.formulas.push_back(terms.call(problem.formulas[k], arguments));
      formula_names_.push_back(compiled_->formula_names[k]);
    }
    for (const auto& [function, relation] : problem.constraints)
      terms.draft.constraints.push_back({terms.call(function, arguments), relation});
  }

  // Visits the definitions that a statement needs and that have not been visited, each after those that it needs. A
  // model may be a chain of thousands, so this does not recurse.
  template <class Visit>
  void visit_definitions(const Statement& root, Visit visit) {
    struct Frame {
      const Statement* statement;
      std::vector<const Syntax*> names;
    };
    std::vector<Frame> frames{{&root, free_names(root)}};
    while (!frames.empty()) {
      const Statement& statement = *frames.back().statement;
      if (frames.back().names.empty()) {
        frames.pop_back();
        if (frames.empty()) return;
        visit(statement);
        definitions_.at(statement.name).progress = Progress::done;
        continue;
      }
      const Syntax& name = *frames.back().names.back();
      frames.back().names.pop_back();
      const auto found = definitions_.find(name.text);
      if (found == definitions_.end() || found->second.progress == Progress::done) continue;
      if (name.kind == Kind::call && found->second.statement->arguments.empty()) continue;
      if (std::exchange(found->second.progress, Progress::running) == Progress::running)
        statement.source.read([&] { fail(name.at, "{} is defined in terms of itself", {in_quotes(name.text)}); });
      frames.push_back({found->second.statement, free_names(*found->second.statement)});
    }
  }

  void define_all_for(const Statement& statement) {
    visit_definitions(statement, [this](const Statement& definition) {
      definition.source.read([&] {
        if (definition.arguments.empty())
          return interpreter.define(definition.name, interpreter.value(definition.syntax), 0);
        UserFunction function{.result = definition.syntax, .source = &definition.source};
        for (const std::string& argument : definition.arguments) function.arguments.push_back({argument, {}});
        interpreter.define(definition.name, std::move(function), 0);
      });
    });
  }

  void add(const Statement& statement) {
    define_all_for(statement);
    statement.source.read([&] {
      if (statement.role == Role::constraint) return interpreter.require(statement.syntax);
      if (statement.origin == Origin::given) fail(0, "expected a constraint, such as x <= 1");
      terms.draft.formulas.push_back(interpreter.scalar(statement.syntax));
      const std::string_view text = statement.source.text;
      formula_names_.emplace_back(statement.origin == Origin::typed ? text
                                                                    : text.substr(text.find_first_not_of(" \t")));
    });
  }

  void add(bool (*is_due)(const Statement&)) {
    for (const Statement& statement : statements_) {
      if (is_due(statement)) add(statement);
    }
  }

  // In "x^2 + y^2" "y = 2*x + 1" the equation may as well be a constraint, so x needs no range.
  void declare_names_of_equations() {
    std::unordered_set<std::string> in_equations;
    for (const Statement& statement : statements_) {
      for (const Syntax* name : statement.is_implicit ? free_names(statement) : std::vector<const Syntax*>())
        in_equations.insert(name->text);
    }
    for (const Statement& statement : statements_) {
      for (const Syntax* name :
           statement.role == Role::formula ? free_names(statement) : std::vector<const Syntax*>()) {
        if (name->kind == Kind::name && in_equations.contains(name->text) && !definitions_.contains(name->text))
          statement.source.read([&] { interpreter.value(*name); });
      }
    }
  }

  void add_unused_definitions() {
    if (!terms.draft.constraints.empty()) return;
    for (const Statement& statement : statements_) {
      if (statement.role != Role::definition || !statement.arguments.empty() || used_.contains(statement.name))
        continue;
      add({{statement.name}, Origin::typed, Role::formula, {.kind = Kind::name, .text = statement.name}});
    }
  }

  const std::vector<Statement>& statements_;
  const std::optional<Reading>& compiled_;
  const Input& input_;
  const StatementList& list_;
  std::vector<double> nominal_;
  std::unordered_map<std::string, Definition> definitions_;
  std::unordered_set<std::string> used_;
  bool has_computed_names_ = false;  // Such as v[k] in a sum.
  std::vector<std::string> formula_names_;
};

}  // namespace

Reading detail::interpret(const StatementList& list, const Input& input) {
  if (!list.compiled || !list.statements.empty() || !input.parameters.empty())
    return guarded([&] { return ProblemReader(list, input).read(); });
  Reading reading = *list.compiled;
  reading.given_constraints = reading.problem.constraints.size();
  return reading;
}

RoundedFormula detail::interpret_rounded(const StatementList& list, const Input& input,
                                         std::span<const Variable> variables, const FloatFormat& format) {
  return guarded([&] { return ProblemReader(list, input).read_rounded(variables, format); });
}

Reading read_input(const Input& input) {
  StatementList list = parse_input(input, input.undeclared == Undeclared::refused);
  assign_roles(list, input);
  return interpret(list, input);
}

Problem read_statements(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters,
                        Undeclared undeclared) {
  return read_with_notes(statements, parameters, undeclared).problem;
}

Reading read_with_notes(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters,
                        Undeclared undeclared) {
  return read_input({.statements = statements, .parameters = parameters, .undeclared = undeclared});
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
      if (name != nullptr) return Parameter{name->text, Reader(declaration.size()).declared_bounds(syntax, name->text)};
    }
    fail(0, "expected a name and its range, as in 'c in [0.9, 1.1]'");
  });
}

}  // namespace pincer
