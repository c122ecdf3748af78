// The sums and products of a Program at one place of a frame, with rounding upward: so every sum and product of
// sizes is an upper bound as it stands. The lemmas are in docs/proofs/plan.md. Compiled once for each target.
#if defined(PINCER_PLAN_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_PLAN_STEPS_INL
#undef PINCER_PLAN_STEPS_INL
#else
#define PINCER_PLAN_STEPS_INL
#endif

#include <span>

#include "plan/lanes-inl.hpp"
#include "plan/program.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE::upward {

constexpr double unit = 0x1p-52;   // Bounds the relative error of one operation.
constexpr double tiny = 0x1p-990;  // Bounds all the underflow of one step.

HWY_INLINE Vector level(Regularity regularity) { return all(static_cast<double>(regularity)); }

/// A step as it is read once for all places. A local one is safe from the stores to the frames, and stays in registers.
struct Reading {
  HWY_INLINE Reading(const Step& given, const Row* first, std::uint32_t longest_sum)
      : step(given), listed(first), z(given.z), x(given.x), y(given.y) {
    // Both are exact.
    const double relative = static_cast<double>(std::int64_t{4} + longest_sum + given.retired) * 0x1p-50;
    rounding = all(relative);
    inflation = all(1 + relative);
  }

  const Step& step;
  const Row* listed;  ///< Its coefficient rows.
  Rows z, x, y;
  Vector rounding, inflation;  ///< The relative rounding error of its longest sum (Lemma Steps), and 1 more.
};

/// What one summand adds to a coefficient.
struct Share {
  double factor;
  Row row;
};

/// It leaves the coefficients that one operand alone has in a sum or product, and those that are retired, to passes of
/// their own.
template <class Number>
class Lanes {
 public:
  using At = Place<Number>;

  /// [-below, above].
  struct Ends {
    Number below, above;
  };

  HWY_INLINE Lanes(At at, const Reading& reading) : at_(at), read_(reading) {}

  HWY_INLINE void variable(Row coefficient_row, Number lo, Number hi) const {
    const Number half = all(0.5);
    const Number below = negated(lo);
    const Number centre = MulAdd(half, lo, half * hi);
    const Number coefficient = MulAdd(half, below, half * hi);
    // Both are rounded up, and exactly they add up to hi.
    const Number error = (centre - hi) + coefficient;
    at_.put(coefficient_row, coefficient);
    write(centre, error, coefficient + error, {below, hi});
  }

  HWY_INLINE void constant(const Factor& k) const {
    write(all(k.mid), all(k.radius), all(k.radius), {all(k.lo), all(k.hi)});
  }

  // x plus a constant, the commonest sum. It changes no coefficient.
  HWY_INLINE void shift(const Factor& k) const {
    const At x = at_.from(read_.x.head);
    const Number centre = x[centre_row] + all(k.mid);
    const Number error = (centre + (negated(all(k.mid)) - x[centre_row])) + all(k.radius);
    finish(centre, at_[read_.x.error] + error, inflated(x[radius_row] + error),
           {x[below_row] + all(k.lo), x[above_row] + all(k.hi)});
  }

  /// Of a sum. The exact centre lies between -negated_centre and centre.
  struct Totals {
    Number centre, negated_centre, error, spread;
    Ends range;
  };

