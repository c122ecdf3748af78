#include "taylor/arithmetic.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "linearise/linearise.hpp"
#include "rounding/directed.hpp"
#include "taylor/bounds.hpp"
#include "taylor/series.hpp"

namespace pincer::detail {
namespace {

// A form with twice as many error symbols keeps this many, so that a long recurrence takes linear time.
constexpr std::size_t error_symbols_kept = 48;

void limit_error_symbols(TaylorForm& x) {
  const std::size_t most = 2 * error_symbols_kept;
  if (x.terms.size() > most && is_error_symbol(x.terms[x.terms.size() - most].key))
    keep_largest_errors(x, error_symbols_kept);
}

// Halving is exact but for underflow.
TaylorForm half_of(TaylorForm x) {
  settle(x);
  x.centre /= 2;
  for (TaylorForm::Summand& term : x.terms) term.coefficient /= 2;
  x.error = add_up(x.error / 2, 0x1p-1022);
  return x;
}

}  // namespace

TaylorValue TaylorArithmetic::flat(const Decorated& whole) {
  if (whole.range.is_empty()) return {{whole.range, Regularity::nowhere}, {.error = infinity}};
  return {whole, TaylorForm::within(whole.range)};
}

TaylorValue TaylorArithmetic::variable(std::size_t symbol, Interval range) {
  TaylorValue x = constant(range);
  if (x.form.error > 0 && x.form.error < infinity) x.form.terms.push_back({1 + symbol, std::exchange(x.form.error, 0)});
  return x;
}

// An error of the size of rounding is not worth a symbol.
void TaylorArithmetic::share(TaylorValue& x) {
  if (!x.form.terms.empty() && x.form.error > 0x1p-44 * std::abs(x.form.centre)) name_error(x.form);
}

void TaylorArithmetic::tighten(TaylorValue& x) const {
  if (x.form.terms.empty() && x.form.error == 0 && x.whole.range.lo() == x.whole.range.hi()) return;
  settle(x.form);
  x.whole.range = meet(x.whole.range, quick_bound(x.form, *monomials_));
  if (x.whole.range.is_empty()) x = flat(x.whole);
}

TaylorValue TaylorArithmetic::apply(Operation f, TaylorValue a, TaylorValue b) {
  // Sums skip this, so that they cost only the size of the shorter operand.
  const bool is_linear = f.op == Op::add || f.op == Op::sub || f.op == Op::neg;
  if (!is_linear || (a.form.terms.empty() && b.form.terms.empty())) {
    tighten(a);
    tighten(b);
  }
  const Regularity inherited = std::min(a.whole.regularity, b.whole.regularity);
  const Regularity local = inherited == Regularity::nowhere ? inherited : regularity(f, a.whole.range, b.whole.range);
  if (local == Regularity::nowhere) return constant(Interval::empty());
  const Decorated whole{enclose(f, a.whole.range, b.whole.range), std::min(inherited, local)};
  if (a.form.terms.empty() && b.form.terms.empty()) return flat(whole);
  TaylorForm form = expand(f, a, b, local == Regularity::smooth);
  if (!is_linear) {
    settle(form);
    limit_error_symbols(form);
  }
  if (form.error < whole.range.width() || (is_linear && form.error < infinity)) return {whole, std::move(form)};
  return flat(whole);
}

TaylorValue TaylorArithmetic::select(TaylorValue condition, TaylorValue then, TaylorValue otherwise) {
  for (TaylorValue* x : {&condition, &then, &otherwise}) tighten(*x);
  const Decorated whole = detail::select(condition.whole, then.whole, otherwise.whole);
  if (whole.regularity == Regularity::nowhere) return flat(whole);
  if (condition.whole.range.hi() < 0 || otherwise.whole.range.is_empty()) return {whole, std::move(then.form)};
  if (condition.whole.range.lo() >= 0 || then.whole.range.is_empty()) return {whole, std::move(otherwise.form)};
  const Interval c = condition.whole.range;
  const Interval taken =
      join(range_where(then, condition, unchecked(c.lo(), 0)), range_where(otherwise, condition, unchecked(0, c.hi())));
  return either(std::move(then), std::move(otherwise), {meet(whole.range, taken), whole.regularity});
}

// x = s·condition + (x - s·condition) for any s. This one is the least-squares fit of the coefficients.
Interval TaylorArithmetic::range_where(const TaylorValue& x, const TaylorValue& condition, Interval part) {
  double product = 0, square = 0;
  auto own = x.form.terms.begin();
  for (const auto& [key, coefficient] : condition.form.terms) {
    while (own != x.form.terms.end() && own->key < key) ++own;
    if (own != x.form.terms.end() && own->key == key) product += own->coefficient * coefficient;
    square += coefficient * coefficient;
  }
  const double slope = product / square;
  if (!std::isfinite(slope)) return x.whole.range;
  TaylorForm rest = slope == 1 || slope == -1 ? condition.form : this->product({std::abs(slope)}, condition.form);
  if (slope > 0) negate(rest);
  add_to(rest, x.form);
  settle(rest);
  return meet(x.whole.range, slope * part + quick_bound(rest, *monomials_));
}

// Either is (a + b)/2 ± |a - b|/2. Where only one has a value, the other's form says nothing.
TaylorValue TaylorArithmetic::either(TaylorValue a, TaylorValue b, const Decorated& whole) {
  if (whole.range.is_empty() || std::min(a.whole.regularity, b.whole.regularity) < Regularity::defined)
    return flat(whole);
  TaylorForm gap = b.form;
  negate(gap);
  add_to(gap, a.form);
  settle(gap);
  double most = add_up(std::abs(gap.centre), gap.error);
  for (const TaylorForm::Summand& term : gap.terms) most = add_up(most, std::abs(term.coefficient));
  if (!(most < whole.range.width())) return flat(whole);
  add_to(a.form, std::move(b.form));
  add_to(a.form, {.error = most});
  return {whole, half_of(std::move(a.form))};
}

TaylorForm TaylorArithmetic::product(const TaylorForm& a, const TaylorForm& b) {
  sum_.add(1, a, b);
  return sum_.take();
}

// Operations of two operands are written with those of one, by identities that hold where they are used.
TaylorForm TaylorArithmetic::expand(Operation f, TaylorValue& a, TaylorValue& b, bool is_smooth) {
  const auto of = [this](Op op, TaylorValue x, TaylorValue y = {}) { return apply({op}, std::move(x), std::move(y)); };
  switch (f.op) {
    case Op::neg: negate(a.form); return std::move(a.form);
    case Op::sub: negate(b.form); [[fallthrough]];
    case Op::add: add_to(a.form, std::move(b.form)); return std::move(a.form);
    case Op::sqr: return product(a.form, a.form);
    case Op::mul: return product(a.form, b.form);
    case Op::div: return product(a.form, of(Op::recip, std::move(b)).form);
    case Op::min:
    case Op::max: {
      TaylorValue gap = of(Op::sub, a, b);
      tighten(gap);
      if (gap.whole.range.hi() <= 0) return std::move(f.op == Op::min ? a.form : b.form);
      if (gap.whole.range.lo() >= 0) return std::move(f.op == Op::min ? b.form : a.form);
      const Op join = f.op == Op::max ? Op::add : Op::sub;
      return half_of(of(join, of(Op::add, std::move(a), std::move(b)), of(Op::abs, std::move(gap))).form);
    }
    default: break;
  }
  if (!is_smooth || monomials_->order() == 1) return line(f, a, b);
  if (b.form.terms.empty() && has_series(f.op)) return compose(f, a, b);
  if (f.op == Op::pow) return of(Op::exp, of(Op::mul, std::move(b), of(Op::log, std::move(a)))).form;
  if (f.op == Op::hypot) return of(Op::sqrt, of(Op::add, of(Op::sqr, std::move(a)), of(Op::sqr, std::move(b)))).form;
  // What is left is atan2(a, b), smooth where b > 0 or a is not zero.
  if (b.whole.range.lo() > 0) return of(Op::atan, of(Op::div, std::move(a), std::move(b))).form;
  const Interval quarter_turn = Interval::pi() * (a.whole.range.lo() > 0 ? 0.5 : -0.5);
  return of(Op::sub, constant(quarter_turn), of(Op::atan, of(Op::div, std::move(b), std::move(a)))).form;
}

// At a kink, a step or an edge of the domain there is no series, but there is an enclosing line.
TaylorForm TaylorArithmetic::line(Operation f, const TaylorValue& a, const TaylorValue& b) {
  const Line line = linearise(f, Slope::chebyshev, a.whole.range, b.whole.range);
  sum_.add(1, {line.slope_a}, a.form);
  sum_.add(1, {line.slope_b}, b.form);
  sum_.add(1, {line.offset, line.error});
  return sum_.take();
}

// f(t + h) = Σ f_k(t)·h^k + R, with R in both f_(n+1)(A)·h^(n+1) and (f_n(A) - f_n(t))·h^n.
TaylorForm TaylorArithmetic::compose(Operation f, const TaylorValue& a, const TaylorValue& b) {
  const int order = monomials_->order();
  const Interval range = a.whole.range;
  const double t = std::clamp(a.form.centre, range.lo(), range.hi());
  const std::vector<Interval> at_centre = series(f, t, b.whole.range, order);
  const std::vector<Interval> throughout = series(f, range, b.whole.range, order + 1);
  const Interval remainder = meet(throughout[order + 1] * pow(range - t, order + 1),
                                  (throughout[order] - at_centre[order]) * pow(range - t, order));

  TaylorForm h = a.form;
  add_to(h, {-t});
  std::vector<TaylorForm> powers{{1}, std::move(h)};
  int degree = order;
  while (degree > 1 && is_zero(at_centre[degree])) --degree;
  for (int k = 2; k <= degree; ++k) powers.push_back(product(powers[k / 2], powers[k - k / 2]));
  for (int k = 1; k <= degree; ++k) sum_.add(1, TaylorForm::within(at_centre[k]), powers[k]);
  TaylorForm result = sum_.take();
  add_to(result, TaylorForm::within(at_centre[0] + remainder));
  // On a wide range the best line may be nearer than the series.
  if (result.error <= throughout[0].width() / 64) return result;
  TaylorForm straight = line(f, a, b);
  return straight.error < result.error ? straight : result;
}

}  // namespace pincer::detail
