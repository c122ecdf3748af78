// Reads a flow: its equations become formulas and its starts declarations, which the reader of statements then takes.
#include "pincer/flow.hpp"

#include <algorithm>
#include <unordered_map>

#include "formats/statement.hpp"

namespace pincer {
namespace detail::ode {
namespace {

using Role = Statement::Role;
using Origin = Statement::Origin;

[[noreturn]] void refuse_statement(const Statement& statement, std::string_view pattern, std::string_view name = {}) {
  statement.source.read([&] { name.empty() ? fail(0, pattern) : fail(0, pattern, {in_quotes(name)}); });
  throw Error(std::string(pattern));
}

// What stands left of "=" or "in": a name with its primes, or next(name). x(0) stands for x.
struct LeftSide {
  std::string base;
  std::size_t primes = 0;
  bool is_next = false, is_start = false;

  std::string name() const { return base + std::string(primes, '\''); }
};

std::optional<LeftSide> left_side(const Statement& statement) {
  const Syntax& syntax = statement.syntax;
  if (statement.role != Role::formula || syntax.kind != Syntax::Kind::comparison || syntax.parts.size() != 2)
    return std::nullopt;
  const Symbol joint = syntax.parts[1].joint;
  if (joint != Symbol::equal && joint != Symbol::in) return std::nullopt;
  const Syntax* name = syntax.parts.data();
  LeftSide left{.base = {}, .is_start = joint == Symbol::in};
  if (name->kind == Syntax::Kind::call && name->parts.size() == 1) {
    const Syntax& argument = name->parts[0];
    left.is_next = name->text == "next" && argument.kind == Syntax::Kind::name && !left.is_start;
    left.is_start = argument.kind == Syntax::Kind::number && argument.text == "0";
    if (!left.is_next && !left.is_start) return std::nullopt;
    if (left.is_next) name = &argument;
  } else if (name->kind != Syntax::Kind::name) {
    return std::nullopt;
  }
  left.base = name->text.substr(0, name->text.find('\''));
  left.primes = name->text.size() - left.base.size();
  return left;
}

class FlowReader {
 public:
  explicit FlowReader(const Input& input) : input_(input), list_(parse_input(input, true)) {
    if (list_.compiled) throw Error("flow reads statements, not a Minibex, FPCore or AMPL file");
    if (std::ranges::count(input.parameters, "t", &Parameter::name) > 0)
      throw Error("'t' is the time, not a parameter");
    input_.undeclared = Undeclared::refused;
  }

  FlowProblem read(const std::vector<std::string>& disturbances, const std::vector<std::string>& claims) {
    take_equations();
    mark_starts();
    for (const std::string& text : disturbances) add_disturbance(text);
    assign_roles(list_, input_);
    check_roles();
    if (!is_state("t")) add("t in [-inf, inf]", Role::declaration).name = "t";
    std::ranges::move(formulas_, std::back_inserter(list_.statements));
    for (const std::string& text : claims) add(text, Role::constraint).origin = Origin::given;
    return arrange(interpret(list_, input_).problem);
  }

 private:
  struct StateEquation {
    LeftSide left;
    std::size_t statement;
  };

  bool is_state(const std::string& name) const { return state_names_.contains(name); }

  Statement& add(const std::string& text, Role role) {
    const Source source{list_.texts.emplace_back(text)};
    Syntax syntax = source.read([&] { return parse_statement(source.text, role != Role::constraint); });
    return list_.statements.emplace_back(Statement{source, Origin::typed, role, std::move(syntax)});
  }

  // The highest derivative of a name has its equation. A typed one replaces that of a file.
  std::vector<StateEquation> find_equations() {
    std::vector<StateEquation> equations;
    std::unordered_map<std::string, std::size_t> places;
    for (std::size_t k = 0; k < list_.statements.size(); ++k) {
      const std::optional<LeftSide> left = left_side(list_.statements[k]);
      if (!left || left->is_start || (left->primes == 0 && !left->is_next)) continue;
      const auto [place, is_new] = places.emplace(left->base, equations.size());
      if (is_new) equations.push_back({*left, k});
      if (left->is_next != equations.front().left.is_next || (left->is_next && left->primes > 0))
        refuse_statement(list_.statements[k], "a map and a differential equation cannot be mixed");
      if (left->primes >= equations[place->second].left.primes) equations[place->second] = {*left, k};
    }
    if (equations.empty())
      throw Error("flow needs an equation, such as \"x' = -x\", \"x'' = -x\" or \"next(x) = x/2\"");
    return equations;
  }

