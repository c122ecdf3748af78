#include "evaluate/expansion.hpp"

#include <algorithm>

#include "evaluate/sparse.hpp"
#include "interval/access.hpp"
#include "taylor/series.hpp"

namespace pincer::detail {
namespace {

bool is_one(Interval x) { return x.lo() == 1 && x.hi() == 1; }

void scale(Expansion& x, Interval factor) {
  if (is_one(factor)) return;
  for (Expansion::Coefficient& coefficient : x.coefficients) coefficient.value *= factor;
}

Interval negative_of(Interval x) { return unchecked(-x.hi(), -x.lo()); }

void change_sign(Expansion& x) {
  for (Expansion::Coefficient& coefficient : x.coefficients) coefficient.value = negative_of(coefficient.value);
  x.spread = negative_of(x.spread);
}

// An unknown constant in whole.range, which remembers the sides that act on it.
Expansion restarted(const Decorated& whole, std::vector<Expansion::Coefficient> sides) {
  for (Expansion::Coefficient& side : sides) side = {side.key, true, Interval()};
  return {whole, whole.range, std::move(sides)};
}

}  // namespace

Expansion Expander::constant(Interval value) {
  return {{value, value.is_empty() ? Regularity::nowhere : Regularity::smooth}, value};
}

Expansion Expander::side(std::size_t index) const {
  const double centre = frame_.centre[index];
  return {{frame_.region.sides[index].outer()},
          unchecked(centre, centre),
          {{static_cast<std::uint32_t>(index), false, unchecked(1, 1)}},
          frame_.offsets[index]};
}

Interval Expander::spread(const Expansion& x) const {
  Interval sum;
  for (const Expansion::Coefficient& coefficient : x.coefficients)
    sum += coefficient.value * frame_.offsets[coefficient.key];
  return sum;
}

// p and q such that f(a, b) - f(a0, b0) lies in p·(a - a0) + q·(b - b0). For derivatives, (a0, b0) is any other point.
std::array<Interval, 2> Expander::factors(Operation f, const Expansion& a, const Expansion& b, Interval range,
                                          Interval centre) const {
  const Interval x = a.whole.range;
  const Interval y = b.whole.range;
  if (f.op == Op::abs && x.lo() < x.hi() && (x.lo() >= 0 || x.hi() <= 0)) return {x.lo() >= 0 ? 1 : -1, 0};
  std::array<Interval, 2> factors = derivatives(f, x, y, range);
  if (method_ == Method::slope) {
    if (has_series(f.op) && f.op != Op::neg && !a.coefficients.empty()) {
      factors[0] = meet(factors[0], secant_slope(f, x, a.centre, y));
    }
    // The step in a is taken at b, and the step in b at a0. Exactly, a0/b - a0/b0 = -(a0/b0)·(b - b0)/b.
    if (f.op == Op::div) {
      factors[1] = -centre / y;
    } else if (f.op == Op::mul) {
      factors[1] = a.centre;
    } else if (!b.coefficients.empty()) {
      factors[1] = derivatives(f, a.centre, y, enclose(f, a.centre, y))[1];
    }
  }
  for (Interval& factor : factors) {
    if (factor.is_empty()) factor = Interval::entire();
  }
  return factors;
}

void Expander::add(Expansion& sum, Expansion& addend, bool are_spreads_current) const {
  if (addend.coefficients.empty() && are_spreads_current) return;
  if (method_ == Method::mean_value) return add_sparse(sum.coefficients, addend.coefficients);
  const bool updates = are_spreads_current && is_much_shorter(addend.coefficients, sum.coefficients);
  for (std::size_t i = 0; updates && i < addend.coefficients.size(); ++i) {
    const Expansion::Coefficient& next = addend.coefficients[i];
    const Interval offset = frame_.offsets[next.key];
    const auto place = place_for(sum.coefficients, next);
    const Interval old = place != sum.coefficients.end() && place->key == next.key ? place->value : Interval();
    // Each end of the spread bounds a sum of ends, out of which one summand is taken. An infinite end stays.
    const Interval before = old * offset;
    const auto without = [](double end, double summand) { return end == infinity ? end : sub_up(end, summand); };
    sum.spread = unchecked(-without(-sum.spread.lo(), -before.lo()), without(sum.spread.hi(), before.hi())) +
                 (old + next.value) * offset;
  }
  add_sparse(sum.coefficients, addend.coefficients);
  if (!updates) sum.spread = spread(sum);
}

Expansion Expander::apply(Operation f, Expansion&& a, Expansion&& b) const {
  const Regularity inherited = std::min(a.whole.regularity, b.whole.regularity);
  const Regularity local = inherited == Regularity::nowhere ? inherited : regularity(f, a.whole.range, b.whole.range);
  if (local == Regularity::nowhere) return constant(Interval::empty());
  const Decorated whole{enclose(f, a.whole.range, b.whole.range), std::min(inherited, local)};

  // In one operand the mean-value theorem needs only continuity, and a derivative at all but a few points.
  const bool has_one_operand = a.coefficients.empty() || b.coefficients.empty();
  if (local < (has_one_operand ? Regularity::continuous : Regularity::lipschitz)) {
    add_sparse(a.coefficients, b.coefficients);
    return restarted(whole, std::move(a.coefficients));
  }

  const Interval centre = meet(whole.range, enclose(f, a.centre, b.centre));
  const bool is_sum = f.op == Op::add || f.op == Op::sub;
  if (f.op == Op::sub) change_sign(b);
  const auto [p, q] = is_sum ? std::array{unchecked(1, 1), unchecked(1, 1)} : factors(f, a, b, whole.range, centre);
  scale(a, p);
  scale(b, q);
  const bool is_a_longer = a.coefficients.size() >= b.coefficients.size();
  Expansion& sum = is_a_longer ? a : b;
  add(sum, is_a_longer ? b : a, is_one(is_a_longer ? p : q));
  const Interval range = method_ == Method::mean_value ? whole.range : meet(whole.range, centre + sum.spread);
  return {{range, whole.regularity}, centre, std::move(sum.coefficients), sum.spread};
}

Expansion Expander::select(Expansion condition, Expansion then, Expansion otherwise) const {
  const Decorated whole = detail::select(condition.whole, then.whole, otherwise.whole);
  if (whole.regularity == Regularity::nowhere) return constant(Interval::empty());
  const Interval sign = condition.whole.range;
  if (sign.lo() < 0 && sign.hi() >= 0) {
    add_sparse(condition.coefficients, then.coefficients);
    add_sparse(condition.coefficients, otherwise.coefficients);
    return restarted(whole, std::move(condition.coefficients));
  }
  Expansion& taken = sign.lo() < 0 ? then : otherwise;
  taken.whole = whole;
  // The condition still decides where there is a value.
  std::erase_if(condition.coefficients, [](const Expansion::Coefficient& side) { return !side.may_jump; });
  add_sparse(taken.coefficients, restarted(whole, std::move(condition.coefficients)).coefficients);
  return std::move(taken);
}

Estimate Expander::estimate(const Expansion& x) const {
  if (x.whole.regularity == Regularity::nowhere) return estimate_from(x.whole);
  const Interval form = x.centre + spread(x);
  // The expansion holds at the corners too. Each side takes the end, or the centre, that is sure to go furthest.
  double down = x.centre.hi();
  double up = x.centre.lo();
  for (const Expansion::Coefficient& coefficient : x.coefficients) {
    const std::size_t side = coefficient.key;
    const Interval at_lower = coefficient.value * frame_.end_offset(side, false);
    const Interval at_upper = coefficient.value * frame_.end_offset(side, true);
    const bool may_stay =
        side < frame_.region.variables && frame_.region.sides[side].inner().contains(frame_.centre[side]);
    down = add_up(down, std::min({at_lower.hi(), at_upper.hi(), may_stay ? 0 : infinity}));
    up = add_down(up, std::max({at_lower.lo(), at_upper.lo(), may_stay ? 0 : -infinity}));
  }
  return estimate_from({method_ == Method::mean_value ? form : meet(form, x.whole.range), x.whole.regularity}, down,
                       up);
}

Box Expander::gradient(const Expansion& x) const {
  Box gradient(frame_.offsets.size(), x.whole.regularity == Regularity::nowhere ? Interval::empty() : Interval());
  for (const Expansion::Coefficient& coefficient : x.coefficients) {
    gradient[coefficient.key] = coefficient.may_jump ? Interval::entire() : coefficient.value;
  }
  return gradient;
}

}  // namespace pincer::detail