  /// Adds a summand to the totals, or starts them with it.
  template <bool is_first, bool is_exact = false>
  HWY_INLINE void add(Totals& sum, const Summand& summand) const {
    const auto plus = [](Number total, Number a) HWY_ATTR { return is_first ? a : total + a; };
    const auto plus_product = [](Number total, Number a, Number b)
                                  HWY_ATTR { return is_first ? a * b : MulAdd(a, b, total); };
    const Factor& k = summand.factor;
    const Number mid = all(k.mid);
    if (!is_exact && summand.kind == Summand::Kind::constant) {
      sum = {plus(sum.centre, mid),
             sum.negated_centre - mid,
             plus(sum.error, all(k.radius)),
             plus(sum.spread, all(k.radius)),
             {plus(sum.range.below, all(k.lo)), plus(sum.range.above, all(k.hi))}};
      return;
    }
    const At x = at_.from(summand.rows.head);
    const Number size = Abs(all(k.mid));
    sum.centre = plus_product(sum.centre, mid, x[centre_row]);
    sum.negated_centre = minus_product(mid, x[centre_row], sum.negated_centre);
    sum.error = plus_product(sum.error, size, at_[summand.rows.error]);
    sum.spread = plus_product(sum.spread, size, x[radius_row]);
    if (is_exact || summand.kind == Summand::Kind::exact) {
      sum.range = {plus_product(sum.range.below, size, x[summand.below]),
                   plus_product(sum.range.above, size, x[summand.above])};
      return;
    }
    const Number error = all(k.radius) * (Abs(x[centre_row]) + x[radius_row]);
    sum.error += error;
    sum.spread += error;
    const auto most = [&](Number end) HWY_ATTR {
      const Number size_for_most = if_negative(end, all(k.lo), all(k.hi));
      return summand.kind == Summand::Kind::inexact ? end * size_for_most
                                                    : end / if_negative(end, all(k.hi), all(k.lo));
    };
    sum.range.below = plus(sum.range.below, most(x[summand.below]));
    sum.range.above = plus(sum.range.above, most(x[summand.above]));
  }

  /// With shared symbols, the row of the radius holds what share() has found.
  template <bool are_exact, std::size_t extent>
  HWY_INLINE void sum(std::span<const Summand, extent> summands, bool has_shared) const {
    Totals sum{zero(), zero(), zero(), zero(), {zero(), zero()}};
    add<true, are_exact>(sum, summands[0]);
    for (std::size_t k = 1; k < summands.size(); ++k) add<false, are_exact>(sum, summands[k]);
    const Number error = MulAdd(read_.rounding, sum.spread, all(tiny)) + (sum.centre + sum.negated_centre);
    if (has_shared) sum.spread += at_[read_.z.head + radius_row];
    finish(sum.centre, sum.error + error, inflated(sum.spread + error), sum.range);
  }

  /// One coefficient of a sum from `count` >= 2 of them, given by term(k). The row of the radius
  /// gathers how much less it is than their sizes.
  HWY_INLINE void share(Row target, std::size_t count, auto term, bool is_first) const {
    const Share first = term(0);
    Number total = all(first.factor) * at_[first.row];
    Number change = is_first ? Number(zero()) : at_[read_.z.head + radius_row];
    change = minus_product(Abs(all(first.factor)), Abs(at_[first.row]), change);
    for (std::size_t k = 1; k < count; ++k) {
      const Share next = term(k);
      total = MulAdd(all(next.factor), at_[next.row], total);
      change = minus_product(Abs(all(next.factor)), Abs(at_[next.row]), change);
    }
    at_.put(target, total);
    at_.put(read_.z.head + radius_row, change + Abs(total));
  }

