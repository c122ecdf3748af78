// A problem is read twice: over the reals for its ranges and constraints, and with a Rounder for its formula.
#include <algorithm>

#include "formats/encoding.hpp"
#include "formats/file_kind.hpp"
#include "formats/fpcore.hpp"
#include "formats/interpreter.hpp"
#include "formats/rounder.hpp"
#include "formats/statement.hpp"

namespace pincer::detail {
namespace {

OpenEnds open_ends_of(const Syntax& declaration) {
  if (declaration.parts.size() != 3) return {};
  const Symbol first = declaration.parts[1].joint, second = declaration.parts[2].joint;
  return {first == Symbol::less || second == Symbol::greater, first == Symbol::greater || second == Symbol::less};
}

}  // namespace

void require_one_plain_formula(const Problem& problem) {
  if (problem.formulas.size() != 1)
    throw Error("roundoff takes one formula, but there are " + std::to_string(problem.formulas.size()));
  const auto require_plain = [&](const Function& f) {
    require_arity(f.arity(), problem.variables.size());
    if (!graph_of(f).parameters.empty())
      throw Error("roundoff takes no parameter, and no interval in a formula: make it a variable with a range");
  };
  require_plain(problem.formulas.front());
  for (const Constraint& constraint : problem.constraints) require_plain(constraint.function);
}

Array Interpreter::rounded(const Array& exact, Symbol operation, Offset at) {
  if (terms_.rounder == nullptr) return exact;
  const bool is_sum = operation == Symbol::plus || operation == Symbol::minus;
  const char* name = is_sum ? (operation == Symbol::plus ? "+" : "-") : operation == Symbol::times ? "*" : "/";
  return terms_.rounder->round(exact[0], Accuracy::nearest, name, at);
}

Array Interpreter::rounded_value(const Syntax& syntax) {
  const bool is_call = syntax.kind == Syntax::Kind::call && !functions_.contains(syntax.text);
  const std::string name = lower_case(syntax.text);
  if (is_call && name == "diff") fail(syntax.at, "a derivative has no order of operations to round: write it out");
  Array exact = exact_value(syntax);
  if (exact.complex() != nullptr) fail(syntax.at, "complex numbers have no order of operations to round");
  Rounder& rounder = *terms_.rounder;
  if (is_call) return rounder.round(exact[0], accuracy_of(name), name, syntax.at);
  if (syntax.kind == Syntax::Kind::power) {
    const bool is_square = terms_.node(exact[0]).origin() == Op::sqr;
    return rounder.round(exact[0], is_square ? Accuracy::nearest : Accuracy::library, "^", syntax.at);
  }
  const bool is_leaf =
      syntax.kind == Syntax::Kind::number || syntax.kind == Syntax::Kind::suffixed || syntax.kind == Syntax::Kind::name;
  if (!is_leaf || terms_.node(exact[0]).op != Op::constant) return exact;
  return rounder.round(exact[0], Accuracy::nearest, "constant", syntax.at);
}

RoundedReading read_rounded(const Input& input, const FloatFormat* format) {
  StatementList list = parse_input(input, true);
  assign_roles(list, input);
  RoundedReading result{interpret(list, input), {}, {}};
  const std::vector<Variable>& variables = result.reading.problem.variables;
  require_one_plain_formula(result.reading.problem);
  result.open_ends.resize(variables.size());

  const bool is_typed = std::ranges::count(list.statements, Statement::Role::formula, &Statement::role) > 0;
  if (list.compiled && !is_typed) {
    const auto is_fpcore = [](const ProblemFile& file) { return file_kind(file.text()) == FileKind::fpcore; };
    const auto file = std::ranges::find_if(input.files, is_fpcore);
    if (file == input.files.end())
      throw Error("roundoff reads FPCore and statements, as only those give the order of the operations");
    result.formula = Source{file->text(), file->origin()}.read(
        [&] { return read_rounded_fpcore(file->text(), input.name, variables, format, result.open_ends); });
  } else {
    result.formula = interpret_rounded(list, input, variables, format != nullptr ? *format : float_formats.back());
  }
  std::unordered_map<std::string_view, OpenEnds> declared;
  for (const Statement& statement : list.statements) {
    if (statement.role == Statement::Role::declaration) declared[statement.name] = open_ends_of(statement.syntax);
  }
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (const auto ends = declared.find(variables[i].name); ends != declared.end()) result.open_ends[i] = ends->second;
  }
  return result;
}

RoundedReading read_rounded(const Problem& problem, const FloatFormat* format) {
  require_one_plain_formula(problem);
  Terms terms(0);
  Rounder rounder(terms, format != nullptr ? format : &float_formats.back());
  std::vector<NodeId> inputs;
  inputs.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables)
    inputs.push_back(
        rounder.round(terms.variable(variable.name), Accuracy::input, "input " + variable.name, whole_text));
  return {
      {problem}, rounder.finish(rounder.call(problem.formulas.front(), inputs)), std::vector<OpenEnds>(inputs.size())};
}

}  // namespace pincer::detail
