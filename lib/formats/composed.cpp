#include "formats/composed.hpp"

#include <algorithm>

namespace pincer::detail {
namespace {

using Arguments = const Expression*;

// It has the sign of y.
Expression floored_remainder(const Expression& x, const Expression& y) {
  return clamp(x - y * floor(x / y), min(y, 0), max(y, 0));
}

// clang-format off
constexpr ComposedFunction composed[] = {
    {"cot",       1, [](Arguments x) { return cos(x[0]) / sin(x[0]); }},
    {"sec",       1, [](Arguments x) { return 1 / cos(x[0]); }},
    {"csc",       1, [](Arguments x) { return 1 / sin(x[0]); }},
    {"coth",      1, [](Arguments x) { return 1 / tanh(x[0]); }},
    {"sech",      1, [](Arguments x) { return 1 / cosh(x[0]); }},
    {"csch",      1, [](Arguments x) { return 1 / sinh(x[0]); }},
    {"sinc",      1, [](Arguments x) { return sph_bessel(0, x[0]); }},
    {"np.sinc",   1, [](Arguments x) { return sph_bessel(0, Expression::pi() * x[0]); }},
    {"np.round",  1, [](Arguments x) { return rint(x[0]); }},
    {"radians",   1, [](Arguments x) { return x[0] * (Expression::pi() / 180); }},
    {"degrees",   1, [](Arguments x) { return x[0] * (180 / Expression::pi()); }},
    {"absolute",  1, [](Arguments x) { return abs(x[0]); }},
    {"minimum",   2, [](Arguments x) { return min(x[0], x[1]); }},
    {"maximum",   2, [](Arguments x) { return max(x[0], x[1]); }},
    {"power",     2, [](Arguments x) { return pow(x[0], x[1]); }},
    {"mod",       2, [](Arguments x) { return floored_remainder(x[0], x[1]); }},
    {"clamp",     3, [](Arguments x) { return clamp(x[0], x[1], x[2]); }},
    {"clip",      3, [](Arguments x) { return clamp(x[0], x[1], x[2]); }},
    {"round",     1, [](Arguments x) { return round(x[0]); }, true},
    {"trunc",     1, [](Arguments x) { return trunc(x[0]); }, true},
    {"rint",      1, [](Arguments x) { return rint(x[0]); }, true},
    {"nearbyint", 1, [](Arguments x) { return rint(x[0]); }, true},
    {"fdim",      2, [](Arguments x) { return fdim(x[0], x[1]); }, true},
    {"fmod",      2, [](Arguments x) { return fmod(x[0], x[1]); }, true},
    {"remainder", 2, [](Arguments x) { return remainder(x[0], x[1]); }, true},
    {"copysign",  2, [](Arguments x) { return copysign(x[0], x[1]); }, true},
    {"fma",       3, [](Arguments x) { return fma(x[0], x[1], x[2]); }, true},
};
// clang-format on

}  // namespace

NodeId ComposedFunction::apply(Terms& terms, std::span<const NodeId> operands) const {
  std::vector<Expression> expressions;
  expressions.reserve(operands.size());
  for (const NodeId id : operands) expressions.push_back(terms.expression(id));
  return terms.node_of(formula(expressions.data()));
}

NodeId power_as_in_c(Terms& terms, NodeId x, NodeId y) {
  Terms& t = terms;
  const NodeId plain = t.apply(Op::pow, x, y);
  if (t.node(y).op == Op::constant || t.constant(x).value_or(Interval(0)).lo() > 0) return plain;
  const auto has_fraction = [&t](NodeId a) { return t.compare(t.apply(Op::floor, a), Symbol::less, a); };
  const NodeId size = t.apply(Op::pow, t.apply(Op::neg, x), y);
  const NodeId whole = t.choose(has_fraction(t.apply(Op::mul, y, t.number(0.5))), t.apply(Op::neg, size), size);
  // `plain` has no value where x < 0.
  const NodeId of_negative = t.choose(has_fraction(y), plain, whole);
  const Proposition is_not_origin = t.compare(t.apply(Op::max, x, t.apply(Op::abs, y)), Symbol::greater, t.number(0));
  return t.choose(Proposition{x, true}, of_negative, t.choose(is_not_origin, plain, t.number(1)));
}

std::span<const ComposedFunction> composed_functions() { return composed; }

const ComposedFunction* composed_function(std::string_view name) {
  const ComposedFunction* found = std::ranges::find(composed, name, &ComposedFunction::name);
  return found == std::end(composed) ? nullptr : found;
}

}  // namespace pincer::detail