  void take_equations() {
    std::unordered_map<std::string, Origin> origins;
    std::vector<StateEquation> equations = find_equations();
    is_map_ = equations.front().left.is_next;
    for (auto& [left, index] : equations) {
      const Statement& equation = list_.statements[index];
      origins[left.name()] = equation.origin;
      const std::size_t order = std::max<std::size_t>(left.primes, 1);
      for (left.primes = 0; left.primes < order;) {
        states_.push_back(left.name());
        ++left.primes;
        const Syntax derivative{.kind = Syntax::Kind::name, .text = left.name()};
        formulas_.push_back({equation.source, equation.origin, Role::formula,
                             left.primes < order ? derivative : equation.syntax.parts[1]});
      }
    }
    state_names_.insert(states_.begin(), states_.end());
    std::unordered_set<std::string> taken;
    std::erase_if(list_.statements, [&](const Statement& statement) {
      const std::optional<LeftSide> left = left_side(statement);
      if (!left || left->is_next != is_map_ || !origins.contains(left->name())) return false;
      if (left->is_start) refuse_statement(statement, "{} has an equation, and so can have no start", left->name());
      if (statement.origin == origins[left->name()] && !taken.insert(left->name()).second)
        refuse_statement(statement, "{} has two equations", left->name());
      return true;
    });
  }

  void mark_starts() {
    for (Statement& statement : list_.statements) {
      const std::optional<LeftSide> left = left_side(statement);
      if (!left) continue;
      if (left->primes > 0 && !is_state(left->name()))
        refuse_statement(statement, "{} has a start, but no higher derivative has an equation", left->name());
      if (!is_state(left->name())) continue;
      Syntax& name = statement.syntax.parts[0];
      name = {.kind = Syntax::Kind::name, .at = name.at, .text = left->name()};
      statement.syntax.parts[1].joint = Symbol::in;
    }
  }

  void add_disturbance(const std::string& text) {
    const Statement& statement = add(text, Role::formula);
    const Syntax* name = subject(statement.syntax, Symbol::in);
    if (name == nullptr) refuse_statement(statement, "expected a disturbance and its range, as in 'w in [-1, 1]'");
    if (is_state(name->text)) refuse_statement(statement, "{} has an equation, and so is no disturbance", name->text);
    disturbances_.push_back(name->text);
  }

  void check_roles() {
    for (const Statement& statement : list_.statements) {
      if (statement.role == Role::formula || statement.role == Role::constraint) {
        refuse_statement(statement,
                         "expected an equation such as x' = -x or next(x) = x/2, a start such as x = 1, a range "
                         "or a definition; an inequality to be proved is given as a claim");
      }
      if (statement.name == "t" && !is_state("t"))
        refuse_statement(statement, "{} is the time, which starts at 0", "t");
      if (statement.role == Role::declaration) declared_.insert(statement.name);
    }
    for (const std::string& state : states_) {
      if (!declared_.contains(state))
        throw Error(in_quotes(state) + " has no start: add one such as " + in_quotes(state + " = 0") + " or a range");
    }
  }

  FlowProblem arrange(const Problem& read) const {
    std::unordered_map<std::string, std::size_t> places;
    std::vector<std::string> names = states_;
    for (const Variable& variable : read.variables) {
      const std::string& name = variable.name;
      if (name != "t" && !declared_.contains(name)) throw Error(in_quotes(name) + " has no value, range or equation");
      if (name != "t" && !is_state(name) && std::ranges::count(disturbances_, name) == 0) names.push_back(name);
    }
    names.insert(names.end(), disturbances_.begin(), disturbances_.end());
    for (std::size_t k = 0; k < names.size(); ++k) places[names[k]] = k;
    places.emplace("t", names.size());

    const auto arranged = [&](const Function& f) {
      return Function::trace(names.size() + 1, [&](const std::vector<Expression>& x) {
        std::vector<Expression> arguments;
        arguments.reserve(read.variables.size());
        for (const Variable& variable : read.variables) arguments.push_back(x[places.at(variable.name)]);
        return f.values(arguments);
      });
    };
    FlowProblem problem{arranged(Function::stack(read.formulas)), std::vector<Variable>(names.size()),
                        disturbances_.size(), is_map_};
    for (const Variable& variable : read.variables) {
      if (places.at(variable.name) < names.size()) problem.variables[places.at(variable.name)] = variable;
    }
    for (const auto& [function, relation] : read.constraints) problem.claims.push_back({arranged(function), relation});
    return problem;
  }

  Input input_;
  StatementList list_;
  bool is_map_ = false;
  std::vector<std::string> states_, disturbances_;
  std::unordered_set<std::string> state_names_, declared_;
  std::vector<Statement> formulas_;  // One for each state.
};

}  // namespace
}  // namespace detail::ode

FlowProblem read_flow(const Input& input, const std::vector<std::string>& disturbances,
                      const std::vector<std::string>& claims) {
  return detail::guarded([&] { return detail::ode::FlowReader(input).read(disturbances, claims); });
}

}  // namespace pincer
