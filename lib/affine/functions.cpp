// The named functions of Affine, and those that choose between their operands.
#include <climits>
#include <cmath>

#include "affine/apply.hpp"
#include "affine/combination.hpp"
#include "affine/nonlinear.hpp"
#include "functions/decorated.hpp"
#include "rounding/environment.hpp"
#include "special/ranges.hpp"

namespace pincer {

using namespace detail;

namespace {

/// x as the value of something that is at most this regular, and lies in `range`.
Affine restricted(Affine x, Interval range, Regularity most) {
  range = meet(range, x.outer());
  const Regularity level = std::min(most, AffineAccess::regularity(x));
  if (range.is_empty() || level == Regularity::nowhere) return Interval::empty();
  return AffineAccess::make(range, AffineAccess::release(x), level);
}

Affine extremum(Op op, Affine x, Affine y) {
  const Interval range = enclose({op}, x.outer(), y.outer());
  Affine difference = x - y;
  const Interval gap = difference.outer();
  const Regularity level = std::min(least_regularity(x, y), regularity({Op::abs}, gap));
  if (gap.hi() <= 0) return restricted(std::move(op == Op::min ? x : y), range, level);
  if (gap.lo() >= 0) return restricted(std::move(op == Op::min ? y : x), range, level);
  // min and max are (x + y ∓ |x - y|)/2.
  Affine distance = apply_linearised({Op::abs}, std::move(difference)) * (op == Op::min ? -1 : 1);
  return restricted((std::move(x) + std::move(y) + std::move(distance)) * 0.5, range, level);
}

// The s for which x - s·condition has the least sum of squared coefficients, or 0. Any number would be sound.
double slope_on(const Affine& x, const Affine& condition) {
  const std::vector<Term> own = x.terms();
  auto term = own.begin();
  double product = 0, square = 0;
  for (const Term& other : condition.terms()) {
    while (term != own.end() && std::pair(term->symbol, term->index) < std::pair(other.symbol, other.index)) ++term;
    if (term != own.end() && term->symbol == other.symbol && term->index == other.index)
      product += term->coefficient * other.coefficient;
    square += other.coefficient * other.coefficient;
  }
  return std::isfinite(product / square) ? product / square : 0;
}

// Holds x where the condition lies in `part`: x = s·condition + (x - s·condition).
Interval range_where(const Affine& x, const Affine& condition, Interval part) {
  const double slope = slope_on(x, condition);
  return meet(x.outer(), slope * part + (x - slope * condition).outer());
}

Affine branch(const Affine& condition, Affine& then, Affine& otherwise) {
  const auto decorated = [](const Affine& x) { return Decorated{x.outer(), AffineAccess::regularity(x)}; };
  const auto [range, level] = select(decorated(condition), decorated(then), decorated(otherwise));
  if (condition.outer().hi() < 0 || otherwise.outer().is_empty()) return restricted(std::move(then), range, level);
  if (condition.outer().lo() >= 0 || then.outer().is_empty()) return restricted(std::move(otherwise), range, level);
  // Where only one branch has a value, the other's form says nothing.
  if (least_regularity(then, otherwise) < Regularity::defined) return interval_only(range, level);
  const Interval c = condition.outer();
  const Interval taken =
      join(range_where(then, condition, unchecked(c.lo(), 0)), range_where(otherwise, condition, unchecked(0, c.hi())));
  const Affine difference = then - otherwise;
  const double slope = slope_on(difference, condition);
  const Interval gap = difference.outer(), rest = (difference - slope * condition).outer();
  // With difference = slope·c + rest, the value is otherwise + slope·min(c, 0) + (0 or rest).
  if (join(rest, {}).width() + std::abs(slope) * std::min(-c.lo(), c.hi()) < gap.magnitude()) {
    return restricted(std::move(otherwise) + slope * extremum(Op::min, condition, 0) + join(rest, {}),
                      meet(range, taken), level);
  }
  // Either is (then + otherwise)/2 ± |then - otherwise|/2.
  return restricted((std::move(then) + std::move(otherwise) + join(gap, -gap)) * 0.5, meet(range, taken), level);
}

Affine power(Affine x, int n) {
  if (n == 1) return x;
  return n == 2 ? sqr(std::move(x)) : apply_linearised({Op::pown, n}, std::move(x));
}

Affine power(Affine x, double y) {
  Affine exponent = y;
  if (y != std::floor(y)) return apply({Op::pow}, std::move(x), std::move(exponent));
  if (std::abs(y) <= INT_MAX) return power(std::move(x), static_cast<int>(y));
  // Beyond the range of int the power is 0, ±1 or unbounded unless x is very near ±1, and a line is of no use.
  const Regularity level = regularity({y < 0 ? Op::recip : Op::sqr}, x.outer());
  return interval_only(pow(x.outer(), y), std::min(level, AffineAccess::regularity(x)));
}

Affine call(Op op, Affine& x) {
  return guarded([&] { return apply_linearised({op}, std::move(x)); });
}

Affine call(Op op, Affine& x, Affine& y) {
  return guarded([&] { return apply({op}, std::move(x), std::move(y)); });
}

}  // namespace

Affine detail::apply(Operation f, Affine a, Affine b) {
  switch (f.op) {
    case Op::neg: return -std::move(a);
    case Op::sqr: return sqr(std::move(a));
    case Op::pown: return power(std::move(a), f.exponent);
    case Op::add: return std::move(a) + std::move(b);
    case Op::sub: return std::move(a) - std::move(b);
    case Op::mul: return std::move(a) * std::move(b);
    case Op::div: return std::move(a) / std::move(b);
    case Op::min:
    case Op::max: return extremum(f.op, std::move(a), std::move(b));
    default:
      if (operand_count(f.op) == 1) return apply_linearised(f, std::move(a));
      return apply_linearised(f, std::move(a), std::move(b));
  }
}

Affine detail::narrowed(Affine x, Interval range) { return restricted(std::move(x), range, Regularity::smooth); }

Affine if_negative(Affine condition, Affine then, Affine otherwise) {
  return guarded([&] { return branch(condition, then, otherwise); });
}

Affine pow(Affine x, double y) {
  return guarded([&] { return power(std::move(x), y); });
}

Affine pow(Affine x, Affine y) { return call(Op::pow, x, y); }
Affine atan2(Affine y, Affine x) { return call(Op::atan2, y, x); }
Affine hypot(Affine x, Affine y) { return call(Op::hypot, x, y); }
Affine min(Affine x, Affine y) { return call(Op::min, x, y); }
Affine max(Affine x, Affine y) { return call(Op::max, x, y); }
#define PINCER_DEFINE(name, ...) \
  Affine name(Affine x) { return call(Op::name, x); }
PINCER_UNARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE
#define PINCER_DEFINE(name, ...)                                                       \
  Affine name(int order, Affine x) {                                                   \
    require_order(Op::name, order);                                                    \
    return guarded([&] { return apply_linearised({Op::name, order}, std::move(x)); }); \
  }
PINCER_FUNCTIONS_OF_ORDER(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer
