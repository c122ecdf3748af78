// What name(...) means: an entry of an array, a user's function, or one of ours.
#include <algorithm>
#include <utility>

#include "formats/complex.hpp"
#include "formats/composed.hpp"
#include "formats/encoding.hpp"
#include "formats/interpreter.hpp"
#include "formats/limits.hpp"
#include "special/ranges.hpp"

namespace pincer::detail {
namespace {

void require_count(const Syntax& call, std::size_t count) {
  if (call.parts.size() == count) return;
  fail(call.at, "{} takes {} argument{}, not {}",
       {in_quotes(call.text), std::to_string(count), count == 1 ? "" : "s", std::to_string(call.parts.size())});
}

}  // namespace

Array Interpreter::call(const Syntax& syntax) {
  if (const Array* known = dialect_ == Dialect::minibex ? find(syntax.text) : nullptr) {
    return indexed(Array(*known), syntax.parts, 1);
  }
  if (const auto own = functions_.find(syntax.text); own != functions_.end())
    return call_user_function(own->second, syntax);
  if (const std::optional<Op> op = function_named(syntax.text)) return call_operation(*op, syntax);
  if (const std::optional<Op> op = function_of_order_named(syntax.text)) return call_with_order(*op, syntax);
  return call_other(syntax);
}

Array Interpreter::call_operation(Op op, const Syntax& syntax) {
  const bool takes_any = op == Op::min || op == Op::max;
  if (!takes_any || syntax.parts.size() < 2) require_count(syntax, operand_count(op));
  if (dialect_ == Dialect::formula && (syntax.parts.size() == 1 || op == Op::pow)) {
    const Array x = value(syntax.parts[0]), y = op == Op::pow ? value(syntax.parts[1]) : x;
    if (x.complex() == nullptr && y.complex() == nullptr) return terms_.apply(op, x[0], y[0]);
    return op == Op::pow ? complex_power(terms_, x, y) : apply_complex(terms_, op, x, syntax.at);
  }
  NodeId result = scalar(syntax.parts[0]);
  if (syntax.parts.size() == 1) return terms_.apply(op, result);
  for (const Syntax& part : std::span(syntax.parts).subspan(1)) result = terms_.apply(op, result, scalar(part));
  return result;
}

NodeId Interpreter::call_with_order(Op op, const Syntax& syntax) {
  require_count(syntax, 2);
  const long order = integer(syntax.parts[0]);
  try {
    require_order(op, order);
  } catch (const Error& error) {
    throw Fault(syntax.parts[0].at, error.what());
  }
  return terms_.apply({op, static_cast<int>(order)}, scalar(syntax.parts[1]));
}

// In Minibex, diff(f, x, y) is the Jacobian by x and y. In a statement it is the mixed second derivative, and
// diff(f, x, 2) the second by x.
Array Interpreter::call_derivative(const Syntax& syntax) {
  if (syntax.parts.size() < 2) require_count(syntax, 2);
  Array result = value(syntax.parts[0]);
  std::vector<NodeId> variables;
  for (const Syntax& part : std::span(syntax.parts).subspan(1)) {
    if (dialect_ == Dialect::formula && part.kind == Syntax::Kind::number && !variables.empty()) {
      const long order = integer(part);
      if (order < 1 || order > limits::derivative_order)
        fail(part.at, "the order of a derivative must be from 1 to {}", {std::to_string(limits::derivative_order)});
      variables.insert(variables.end(), order - 1, NodeId{variables.back()});
      continue;
    }
    const Array by = real(part);
    for (std::size_t i = 0; i < by.shape().size(); ++i) variables.push_back(by[i]);
  }
  terms_.move_to(syntax.parts[1].at);
  if (dialect_ == Dialect::minibex) return jacobian_of(terms_, result, variables, syntax.at);
  // Zero would be right, but diff(y, x) is written where y is thought to depend on x.
  const Syntax& of = syntax.parts[0];
  if (of.kind == Syntax::Kind::name && !locals_.contains(of.text) && result.complex() == nullptr &&
      terms_.node(result[0]).op == Op::variable && terms_.node(variables[0]).op == Op::variable &&
      result[0] != variables[0] && terms_.draft.variables[terms_.node(result[0]).index].name == of.text) {
    fail(of.at, "{} is a variable of its own, and diff holds other variables still: define it with 'let'",
         {in_quotes(of.text)});
  }
  for (const NodeId variable : variables) {
    result = result.complex() != nullptr ? complex_derivative(terms_, result, variable)
                                         : terms_.derivative(result[0], variable);
  }
  return result;
}

Array Interpreter::call_other(const Syntax& syntax) {
  const std::string lower = lower_case(syntax.text);
  if (lower == "diff") return call_derivative(syntax);
  if (dialect_ == Dialect::formula && names_complex_function(lower)) {
    require_count(syntax, 1);
    return call_complex_function(terms_, lower, value(syntax.parts[0]));
  }
  const ComposedFunction* function =
      dialect_ == Dialect::formula || lower == "sinc" ? composed_function(lower) : nullptr;
  if (function == nullptr) return call_conditional(syntax);
  require_count(syntax, function->arity);
  std::vector<NodeId> operands;
  for (const Syntax& part : syntax.parts) operands.push_back(scalar(part));
  terms_.move_to(syntax.at);
  return function->apply(terms_, operands);
}

// if(condition, a, b), NumPy's where, and chi(x, a, b), which is how IBEX writes if(x <= 0, a, b).
NodeId Interpreter::call_conditional(const Syntax& syntax) {
  const bool is_chi = dialect_ == Dialect::minibex && lower_case(syntax.text) == "chi";
  const bool is_where = dialect_ == Dialect::formula && lower_case(syntax.text) == "where";
  if (!is_chi && !is_where && lower_case(syntax.text) != "if") refuse_call(syntax);
  require_count(syntax, 3);
  const Proposition test = is_chi ? Proposition{scalar(syntax.parts[0]), false} : condition(syntax.parts[0]);
  const NodeId then = scalar(syntax.parts[1]);
  return terms_.choose(test, then, scalar(syntax.parts[2]));
}

Array Interpreter::call_user_function(UserFunction& function, const Syntax& syntax) {
  require_count(syntax, function.arguments.size());
  terms_.require_room(function.least_steps);
  Scope scope;
  for (std::size_t i = 0; i < syntax.parts.size(); ++i) {
    const auto& [name, shape] = function.arguments[i];
    const Array argument = value(syntax.parts[i]);
    if (argument.shape() != shape) {
      fail(syntax.parts[i].at, "{} must be {}, not {}",
           {in_quotes(name), shape.describe(), argument.shape().describe()});
    }
    terms_.spend(name.size() / 64);
    scope[name] = argument;
  }
  if (std::exchange(function.is_running, true)) fail(syntax.at, "{} calls itself", {in_quotes(syntax.text)});
  locals_.swap(scope);
  for (const auto& [name, formula] : function.assignments) {
    terms_.spend(name.size() / 64);
    Array assigned = value(formula);
    locals_[name] = std::move(assigned);
  }
  const auto body = [&] { return value(function.result); };
  Array result = function.source != nullptr ? function.source->read(body) : body();
  terms_.move_to(syntax.at);
  locals_.swap(scope);
  function.is_running = false;
  return result;
}

void Interpreter::refuse_call(const Syntax& syntax) const {
  const std::string lower = lower_case(syntax.text);
  static constexpr std::string_view ibex_only[] = {"inf", "mid", "sup", "saw", "det", "trace", "atanhc"};
  if (is_condition(syntax)) fail(syntax.at, "expected a value, but this is a condition");
  if (dialect_ == Dialect::minibex && std::ranges::count(ibex_only, lower) > 0) {
    fail(syntax.at, "the function {} is not supported", {in_quotes(syntax.text)});
  }
  if (is_defined(syntax.text) || names_pi(lower)) {
    fail(syntax.at, "{} is not a function: for a product, write {}",
         {in_quotes(syntax.text), in_quotes(syntax.text + "*(...)")});
  }
  std::vector<std::string_view> names{"ln", "if", "sum"};
  for (const NamedFunction& function : named_functions()) names.push_back(function.name);
  for (const ComposedFunction& function : composed_functions()) names.push_back(function.name);
  for (const auto& function : functions_) names.push_back(function.first);
  std::string advice = function_suggestion(syntax.text, names);
  if (advice.empty() && dialect_ == Dialect::formula) advice = "; one of your own is defined as in 'let f(x) = x^2'";
  fail(syntax.at, "unknown function {}{}", {in_quotes(syntax.text), advice});
}

}  // namespace pincer::detail
