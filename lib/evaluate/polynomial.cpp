#include "evaluate/polynomial.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "evaluate/sparse.hpp"
#include "interval/access.hpp"

namespace pincer::detail {
namespace {

using Summand = Polynomial::Summand;

// Beyond this many pairs of terms a product goes to the remainder, so that no operation costs the square of the arity.
constexpr std::size_t max_pairs = 1 << 14;

Interval power_of(Interval x, int n) { return n == 1 ? x : n == 2 ? sqr(x) : pow(x, n); }

Interval bound(const Summand& term, std::span<const Interval> offsets) {
  const Monomial& m = term.key;
  const Interval value = term.coefficient * power_of(offsets[m.side], m.power);
  return m.earlier_power == 0 ? value : value * power_of(offsets[m.earlier_side], m.earlier_power);
}

// g·d + h·d² is extreme at an end of d, or at d = -g/2h, where it is -g²/4h.
Interval bound_parabola(Interval g, Interval h, Interval d) {
  const Interval termwise = g * d + h * sqr(d);
  if (holds_zero(h) || !termwise.is_bounded() || !d.is_bounded()) return termwise;
  const Interval ends = join((g + h * d.lo()) * d.lo(), (g + h * d.hi()) * d.hi());
  return meet(termwise, (-g / (2 * h)).intersects(d) ? join(ends, -sqr(g) / (4 * h)) : ends);
}

// Nothing if it has more than two offsets.
std::optional<Monomial> times(Monomial m, std::uint32_t side, std::uint16_t power) {
  if (power == 0) return m;
  if (side == m.side) {
    m.power += power;
  } else if (m.earlier_power == 0 && side > m.side) {
    m = {side, m.side, m.power, power};
  } else if (m.earlier_power == 0 || side == m.earlier_side) {
    m.earlier_side = side;
    m.earlier_power += power;
  } else {
    return std::nullopt;
  }
  return m;
}

// The terms of one degree, and their bound.
struct Homogeneous {
  std::vector<const Summand*> terms;
  Interval range;
};

std::vector<Homogeneous> by_degree(const Polynomial& x, std::span<const Interval> offsets, int order) {
  std::vector<Homogeneous> parts(order + 1);
  for (const Summand& term : x.summands) {
    Homogeneous& part = parts[term.key.degree()];
    part.terms.push_back(&term);
    part.range += bound(term, offsets);
  }
  return parts;
}

void multiply_out(const Homogeneous& x, const Homogeneous& y, std::span<const Interval> offsets, Polynomial& result) {
  for (const Summand* s : x.terms) {
    for (const Summand* t : y.terms) {
      std::optional<Monomial> key = times(s->key, t->key.side, t->key.power);
      if (key) key = times(*key, t->key.earlier_side, t->key.earlier_power);
      if (key) {
        result.summands.push_back({*key, s->coefficient * t->coefficient});
      } else {
        result.constant += bound(*s, offsets) * bound(*t, offsets);
      }
    }
  }
}

void scale(Polynomial& x, Interval factor) {
  if (factor.lo() == 1 && factor.hi() == 1) return;
  x.constant *= factor;
  if (factor.lo() == 0 && factor.hi() == 0) x.summands.clear();
  for (Summand& term : x.summands) term.coefficient *= factor;
}

}  // namespace

Polynomial linear_combination(Interval p, Polynomial x, Interval q, Polynomial y) {
  scale(x, p);
  scale(y, q);
  if (x.summands.size() < y.summands.size()) std::swap(x, y);
  x.constant += y.constant;
  add_sparse(x.summands, y.summands);
  return x;
}

Polynomial truncated_product(const Polynomial& x, const Polynomial& y, Interval y_range,
                             std::span<const Interval> offsets, int order) {
  const bool is_square = &x == &y;
  const std::vector<Homogeneous> x_parts = by_degree(x, offsets, order);
  const std::vector<Homogeneous> y_parts = is_square ? x_parts : by_degree(y, offsets, order);
  Polynomial cross;
  for (int i = 1; i <= order; ++i) {
    for (int j = 1; j <= order; ++j) {
      if (i + j <= order && x_parts[i].terms.size() * y_parts[j].terms.size() <= max_pairs) {
        multiply_out(x_parts[i], y_parts[j], offsets, cross);
      } else {
        cross.constant += is_square && i == j ? sqr(x_parts[i].range) : x_parts[i].range * y_parts[j].range;
      }
    }
  }
  std::sort(cross.summands.begin(), cross.summands.end(),
            [](const Summand& s, const Summand& t) { return s.key < t.key; });
  gather_equal_keys(cross.summands);

  // With x = m + u + r and y = n + v + s, for midpoints m, n and remainders r, s:
  // x·y = m·n + n·u + m·v + u·v + r·y + s·(m + u).
  const Interval m = x.constant.mid();
  const Interval n = y.constant.mid();
  const Interval without_remainder = bound_polynomial({m, x.summands}, offsets);
  cross.constant += m * n + (x.constant - m) * y_range + (y.constant - n) * without_remainder;
  return linear_combination(1, linear_combination(n, {0, x.summands}, m, {0, y.summands}), 1, std::move(cross));
}

Interval bound_polynomial(const Polynomial& x, std::span<const Interval> offsets) {
  Interval sum = x.constant;
  for (auto term = x.summands.begin(); term != x.summands.end(); ++term) {
    const auto next = term + 1;
    if (term->key.degree() == 1 && next != x.summands.end() && next->key == Monomial{term->key.side, 0, 0, 2}) {
      sum += bound_parabola(term->coefficient, next->coefficient, offsets[term->key.side]);
      ++term;
    } else {
      sum += bound(*term, offsets);
    }
  }
  return sum;
}

}  // namespace pincer::detail
