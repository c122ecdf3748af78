// What name(...) means: an entry of an array, a user's function, or one of ours.
#include <algorithm>
#include <utility>

#include "formats/encoding.hpp"
#include "formats/interpreter.hpp"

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
  return call_conditional(syntax);
}

NodeId Interpreter::call_operation(Op op, const Syntax& syntax) {
  const bool takes_any = op == Op::min || op == Op::max;
  if (!takes_any || syntax.parts.size() < 2) require_count(syntax, operand_count(op));
  NodeId result = scalar(syntax.parts[0]);
  if (syntax.parts.size() == 1) return terms_.apply(op, result);
  for (const Syntax& part : std::span(syntax.parts).subspan(1)) result = terms_.apply(op, result, scalar(part));
  return result;
}

// if(condition, a, b), and chi(x, a, b), which is how IBEX writes if(x <= 0, a, b).
NodeId Interpreter::call_conditional(const Syntax& syntax) {
  const bool is_chi = dialect_ == Dialect::minibex && lower_case(syntax.text) == "chi";
  if (!is_chi && lower_case(syntax.text) != "if") refuse_call(syntax);
  require_count(syntax, 3);
  const Condition test = is_chi ? Condition{scalar(syntax.parts[0]), false} : condition(syntax.parts[0]);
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
  Array result = value(function.result);
  locals_.swap(scope);
  function.is_running = false;
  return result;
}

void Interpreter::refuse_call(const Syntax& syntax) const {
  const std::string lower = lower_case(syntax.text);
  static constexpr std::string_view ibex_only[] = {"diff", "inf",   "mid",  "sup",   "saw",
                                                   "det",  "trace", "sinc", "atanhc"};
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
  for (const auto& function : functions_) names.push_back(function.first);
  fail(syntax.at, "unknown function {}{}", {in_quotes(syntax.text), suggestion(syntax.text, names)});
}

}  // namespace pincer::detail
