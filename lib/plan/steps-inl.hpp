// Each step of a Program on one vector of boxes, with rounding upward: so every sum and product of sizes is an upper
// bound as it stands. The lemmas are in docs/proofs/plan.md. Compiled once for each target.
#if defined(PINCER_PLAN_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_PLAN_STEPS_INL
#undef PINCER_PLAN_STEPS_INL
#else
#define PINCER_PLAN_STEPS_INL
#endif

#include "plan/lanes-inl.hpp"
#include "plan/program.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE::upward {

constexpr double unit = 0x1p-52;   // Bounds the relative error of one operation.
constexpr double tiny = 0x1p-990;  // Bounds all the underflow of one step.

HWY_INLINE Vector level(Regularity regularity) { return all(static_cast<double>(regularity)); }

/// [-below, above].
struct Ends {
  Vector below, above;
};

/// slope_x·x + slope_y·y + offset ± error.
struct Plane {
  Vector slope_x, slope_y, offset, error;
};

/// The lanes of a frame that one vector covers.
class Lanes {
 public:
  HWY_INLINE Lanes(double* base, const Step& step, const Row* rows) : base_(base), step_(step), rows_(rows) {}

  HWY_INLINE Vector operator[](Row row) const { return load(base_ + row); }
  HWY_INLINE void put(Row row, Vector x) const { store(x, base_ + row); }
  HWY_INLINE Ends ends(const Rows& x) const { return {(*this)[x.below], (*this)[x.above]}; }

  HWY_INLINE void variable(Vector lo, Vector hi) const {
    const Vector half = all(0.5);
    const Vector below = negated(lo);
    const Vector centre = MulAdd(half, lo, half * hi);
    const Vector coefficient = MulAdd(half, below, half * hi);
    // Both are rounded up, and exactly they add up to hi.
    const Vector error = (centre - hi) + coefficient;
    put(step_.other[0], coefficient);
    write(centre, error, coefficient + error, {below, hi});
  }

  HWY_INLINE void constant(const Factor& k) const {
    write(all(k.mid), all(k.radius), all(k.radius), {all(k.lo), all(k.hi)});
  }

  // x plus a constant, the commonest sum. It changes no coefficient.
  HWY_INLINE void shift(const Factor& k) {
    const Vector x0 = (*this)[step_.x.centre];
    const Vector centre = x0 + all(k.mid);
    const Vector error = (centre + (all(k.negated_mid) - x0)) + all(k.radius);
    const auto [below, above] = ends(step_.x);
    finish(centre, (*this)[step_.x.error] + error, inflated((*this)[step_.x.radius] + error),
           {below + all(k.lo), above + all(k.hi)});
  }

  HWY_INLINE void multiple(const Summand& x) {
    const Vector k = all(x.factor.mid), size = all(x.factor.size), x0 = (*this)[x.rows.centre];
    const Vector centre = k * x0, spread = size * (*this)[x.rows.radius];
    const Vector error = MulAdd(all(step_.rounding), spread, all(tiny)) + MulAdd(all(x.factor.negated_mid), x0, centre);
    for (std::uint32_t n = step_.only_x; n > 0; --n, rows_ += 3) put(rows_[2], k * (*this)[rows_[1]]);
    finish(centre, MulAdd(size, (*this)[x.rows.error], error), inflated(spread + error),
           {size * (*this)[x.rows.below], size * (*this)[x.rows.above]});
  }