  /// `shared` has three rows for each symbol of both operands.
  template <bool is_shifted, std::size_t extent>
  HWY_INLINE void product(std::span<const Row, extent> shared, const Factor& shifts) const {
    const At x = at_.from(read_.x.head), y = at_.from(read_.y.head);
    const Number x0 = is_shifted ? x[centre_row] + all(shifts.lo) : x[centre_row];
    const Number y0 = is_shifted ? y[centre_row] + all(shifts.hi) : y[centre_row];
    const Number rx = x[radius_row], ry = y[radius_row];
    const Number size_x = Abs(x0), size_y = Abs(y0);
    const Number bound = MulAdd(rx, ry, all(tiny));
    const Number most_x = size_x + rx, most_y = size_y + ry;
    // Four times the most that the product can be. If that is finite, so is all below (see also Lemma Shift).
    const Number ceiling = (most_x + most_x) * (most_y + most_y);
    Number error = MulAdd(ceiling, all((is_shifted ? 1.5 : 0.75) * unit), all(2 * tiny));
    Number centre = zero(), spread = zero();
    if constexpr (extent == 0) {
      centre = x0 * y0;
      error += bound;
      spread = MulAdd(size_y, rx, size_x * ry);
    } else {
      // Lemma Bilinear: with P, M = Σ|ry·u ± rx·v|, the product of the deviations lies in [-M², P²] / (4·rx·ry).
      const Number eighth = all(0.125) / bound;
      Number plus = zero(), minus = zero(), rest_x = rx, rest_y = ry;
      // Only the first term, which is often the only one, starts the sums.
      const auto add_term = [&](const Row* rows, bool is_first) HWY_ATTR {
        const Number u = at_[rows[0]], v = at_[rows[1]];
        const Number z = MulAdd(y0, u, x0 * v), b = rx * v;
        at_.put(rows[2], z);
        spread = is_first ? Abs(z) : spread + Abs(z);
        plus = is_first ? Abs(MulAdd(ry, u, b)) : plus + Abs(MulAdd(ry, u, b));
        minus = is_first ? Abs(MulSub(ry, u, b)) : minus + Abs(MulSub(ry, u, b));
        rest_x -= Abs(u);
        rest_y -= Abs(v);
      };
      add_term(shared.data(), true);
      for (std::size_t k = 3; k < shared.size(); k += 3) add_term(&shared[k], false);
      const Number rest = MulAdd(ry, rest_x, rx * rest_y);
      plus += rest;
      minus += rest;
      const Number up = plus * eighth * plus, down = minus * eighth * minus;
      centre = MulAdd(x0, y0, up - down);
      error = MulAdd(bound, read_.rounding, error) + (up + down);
      spread = MulAdd(size_y, rest_x, MulAdd(size_x, rest_y, spread));
    }
    const Number radius = inflated(spread + error);
    error = MulAdd(size_y, at_[read_.x.error], MulAdd(size_x, at_[read_.y.error], error));
    if (HWY_UNLIKELY(!is_everywhere(ceiling < unbounded()))) {
      return repair(centre, error, radius, product_range<is_shifted, true>(x, y, shifts));
    }
    const Ends range = product_range<is_shifted, false>(x, y, shifts);
    // With no shared symbol the form is no narrower than the interval.
    if (extent == 0) return write(centre, error, radius, range);
    finish(centre, error, radius, range);
  }

  /// `pairs` has the row of each coefficient of x, and that of the result.
  template <bool is_shifted, std::size_t extent>
  HWY_INLINE void square(std::span<const Row, extent> pairs, double shift) const {
    // x² = 2m·x - m² + (x - m)², and the last lies in [0, 2h].
    const At x = at_.from(read_.x.head);
    Number below = x[below_row], above = x[above_row], x0 = x[centre_row];
    if (is_shifted) below -= all(shift), above += all(shift), x0 += all(shift);
    const Number m = all(0.5) * (above - below), slope = m + m, size = Abs(slope);
    const Number reach = Max(above - m, m + below);
    const Number h = all(0.5) * reach * reach;
    const Number centre = MulAdd(slope, x0, minus_product(m, m, h));
    scale(slope, pairs);
    const Number spread = size * x[radius_row];
    Number error =
        MulAdd(MulAdd(size, Abs(x0), MulAdd(m, m, spread + h)), all((is_shifted ? 5 : 4) * unit), h + all(tiny));
    const Number radius = inflated(spread + error);
    error = MulAdd(size, at_[read_.x.error], error);
    const Number least = Min(Min(below, above), zero()), most = Max(below, above);
    const Ends range{minus_product(least, least, zero()), most * most};
    // The error counts 4u of each term of the centre, so such a radius leaves |centre| + radius finite.
    if (HWY_LIKELY(is_everywhere(radius < all(0x1p900)))) return finish(centre, error, radius, range);
    repair(centre, error, radius, range);
  }

  HWY_INLINE void copy() const {
    const At x = at_.from(read_.x.head);
    finish(x[centre_row], at_[read_.x.error], inflated(x[radius_row]), {x[below_row], x[above_row]});
  }

