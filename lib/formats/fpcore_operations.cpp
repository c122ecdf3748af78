// The operations of FPCore, which are those of C, in terms of ours.
#include <algorithm>

#include "formats/fpcore_terms.hpp"

namespace pincer::detail {
namespace {

[[noreturn]] void refuse_operation(const Datum& list) {
  std::vector<std::string_view> names;
  for (const NamedFunction& function : named_functions()) names.push_back(function.name);
  fail(list.at, "unknown operation {}{}", {in_quotes(list.items[0].text), suggestion(list.items[0].text, names)});
}

// Ties go to the even integer: ceil(x/2 - 1/4) steps just after 2k + 1/2, and floor(x/2 + 1/4) at 2k + 3/2.
NodeId nearest_integer(Terms& t, NodeId x) {
  const NodeId half = t.apply(Op::mul, x, t.number(0.5)), quarter = t.number(0.25);
  const NodeId to_odd = t.apply(Op::ceil, t.apply(Op::sub, half, quarter));
  return t.apply(Op::add, to_odd, t.apply(Op::floor, t.apply(Op::add, half, quarter)));
}

// In C, x^y = ±|x|^y for x < 0 and whole y, and 0^0 = 1. Op::pow has these values only if y is a constant.
NodeId power(Terms& t, NodeId x, NodeId y) {
  const NodeId plain = t.apply(Op::pow, x, y);
  if (t.node(y).op == Op::constant || t.constant(x).value_or(Interval(0)).lo() > 0) return plain;
  const auto has_fraction = [&t](NodeId a) { return t.compare(t.apply(Op::floor, a), Symbol::less, a); };
  const NodeId size = t.apply(Op::pow, t.apply(Op::neg, x), y);
  const NodeId whole = t.choose(has_fraction(t.apply(Op::mul, y, t.number(0.5))), t.apply(Op::neg, size), size);
  // `plain` has no value where x < 0.
  const NodeId of_negative = t.choose(has_fraction(y), plain, whole);
  const Condition is_not_origin = t.compare(t.apply(Op::max, x, t.apply(Op::abs, y)), Symbol::greater, t.number(0));
  return t.choose(Condition{x, true}, of_negative, t.choose(is_not_origin, plain, t.number(1)));
}

}  // namespace

bool is_fpcore_operation(std::string_view name) {
  static constexpr std::string_view composed[] = {"cast",  "fma",  "digits",   "fdim",      "trunc",
                                                  "round", "fmod", "copysign", "nearbyint", "remainder"};
  return function_named(name) || std::ranges::count(composed, name) > 0;
}

NodeId fpcore_operation(Terms& terms, const Datum& list, std::span<const NodeId> x) {
  const std::string head = list.head();
  const auto is = [&](std::string_view name, std::size_t count) {
    if (head == name) require_operands(list, count);
    return head == name;
  };
  Terms& t = terms;
  // sign(a)·floor(|a| + shift)
  const auto to_integer = [&t](NodeId a, double shift) {
    return t.apply(Op::mul, t.apply(Op::sign, a),
                   t.apply(Op::floor, t.apply(Op::add, t.apply(Op::abs, a), t.number(shift))));
  };
  const bool is_minus = head == "-" || head == "−";
  if (is_minus && x.size() == 1) return t.apply(Op::neg, x[0]);
  if (is_minus || head == "+" || head == "*" || head == "/") {
    require_operands(list, head == "+" ? 1 : 2, true);
    const Op op = is_minus ? Op::sub : head == "+" ? Op::add : head == "*" ? Op::mul : Op::div;
    NodeId result = x[0];
    for (const NodeId next : x.subspan(1)) result = t.apply(op, result, next);
    return result;
  }
  if (is("cast", 1)) return x[0];
  if (is("fma", 3)) return t.apply(Op::add, t.apply(Op::mul, x[0], x[1]), x[2]);
  if (is("digits", 3)) return t.apply(Op::mul, x[0], power(t, x[2], x[1]));
  if (is("fdim", 2)) return t.apply(Op::max, t.apply(Op::sub, x[0], x[1]), t.number(0));
  if (is("trunc", 1)) return to_integer(x[0], 0);
  if (is("round", 1)) return to_integer(x[0], 0.5);
  if (is("fmod", 2)) return t.apply(Op::sub, x[0], t.apply(Op::mul, x[1], to_integer(t.apply(Op::div, x[0], x[1]), 0)));
  if (is("nearbyint", 1)) return nearest_integer(t, x[0]);
  if (is("remainder", 2)) {
    return t.apply(Op::sub, x[0], t.apply(Op::mul, x[1], nearest_integer(t, t.apply(Op::div, x[0], x[1]))));
  }
  if (is("pow", 2)) return power(t, x[0], x[1]);
  if (is("copysign", 2))
    return t.apply(Op::select, x[1], t.apply(Op::neg, t.apply(Op::abs, x[0])), t.apply(Op::abs, x[0]));
  const std::optional<Op> op = function_named(head);
  if (!op) refuse_operation(list);
  require_operands(list, operand_count(*op));
  return t.apply(*op, x.front(), x.back());
}

}  // namespace pincer::detail