  HWY_INLINE void sum(const Summand* summands) {
    Vector centre = zero(), negated_centre = zero(), inherited = zero(), error = all(tiny), spread = zero();
    Ends range{zero(), zero()};
    for (const Summand* summand = summands; summand != summands + step_.only_y; ++summand) {
      const Factor& k = summand->factor;
      if (summand->kind == Summand::Kind::constant) {
        centre += all(k.mid);
        negated_centre += all(k.negated_mid);
        error += all(k.radius);
        range = {range.below + all(k.lo), range.above + all(k.hi)};
        continue;
      }
      const Vector x = (*this)[summand->rows.centre];
      const Vector radius = (*this)[summand->rows.radius];
      const auto [below, above] = ends(summand->rows);
      centre = MulAdd(all(k.mid), x, centre);
      negated_centre = MulAdd(all(k.negated_mid), x, negated_centre);
      inherited = MulAdd(all(k.size), (*this)[summand->rows.error], inherited);
      spread = MulAdd(all(k.size), radius, spread);
      if (summand->kind == Summand::Kind::exact) {
        range = {MulAdd(all(k.size), below, range.below), MulAdd(all(k.size), above, range.above)};
        continue;
      }
      error = MulAdd(all(k.radius), Abs(x) + radius, error);
      const Vector lo = all(k.lo), hi = all(k.hi);
      if (summand->kind == Summand::Kind::inexact) {
        range = {range.below + Max(below * lo, below * hi), range.above + Max(above * lo, above * hi)};
      } else {
        range.below += below / IfThenElse(below < zero(), hi, lo);
        range.above += above / IfThenElse(above < zero(), hi, lo);
      }
    }
    // The exact centre lies between -negated_centre and centre.
    error = MulAdd(all(step_.rounding), spread, error) + (centre + negated_centre);
    for (std::uint32_t n = step_.only_x; n > 0; --n, rows_ += 3) {
      put(rows_[2], all(summands[rows_[0]].factor.mid) * (*this)[rows_[1]]);
    }
    for (std::uint32_t n = step_.shared; n > 0; --n) {
      const Row target = *rows_++;
      Vector total = zero(), cancelled = zero();
      for (std::uint32_t m = *rows_++; m > 0; --m, rows_ += 2) {
        const Factor& k = summands[rows_[0]].factor;
        const Vector u = (*this)[rows_[1]];
        total = MulAdd(all(k.mid), u, total);
        cancelled = MulAdd(all(k.negated_size), Abs(u), cancelled);
      }
      put(target, total);
      spread += cancelled + Abs(total);
    }
    finish(centre, inherited + error, inflated(spread + error), range);
  }

  template <bool is_shifted>
  HWY_INLINE void product() {
    const Row* const listed = rows_;
    const Vector x0 = shifted<is_shifted>(step_.x.centre, step_.shifts[0]);
    const Vector y0 = shifted<is_shifted>(step_.y.centre, step_.shifts[1]);
    const Vector rx = (*this)[step_.x.radius], ry = (*this)[step_.y.radius];
    const Vector size_x = Abs(x0), size_y = Abs(y0);
    const Vector bound = MulAdd(rx, ry, all(tiny));
    const Vector most_x = size_x + rx, most_y = size_y + ry;
    // Four times the most that the product can be. If that is finite, so is all below (see also Lemma Shift).
    const Vector ceiling = (most_x + most_x) * (most_y + most_y);
    Vector error = MulAdd(ceiling, all((is_shifted ? 1.5 : 0.75) * unit), all(2 * tiny));
    Vector centre = zero(), spread = zero();
    scale(y0, step_.only_x);
    scale(x0, step_.only_y);
    if (step_.shared == 0) {
      centre = x0 * y0;
      error += bound;
      spread = MulAdd(size_y, rx, size_x * ry);
    } else {
      // Lemma Bilinear: with P, M = Σ|ry·u ± rx·v|, the product of the deviations lies in [-M², P²] / (4·rx·ry).
      const Vector eighth = all(0.125) / bound;
      Vector plus = zero(), minus = zero(), rest_x = rx, rest_y = ry;
      // Only the first term, which is often the only one, starts the sums.
      const auto add_term = [&](bool is_first) HWY_ATTR {
        const Vector u = (*this)[rows_[0]], v = (*this)[rows_[1]];
        const Vector z = MulAdd(y0, u, x0 * v), b = rx * v;
        put(rows_[2], z);
        rows_ += 3;
        spread = is_first ? Abs(z) : spread + Abs(z);
        plus = is_first ? Abs(MulAdd(ry, u, b)) : plus + Abs(MulAdd(ry, u, b));
        minus = is_first ? Abs(MulSub(ry, u, b)) : minus + Abs(MulSub(ry, u, b));
        rest_x -= Abs(u);
        rest_y -= Abs(v);
      };
      add_term(true);
      for (std::uint32_t n = step_.shared; n > 1; --n) add_term(false);
      const Vector rest = MulAdd(ry, rest_x, rx * rest_y);
      plus += rest;
      minus += rest;
      const Vector up = plus * eighth * plus, down = minus * eighth * minus;
      centre = MulAdd(x0, y0, up - down);
      error = MulAdd(bound, all(step_.rounding), error) + (up + down);
      spread = MulAdd(size_y, rest_x, MulAdd(size_x, rest_y, spread));
    }
    const Vector radius = inflated(spread + error);
    error = MulAdd(size_y, (*this)[step_.x.error], MulAdd(size_x, (*this)[step_.y.error], error));
    if (HWY_UNLIKELY(!is_everywhere(ceiling < unbounded()))) {
      return repair(*this, listed, centre, error, radius, product_range<is_shifted, true>());
    }
    const Ends range = product_range<is_shifted, false>();
    // With no shared symbol the form is no narrower than the interval.
    if (step_.shared == 0 && step_.retired == 0) return write(centre, error, radius, range);
    finish(centre, error, radius, range);
  }

