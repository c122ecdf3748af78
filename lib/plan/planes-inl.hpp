// The steps of a Program that put a plane through their operands: functions, branches and quotients. Like those of
// steps-inl.hpp they run with rounding upward, and are compiled once for each target.
#if defined(PINCER_PLAN_PLANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_PLAN_PLANES_INL
#undef PINCER_PLAN_PLANES_INL
#else
#define PINCER_PLAN_PLANES_INL
#endif

#include "plan/steps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE::upward {

class PlaneLanes : public Lanes<Vector> {
 public:
  /// slope_x·x + slope_y·y + offset ± error.
  struct Plane {
    Vector slope_x, slope_y, offset, error;
  };

  HWY_INLINE PlaneLanes(At at, const Reading& reading) : Lanes(at, reading) {}

  template <bool has_y = true>
  HWY_INLINE void plane(const Plane& plane, Ends range) const {
    const Step& step = read_.step;
    const Vector a = plane.slope_x, b = plane.slope_y;
    const At x = at_.from(read_.x.head);
    const auto of_y = [&](std::size_t row) HWY_ATTR { return has_y ? at_[row] : zero(); };
    const auto plus_y = [](Vector slope, Vector y, Vector sum) HWY_ATTR { return has_y ? MulAdd(slope, y, sum) : sum; };
    const Vector x0 = x[centre_row], y0 = of_y(read_.y.head + centre_row);
    const Vector centre = MulAdd(a, x0, plus_y(b, y0, plane.offset));
    const Vector negated_centre = minus_product(a, x0, plus_y(negated(b), y0, negated(plane.offset)));
    Vector rest_x = x[radius_row], rest_y = of_y(read_.y.head + radius_row);
    Vector error = MulAdd(plus_y(Abs(b), rest_y, Abs(a) * rest_x), all(3 * unit), plane.error + all(tiny)) +
                   (centre + negated_centre);
    Vector spread = error;
    const Row* rows = scale(a, std::span(read_.listed, std::size_t{2} * step.only_x));
    if (has_y) rows = scale(b, std::span(rows, std::size_t{2} * step.only_y));
    for (std::uint32_t n = has_y ? step.shared : 0; n > 0; --n, rows += 3) {
      const Vector u = at_[rows[0]], v = at_[rows[1]];
      const Vector z = MulAdd(a, u, b * v);
      at_.put(rows[2], z);
      spread += Abs(z);
      rest_x -= Abs(u);
      rest_y -= Abs(v);
    }
    error = MulAdd(Abs(a), at_[read_.x.error], plus_y(Abs(b), of_y(read_.y.error), error));
    const Vector radius = inflated(MulAdd(Abs(a), rest_x, plus_y(Abs(b), rest_y, spread)));
    if (HWY_LIKELY(is_everywhere(Abs(centre) + radius < unbounded()))) return finish(centre, error, radius, range);
    repair(centre, error, radius, range);
  }

  HWY_INLINE void extremum(bool is_max) const {
    // With d = x - y and λ + μ = 1, max(x, y) - (λx + μy) = max(μd, -λd) = (μx + λy) - min(x, y).
    const Vector one = all(1);
    const auto [under, over] = ends(read_.step.other[1]);
    const Vector ratio = Min(zero_if_nan(over / (over + under)), one);
    // Adding and taking off 1 leaves a multiple of 2^-52, so that μ is exact.
    const Vector lambda =
        IfThenElse(under <= zero(), one, IfThenElseZero(over > zero(), (Max(ratio, zero()) + one) - one));
    const Vector mu = one - lambda;
    const Vector gap = all(0.5) * Max(Max(zero_if_nan(mu * over), zero_if_nan(lambda * under)), zero());
    at_.put(read_.step.other[0],
            IfThenElse(Min(under, over) < zero(), level(Regularity::smooth), level(Regularity::lipschitz)));
    const Ends x = ends(read_.x.head), y = ends(read_.y.head);
    plane(is_max ? Plane{lambda, mu, gap, gap} : Plane{mu, lambda, negated(gap), gap},
          is_max ? Ends{Min(x.below, y.below), Max(x.above, y.above)}
                 : Ends{Max(x.below, y.below), Min(x.above, y.above)});
  }

