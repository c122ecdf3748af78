// The operations of FPCore, which are those of C, in terms of ours.
#include <algorithm>

#include "formats/composed.hpp"
#include "formats/fpcore_terms.hpp"

namespace pincer::detail {
namespace {

[[noreturn]] void refuse_operation(const Datum& list) {
  std::vector<std::string_view> names;
  for (const NamedFunction& function : named_functions()) names.push_back(function.name);
  fail(list.at, "unknown operation {}{}",
       {in_quotes(list.items[0].text), function_suggestion(list.items[0].text, names)});
}

}  // namespace

bool is_fpcore_operation(std::string_view name) {
  const ComposedFunction* function = composed_function(name);
  return function_named(name) || name == "cast" || name == "digits" || (function != nullptr && function->is_in_c);
}

NodeId fpcore_operation(Terms& terms, const Datum& list, std::span<const NodeId> x) {
  const std::string head = list.head();
  const auto is = [&](std::string_view name, std::size_t count) {
    if (head == name) require_operands(list, count);
    return head == name;
  };
  Terms& t = terms;
  const bool is_minus = head == "-" || head == "−";
  if (is_minus && x.size() == 1) return t.apply(Op::neg, x[0]);
  if (is_minus || head == "+" || head == "*" || head == "/") {
    require_operands(list, head == "+" ? 1 : 2, true);
    const Op op = is_minus ? Op::sub : head == "+" ? Op::add : head == "*" ? Op::mul : Op::div;
    NodeId result = x[0];
    for (const NodeId next : x.subspan(1)) result = round_as_written(t, t.apply(op, result, next), head, list.at);
    return result;
  }
  if (is("cast", 1)) return x[0];
  if (is("digits", 3)) return t.apply(Op::mul, x[0], power_as_in_c(t, x[2], x[1]));
  if (is("pow", 2)) return power_as_in_c(t, x[0], x[1]);
  if (const ComposedFunction* function = composed_function(head); function != nullptr && function->is_in_c) {
    require_operands(list, function->arity);
    return function->apply(terms, x);
  }
  const std::optional<Op> op = function_named(head);
  if (!op) refuse_operation(list);
  require_operands(list, operand_count(*op));
  return t.apply(*op, x.front(), x.back());
}

}  // namespace pincer::detail