  HWY_INLINE void square() {
    // x² = 2m·x - m² + (x - m)², and the last lies in [0, 2h].
    const Row* const listed = rows_;
    const auto [below, above] = ends(step_.x);
    const Vector x0 = (*this)[step_.x.centre];
    const Vector m = all(0.5) * (above - below), slope = m + m, size = Abs(slope);
    const Vector reach = Max(above - m, m + below);
    const Vector h = all(0.5) * reach * reach;
    const Vector centre = MulAdd(slope, x0, MulAdd(negated(m), m, h));
    scale(slope, step_.only_x);
    const Vector spread = size * (*this)[step_.x.radius];
    const Vector error = MulAdd(MulAdd(size, Abs(x0), MulAdd(m, m, spread + h)), all(4 * unit), h + all(tiny));
    const Vector least = Min(Min(below, above), zero()), most = Max(below, above);
    finish_or_repair(listed, centre, MulAdd(size, (*this)[step_.x.error], error), inflated(spread + error),
                     {least * negated(least), most * most});
  }

  HWY_INLINE void plane(const Plane& plane, Ends range) {
    const Row* const listed = rows_;
    const Vector a = plane.slope_x, b = plane.slope_y;
    const Vector x0 = (*this)[step_.x.centre], y0 = (*this)[step_.y.centre];
    const Vector centre = MulAdd(a, x0, MulAdd(b, y0, plane.offset));
    const Vector negated_centre = MulAdd(negated(a), x0, MulAdd(negated(b), y0, negated(plane.offset)));
    Vector spread = zero(), rest_x = (*this)[step_.x.radius], rest_y = (*this)[step_.y.radius];
    const Vector error = MulAdd(MulAdd(Abs(a), rest_x, Abs(b) * rest_y), all(3 * unit), plane.error + all(tiny)) +
                         (centre + negated_centre);
    scale(a, step_.only_x);
    scale(b, step_.only_y);
    for (std::uint32_t n = step_.shared; n > 0; --n, rows_ += 3) {
      const Vector u = (*this)[rows_[0]], v = (*this)[rows_[1]];
      const Vector z = MulAdd(a, u, b * v);
      put(rows_[2], z);
      spread += Abs(z);
      rest_x -= Abs(u);
      rest_y -= Abs(v);
    }
    finish_or_repair(listed, centre,
                     MulAdd(Abs(a), (*this)[step_.x.error], MulAdd(Abs(b), (*this)[step_.y.error], error)),
                     inflated(MulAdd(Abs(a), rest_x, MulAdd(Abs(b), rest_y, spread + error))), range);
  }

  HWY_INLINE void extremum(bool is_max) {
    // With d = x - y and λ + μ = 1, max(x, y) - (λx + μy) = max(μd, -λd) = (μx + λy) - min(x, y).
    const Vector one = all(1);
    const Vector under = (*this)[step_.other[1]], over = (*this)[step_.other[2]];
    const Vector ratio = Min(zero_if_nan(over / (over + under)), one);
    // Adding and taking off 1 leaves a multiple of 2^-52, so that μ is exact.
    const Vector lambda =
        IfThenElse(under <= zero(), one, IfThenElseZero(over > zero(), (Max(ratio, zero()) + one) - one));
    const Vector mu = one - lambda;
    const Vector gap = all(0.5) * Max(Max(zero_if_nan(mu * over), zero_if_nan(lambda * under)), zero());
    put(step_.other[0], IfThenElse(Min(under, over) < zero(), level(Regularity::smooth), level(Regularity::lipschitz)));
    const Ends x = ends(step_.x), y = ends(step_.y);
    plane(is_max ? Plane{lambda, mu, gap, gap} : Plane{mu, lambda, negated(gap), gap},
          is_max ? Ends{Min(x.below, y.below), Max(x.above, y.above)}
                 : Ends{Max(x.below, y.below), Min(x.above, y.above)});
  }

