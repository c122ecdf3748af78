// The formulas of the catalogue's derivatives, applied to expressions.
#include "expression/builder.hpp"
#include "functions/entries.hpp"

namespace pincer::detail {
namespace numbers {

template <>
Expression kink(const Expression& x) {
  return FunctionAccess::apply({Op::kink}, {&x, 1});
}

template <>
Expression pown(const Expression& x, int n) {
  return FunctionAccess::apply({Op::pown, n}, {&x, 1});
}

template <>
Expression special(Op op, int order, const Expression& x) {
  return FunctionAccess::apply({op, order}, {&x, 1});
}

template <>
Expression real_power(const Expression& x, const Expression& y) {
  return FunctionAccess::apply(Builder::real_power, std::array{x, y});
}

template <>
Expression direction(const Expression& x, const Expression& length) {
  // A number of its own: were it shared with the other component, the two would cancel in affine arithmetic.
  const auto builder = std::make_shared<Builder>();
  const NodeId any = builder->enclosed(unchecked(-1, 1));
  return if_negative(-length, x / length, FunctionAccess::expression(builder, any));
}

}  // namespace numbers

namespace {

struct TracedEntry {
  template <class Derivative>
  constexpr TracedEntry(const Definition<Derivative>& /*unused*/) : partials(Derivative{}) {}

  Partials<Expression> (*partials)(Expression a, Expression b, Expression value, int n);
};

}  // namespace

std::array<Expression, 2> derivatives(Operation f, const Expression& a, const Expression& b, const Expression& value) {
  return numbers::entries<TracedEntry>[place_of(f.op)].partials(a, b, value, f.exponent);
}

}  // namespace pincer::detail