  // The cases are those of select() in functions/decorated.hpp.
  HWY_INLINE void select() const {
    const auto [under, over] = ends(read_.step.other[1]);
    const Vector of_condition = at_[read_.listed[-3]], of_x = at_[read_.listed[-2]], of_y = at_[read_.listed[-1]];
    const Mask is_x = over < zero(), is_y = AndNot(is_x, under <= zero());
    const Vector at_edge = IfThenElse(under < zero(), level(Regularity::smooth), level(Regularity::continuous));
    const Vector mixed =
        Min(Max(Min(of_x, of_y), Min(Max(of_x, of_y), level(Regularity::partial))), level(Regularity::defined));
    at_.put(read_.step.other[0],
            Min(of_condition, IfThenElse(is_x, of_x, IfThenElse(is_y, Min(of_y, at_edge), mixed))));
    // A branch that has no value adds none.
    const Mask only_x = Or(is_x, AndNot(is_y, of_y == level(Regularity::nowhere)));
    const Mask only_y = AndNot(only_x, Or(is_y, of_x == level(Regularity::nowhere)));
    const Ends x = ends(read_.x.head), y = ends(read_.y.head);
    const Ends range{IfThenElse(only_x, x.below, IfThenElse(only_y, y.below, Max(x.below, y.below))),
                     IfThenElse(only_x, x.above, IfThenElse(only_y, y.above, Max(x.above, y.above)))};
    // Where both branches count, an infinite error has repair() take the form from the interval.
    plane({IfThenElseZero(only_x, all(1)), IfThenElseZero(only_y, all(1)), zero(),
           IfThenZeroElse(Or(only_x, only_y), unbounded())},
          range);
  }

  HWY_INLINE void residual() const {
    Vector q = at_[read_.x.head + centre_row] / at_[read_.y.head + centre_row];
    q = IfThenElseZero(is_finite(q), q);
    at_.put(read_.step.other[0], q);
    plane({all(1), negated(q), zero(), zero()}, {unbounded(), unbounded()});
  }

  HWY_INLINE void quotient() const {
    const Vector q = at_[read_.step.other[0]], x0 = at_[read_.x.head + centre_row];
    const Vector centre = x0 + q;
    const Vector error = centre + (negated(x0) - q);
    // Make the divisor positive. Then t/y is largest at y.lo if t > 0, and at y.hi otherwise.
    const Ends y = ends(read_.y.head);
    const Mask flip = y.above <= zero();
    const Vector lo = negated(IfThenElse(flip, y.above, y.below)), hi = IfThenElse(flip, y.below, y.above);
    const auto [under, over] = ends(read_.step.other[1]);
    const Mask has_pole = AndNot(And(under == zero(), over == zero()), lo < zero());
    const Ends range{most_of_quotient(IfThenElse(flip, over, under), lo, hi, has_pole),
                     most_of_quotient(IfThenElse(flip, under, over), lo, hi, has_pole)};
    finish(centre, at_[read_.x.error] + error, inflated(at_[read_.x.head + radius_row] + error), range);
  }

 private:
  HWY_INLINE Ends ends(std::size_t head) const { return {at_[head + below_row], at_[head + above_row]}; }

  static HWY_INLINE Vector most_of_quotient(Vector t, Vector lo, Vector hi, Mask has_pole) {
    const Vector most = zero_if_nan(t / Abs(IfThenElse(t > zero(), lo, hi)));
    return IfThenElse(has_pole, unbounded(), Max(most, all(std::numeric_limits<double>::lowest())));
  }
};

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