  // The cases are those of select() in functions/decorated.hpp.
  HWY_INLINE void select() {
    const Vector under = (*this)[step_.other[1]], over = (*this)[step_.other[2]];
    const Vector of_condition = (*this)[step_.other[3]], of_x = (*this)[step_.other[4]], of_y = (*this)[step_.other[5]];
    const Mask is_x = over < zero(), is_y = AndNot(is_x, under <= zero());
    const Vector at_edge = IfThenElse(under < zero(), level(Regularity::smooth), level(Regularity::continuous));
    const Vector mixed =
        Min(Max(Min(of_x, of_y), Min(Max(of_x, of_y), level(Regularity::partial))), level(Regularity::defined));
    put(step_.other[0], Min(of_condition, IfThenElse(is_x, of_x, IfThenElse(is_y, Min(of_y, at_edge), mixed))));
    // A branch that has no value adds none.
    const Mask only_x = Or(is_x, AndNot(is_y, of_y == level(Regularity::nowhere)));
    const Mask only_y = AndNot(only_x, Or(is_y, of_x == level(Regularity::nowhere)));
    const Ends x = ends(step_.x), y = ends(step_.y);
    const Ends range{IfThenElse(only_x, x.below, IfThenElse(only_y, y.below, Max(x.below, y.below))),
                     IfThenElse(only_x, x.above, IfThenElse(only_y, y.above, Max(x.above, y.above)))};
    // Where both branches count, an infinite error has repair() take the form from the interval.
    plane({IfThenElseZero(only_x, all(1)), IfThenElseZero(only_y, all(1)), zero(),
           IfThenZeroElse(Or(only_x, only_y), unbounded())},
          range);
  }

  HWY_INLINE void residual() {
    Vector q = (*this)[step_.x.centre] / (*this)[step_.y.centre];
    q = IfThenElseZero(is_finite(q), q);
    put(step_.other[0], q);
    plane({all(1), negated(q), zero(), zero()}, {unbounded(), unbounded()});
  }

  HWY_INLINE void quotient() {
    const Vector q = (*this)[step_.other[0]], x0 = (*this)[step_.x.centre];
    const Vector centre = x0 + q;
    const Vector error = centre + (negated(x0) - q);
    // Make the divisor positive. Then t/y is largest at y.lo if t > 0, and at y.hi otherwise.
    const Ends y = ends(step_.y);
    const Mask flip = y.above <= zero();
    const Vector lo = negated(IfThenElse(flip, y.above, y.below)), hi = IfThenElse(flip, y.below, y.above);
    const Vector under = (*this)[step_.other[1]], over = (*this)[step_.other[2]];
    const Mask has_pole = AndNot(And(under == zero(), over == zero()), lo < zero());
    const Ends range{most_of_quotient(IfThenElse(flip, over, under), lo, hi, has_pole),
                     most_of_quotient(IfThenElse(flip, under, over), lo, hi, has_pole)};
    finish(centre, (*this)[step_.x.error] + error, inflated((*this)[step_.x.radius] + error), range);
  }

  HWY_INLINE void retire() {
    finish((*this)[step_.x.centre], (*this)[step_.x.error], inflated((*this)[step_.x.radius]), ends(step_.x));
  }

  HWY_INLINE void measure() {
    const Vector error = (*this)[step_.x.error], before = (*this)[step_.x.radius];
    Vector radius = error;
    for (std::uint32_t n = step_.only_x; n > 0; --n) radius += Abs((*this)[*rows_++]);
    finish((*this)[step_.x.centre], error, IfThenElse(is_finite(before), inflated(radius), before), ends(step_.x));
  }

  HWY_INLINE void least() const { put(step_.other[0], Min((*this)[step_.other[1]], (*this)[step_.other[2]])); }

 private:
  static HWY_INLINE bool has_form(Vector centre, Vector radius) {
    return is_everywhere(Abs(centre) + radius < unbounded());
  }

