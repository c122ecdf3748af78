// Reads a boundary value problem from statements, and brings its equation into one of the two forms.
#include "pincer/read.hpp"

#include <algorithm>
#include <cctype>

#include "formats/file_kind.hpp"
#include "formats/statement.hpp"
#include "model/linear_structure.hpp"
#include "pincer/bvp.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::bvp {
namespace {

constexpr std::string_view forms =
    "bvp takes y'' = f(t, y) with y(a) = A and y(b) = B, or y'' + y'/t = f(t, y) with y'(0) = 0 and y(b) = B";

[[noreturn]] void refuse(const std::string& cause) { throw Error(cause + ": " + std::string(forms)); }

std::string cited(const std::string& text) {
  return '"' + (text.size() > 80 ? text.substr(0, 77) + "..." : text) + '"';
}

bool is_equation(const std::string& statement) { return statement.find("''") != std::string::npos; }

/// What the equation and the conditions may refer to.
struct KnownNames {
  const std::vector<Parameter>& parameters;
  std::vector<std::string> definitions{};

  Problem read(const std::string& statement, Undeclared undeclared) const {
    std::vector<std::string> statements = definitions;
    statements.push_back(statement);
    return read_statements(statements, parameters, undeclared);
  }

  Function constant(const std::string& formula) const {
    if (definitions.empty()) return Function::parse(formula, {}, parameters);
    const Problem problem = read(formula, Undeclared::refused);
    if (is_definition(formula) || !problem.variables.empty() || !problem.constraints.empty() ||
        problem.formulas.size() != 1)
      refuse(cited(formula) + " is not a value");
    return problem.formulas[0];
  }
};

struct BoundaryCondition {
  BoundaryValue value;
  bool is_slope;
  Interval t, y;
};

/// "y(T) = Y" or "y'(T) = Y".
BoundaryCondition read_condition(const std::string& statement, const std::string& unknown, const KnownNames& known) {
  const std::size_t open = statement.find('('), equals = statement.find('=');
  const std::size_t close = statement.find_last_not_of(" \t", equals - 1);
  std::string name = statement.substr(0, open);
  std::erase_if(name, [](unsigned char c) { return std::isspace(c) != 0; });
  if (equals == std::string::npos || open >= equals || statement[close] != ')' ||
      (name != unknown && name != unknown + "'")) {
    refuse(cited(statement) + " is not a condition on " + unknown);
  }
  const Function t = known.constant(statement.substr(open + 1, close - open - 1));
  const Function y = known.constant(statement.substr(equals + 1));
  if (t(Box{}).is_empty() || y(Box{}).is_empty()) throw Error(cited(statement) + " holds a formula with no value");
  const std::span<const Expression> none;
  return {{t(none), y(none)}, name != unknown, t(Box{}), y(Box{})};
}

/// factor·t^power
struct Monomial {
  Interval factor;
  int power;
};

std::optional<Monomial> monomial(const Builder& builder, NodeId id, int depth = 6) {
  const Node& node = builder.node(id);
  if (const std::optional<Interval> value = builder.constant_value(id)) return Monomial{*value, 0};
  if (node.op == Op::variable && node.index == 0) return Monomial{1, 1};
  if (node.inputs().empty() || depth == 0) return std::nullopt;
  const auto a = monomial(builder, node.inputs().front(), depth - 1),
             b = monomial(builder, node.inputs().back(), depth - 1);
  if (!a || !b) return std::nullopt;
  switch (node.op) {
    case Op::neg: return Monomial{-a->factor, a->power};
    case Op::recip: return Monomial{1 / a->factor, -a->power};
    case Op::mul: return Monomial{a->factor * b->factor, a->power + b->power};
    case Op::div: return Monomial{a->factor / b->factor, a->power - b->power};
    default: return std::nullopt;
  }
}

/// Whether the coefficient of y' is exactly that of y'' over t.
bool is_radial(Builder& builder, NodeId first, NodeId second) {
  if (first == builder.apply(Op::div, second, builder.variable(0))) return true;
  const auto a = monomial(builder, first), b = monomial(builder, second);
  return a && b && a->factor.is_point() && a->factor == b->factor && a->power == b->power - 1;
}

struct Differential {
  Function f;
  bool is_radial;
  std::string t_name, y_name;
};

Differential read_equation(const std::string& statement, const KnownNames& known) {
  enum Role : std::uint32_t { t, y, first, second };
  Problem problem = known.read(statement, Undeclared::unbounded_except_e);
  if (std::ranges::count(problem.variables, "e''", &Variable::name) > 0) {
    problem = known.read(statement, Undeclared::unbounded);
  }
  const auto highest =
      std::ranges::find_if(problem.variables, [](const Variable& v) { return v.name.ends_with("''"); });
  if (problem.constraints.size() != 1 || problem.constraints[0].relation != Relation::equal ||
      highest == problem.variables.end()) {
    refuse(cited(statement) + " is not a differential equation");
  }
  const std::string y_name = highest->name.substr(0, highest->name.find('\''));
  std::string t_name;
  Builder builder;
  std::vector<NodeId> variables;
  for (const Variable& variable : problem.variables) {
    const std::string& name = variable.name;
    if (name == y_name || name == y_name + "'" || name == y_name + "''") {
      variables.push_back(builder.variable(y + name.size() - y_name.size()));
    } else if (t_name.empty() && (name == "t" || name == "x" || name == "r")) {
      t_name = name;
      variables.push_back(builder.variable(t));
    } else if (name.ends_with('\'')) {
      refuse("the derivative " + name + " cannot appear");
    } else {
      throw Error("unknown name '" + name + "' in " + cited(statement) +
                  ": make it a parameter; the independent variable is one of t, x and r");
    }
  }
  if (t_name.empty()) t_name = y_name == "t" ? "x" : "t";
  const NodeId residual = builder.insert(graph_of(problem.constraints[0].function), variables).front();
  const auto terms = linear_terms(builder, residual, dependence(builder, first, second + 1));
  if (!terms || !terms->coefficients.contains(second))
    refuse("the equation is not linear in the derivatives of " + y_name);
  const NodeId leading = terms->coefficients.at(second);
  const bool has_first = terms->coefficients.contains(first);
  if (has_first && !is_radial(builder, terms->coefficients.at(first), leading)) {
    refuse("the derivative " + y_name + "' may appear only in the radial form");
  }
  const NodeId f = builder.apply(Op::div, builder.apply(Op::neg, terms->rest), leading);
  return {FunctionAccess::function(builder.finish(2, {&f, 1})), has_first, t_name, y_name};
}

BoundaryValueProblem read(const std::vector<std::string>& all, const std::vector<Parameter>& parameters) {
  KnownNames known{parameters};
  std::vector<std::string> statements;
  for (const std::string& text : all) (is_definition(text) ? known.definitions : statements).push_back(text);
  if (std::ranges::count_if(statements, is_equation) != 1)
    refuse("there must be one equation with a second derivative");
  const Differential equation = read_equation(*std::ranges::find_if(statements, is_equation), known);
  std::vector<BoundaryCondition> conditions;
  for (const std::string& statement : statements) {
    if (!is_equation(statement)) conditions.push_back(read_condition(statement, equation.y_name, known));
  }
  if (conditions.size() != 2) refuse("there must be two boundary conditions, not " + std::to_string(conditions.size()));
  if (conditions[1].t.lo() < conditions[0].t.lo()) std::swap(conditions[0], conditions[1]);
  const BoundaryCondition &left = conditions[0], &right = conditions[1];
  const bool is_symmetric = left.is_slope && left.t == Interval(0) && left.y == Interval(0);
  if (right.is_slope || (equation.is_radial ? !is_symmetric : left.is_slope)) {
    refuse("the boundary conditions do not fit the equation");
  }
  return {equation.f, equation.is_radial ? std::nullopt : std::optional(left.value), right.value, equation.t_name,
          equation.y_name};
}

}  // namespace
}  // namespace detail::bvp

BoundaryValueProblem read_bvp(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters) {
  return detail::guarded([&] { return detail::bvp::read(statements, parameters); });
}

BoundaryValueProblem read_bvp_input(const Input& input) {
  std::vector<std::string> statements;
  for (const ProblemFile& file : input.files) {
    if (detail::file_kind(file.text()) != detail::FileKind::statements)
      throw Error(file.origin() + ": bvp reads only files of statements");
    for (const detail::Source& source : detail::statements_of(file)) statements.emplace_back(source.text);
  }
  statements.insert(statements.end(), input.statements.begin(), input.statements.end());
  return read_bvp(statements, input.parameters);
}

}  // namespace pincer