  HWY_INLINE void measure() const {
    const At x = at_.from(read_.x.head);
    const Number error = at_[read_.x.error], before = x[radius_row];
    const Number radius = plus_sizes(error, {read_.listed, read_.step.only_x});
    finish(x[centre_row], error, IfThenElse(before < unbounded(), inflated(radius), before),
           {x[below_row], x[above_row]});
  }

  HWY_INLINE void retire(std::span<const Row> rows) const {
    at_.put(read_.z.error, plus_sizes(at_[read_.z.error], rows));
  }

 protected:
  // Lemma Steps: this covers the rounding of what the radius was computed without.
  HWY_INLINE Number inflated(Number radius) const { return MulAdd(radius, read_.inflation, all(tiny)); }

  HWY_INLINE Number plus_sizes(Number sum, std::span<const Row> rows) const {
    for (const Row row : rows) sum += Abs(at_[row]);
    return sum;
  }

  // Returns the end of the pairs.
  template <std::size_t extent>
  HWY_INLINE const Row* scale(Number factor, std::span<const Row, extent> pairs) const {
    for (std::size_t k = 0; k < pairs.size(); k += 2) at_.put(pairs[k + 1], factor * at_[pairs[k]]);
    return pairs.data() + pairs.size();
  }

  // For each t among the ends of x and their negatives, t·y is largest at y.hi if t >= 0, and at y.lo otherwise.
  template <bool is_shifted, bool may_be_unbounded>
  static HWY_INLINE Ends product_range(At x_head, At y_head, const Factor& shifts) {
    Ends x{x_head[below_row], x_head[above_row]}, y{y_head[below_row], y_head[above_row]};
    if (is_shifted) {
      x = {x.below - all(shifts.lo), x.above + all(shifts.lo)};
      y = {y.below - all(shifts.hi), y.above + all(shifts.hi)};
    }
    const Number lo = negated(y.below), hi = y.above;
    const auto checked = [](Number most) HWY_ATTR {
      return may_be_unbounded ? Max(zero_if_nan(most), all(std::numeric_limits<double>::lowest())) : most;
    };
    const auto most = [&](Number t) HWY_ATTR { return checked(t * if_negative(t, lo, hi)); };
    const auto most_for_minus = [&](Number t)
                                    HWY_ATTR { return checked(minus_product(t, if_negative(t, hi, lo), zero())); };
    return {Max(most(x.below), most_for_minus(x.above)), Max(most_for_minus(x.below), most(x.above))};
  }

  HWY_INLINE void write(Number centre, Number error, Number radius, Ends range) const {
    const At z = at_.from(read_.z.head);
    z.put(centre_row, centre);
    z.put(radius_row, radius);
    z.put(below_row, range.below);
    z.put(above_row, range.above);
    at_.put(read_.z.error, error);
  }

  HWY_INLINE void finish(Number centre, Number error, Number radius, Ends range) const {
    write(centre, error, radius, {tightened(range.below, radius - centre), tightened(range.above, radius + centre)});
  }

  // Lanes that have lost their form get the one that their interval gives.
  HWY_INLINE void repair(Number centre, Number error, Number radius, Ends range) const {
    const auto keep = Abs(centre) + radius < unbounded();
    const Row* rows = read_.listed;
    for (std::uint32_t n = read_.step.only_x + read_.step.only_y; n > 0; --n, rows += 2) {
      at_.put(rows[1], IfThenElse(keep, at_[rows[1]], zero()));
    }
    for (std::uint32_t n = read_.step.shared; n > 0; --n, rows += 3) {
      at_.put(rows[2], IfThenElse(keep, at_[rows[2]], zero()));
    }
    Number mid = all(0.5) * range.above - all(0.5) * range.below;
    mid = IfThenElse(Abs(mid) < unbounded(), mid, zero());
    const Number reach = Max(Max(range.above - mid, mid + range.below), zero());
    finish(IfThenElse(keep, centre, mid), IfThenElse(keep, error, reach), IfThenElse(keep, radius, reach), range);
  }

  At at_;
  const Reading& read_;
};

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