  // Lemma Steps: this covers the rounding of what the radius was computed without.
  HWY_INLINE Vector inflated(Vector radius) const { return MulAdd(radius, all(step_.inflation), all(tiny)); }

  template <bool is_shifted>
  HWY_INLINE Vector shifted(Row row, double shift) const {
    return is_shifted ? (*this)[row] + all(shift) : (*this)[row];
  }

  HWY_INLINE void scale(Vector factor, std::uint32_t count) {
    for (; count > 0; --count, rows_ += 2) put(rows_[1], factor * (*this)[rows_[0]]);
  }

  // For each t among the ends of x and their negatives, t·y is largest at y.hi if t >= 0, and at y.lo otherwise.
  template <bool is_shifted, bool may_be_unbounded>
  HWY_INLINE Ends product_range() const {
    const Ends x{shifted<is_shifted>(step_.x.below, step_.negated_shifts[0]),
                 shifted<is_shifted>(step_.x.above, step_.shifts[0])};
    const Ends y{shifted<is_shifted>(step_.y.below, step_.negated_shifts[1]),
                 shifted<is_shifted>(step_.y.above, step_.shifts[1])};
    const Vector y_lo = negated(y.below);
    return {Max(most_of_product<may_be_unbounded>(x.below, y_lo, y.above),
                most_of_product<may_be_unbounded>(negated(x.above), y_lo, y.above)),
            Max(most_of_product<may_be_unbounded>(negated(x.below), y_lo, y.above),
                most_of_product<may_be_unbounded>(x.above, y_lo, y.above))};
  }

  template <bool may_be_unbounded>
  static HWY_INLINE Vector most_of_product(Vector t, Vector lo, Vector hi) {
    const Vector most = t * IfNegativeThenElse(t, lo, hi);
    if (!may_be_unbounded) return most;
    return Max(zero_if_nan(most), all(std::numeric_limits<double>::lowest()));
  }

  static HWY_INLINE Vector most_of_quotient(Vector t, Vector lo, Vector hi, Mask has_pole) {
    const Vector most = zero_if_nan(t / Abs(IfThenElse(t > zero(), lo, hi)));
    return IfThenElse(has_pole, unbounded(), Max(most, all(std::numeric_limits<double>::lowest())));
  }

  HWY_INLINE void write(Vector centre, Vector error, Vector radius, Ends range) const {
    const Rows z = step_.z;
    put(z.centre, centre);
    put(z.error, error);
    put(z.radius, radius);
    put(z.below, range.below);
    put(z.above, range.above);
  }

  HWY_INLINE void finish(Vector centre, Vector error, Vector radius, Ends range) {
    for (std::uint32_t n = step_.retired; n > 0; --n) error += Abs((*this)[*rows_++]);
    write(centre, error, radius, {tightened(range.below, radius - centre), tightened(range.above, radius + centre)});
  }

  HWY_INLINE void finish_or_repair(const Row* listed, Vector centre, Vector error, Vector radius, Ends range) {
    if (HWY_LIKELY(has_form(centre, radius))) return finish(centre, error, radius, range);
    repair(*this, listed, centre, error, radius, range);
  }

  // Lanes that have lost their form get the one that their interval gives.
  static HWY_INLINE void repair(Lanes lanes, const Row* listed, Vector centre, Vector error, Vector radius,
                                Ends range) {
    const Mask keep = Abs(centre) + radius < unbounded();
    for (std::uint32_t n = lanes.step_.only_x + lanes.step_.only_y; n > 0; --n, listed += 2) {
      lanes.put(listed[1], IfThenElseZero(keep, lanes[listed[1]]));
    }
    for (std::uint32_t n = lanes.step_.shared; n > 0; --n, listed += 3) {
      lanes.put(listed[2], IfThenElseZero(keep, lanes[listed[2]]));
    }
    Vector mid = all(0.5) * range.above - all(0.5) * range.below;
    mid = IfThenElseZero(is_finite(mid), mid);
    const Vector reach = Max(Max(range.above - mid, mid + range.below), zero());
    lanes.finish(IfThenElse(keep, centre, mid), IfThenElse(keep, error, reach), IfThenElse(keep, radius, reach), range);
  }

  double* base_;
  const Step& step_;
  const Row* rows_;  // The next of the step's coefficient rows.
};

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
