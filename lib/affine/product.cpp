// Products, squares and quotients.
#include "affine/apply.hpp"
#include "affine/combination.hpp"
#include "affine/nonlinear.hpp"
#include "affine/quadratic.hpp"
#include "interval/products.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

/// x·y where either may have no form.
[[gnu::noinline]] Affine product_with_constant(Affine& x, Affine& y, Interval range) {
  if (form_of(x) == nullptr && form_of(y) != nullptr) return product_with_constant(y, x, range);
  if (form_of(x) == nullptr || range.is_empty()) return interval_only(range, least_regularity(x, y));
  prepare(*form_of(x));
  // x·(m ± r) = m·x ± r·|x|.
  const Ball factor(y.outer());
  const double centre = form_of(x)->centre * factor.centre;
  const double size = std::max(-x.outer().lo(), x.outer().hi());
  rescale(x, factor.centre, centre, factor.radius * size + unit_roundoff * std::abs(centre));
  reset_if_wider_than(x, range);
  return finish_with_range(x, range, least_regularity(x, y));
}

Affine square(Affine& x) {
  SparseForm* form = form_of(x);
  if (form == nullptr || form->arena->options().linearisation != Linearisation::chebyshev) [[unlikely]] {
    return apply_linearised({Op::sqr}, std::move(x));
  }
  const Interval range = squared(x.outer());
  prepare(*form);
  // Over m ± r, x² = m·(2x - m) + (x - m)², and the last term is r²/2 ± r²/2.
  const auto [m, r] = Ball(x.outer());
  const double half = r * r * (0.5 + 0x1p-52);
  const double tangent = m * (2 * form->centre - m);
  const double centre = tangent + half;
  rescale(x, 2 * m, centre, half + unit_roundoff * (2 * std::abs(tangent) + std::abs(centre)));
  return finish_with_range(x, range, AffineAccess::regularity(x));
}

/// x·y for two owners of one form. They are one quantity, though one may be defined in fewer places.
[[gnu::noinline]] Affine product_of_copies(Affine& x, Affine& y) {
  drop_form(y);
  return sqr(AffineAccess::make(x.outer(), AffineAccess::release(x), least_regularity(x, y)));
}

[[gnu::always_inline]] inline Pair half_extremes(const SparseForm& x, const SparseForm& y, Pair radii) {
  const Product choice = x.arena->options().product;
  const bool is_moderate = std::min(radii[0], radii[1]) > 0x1p-400 && std::max(radii[0], radii[1]) < 0x1p400;
  if (choice == Product::standard && is_moderate) [[likely]] {
    return standard_half_extremes(x, y, radii);
  }
  const Pair crude = both(radii[0] * radii[1] * 0.5);
  return choice == Product::optimal && is_moderate ? crude * optimal_shares(x, y, radii) : crude;
}

Affine product(Affine& x, Affine& y) {
  const Interval range = times(x.outer(), y.outer());
  if (form_of(x) == nullptr || form_of(y) == nullptr) [[unlikely]] {
    return product_with_constant(x, y, range);
  }
  SparseForm& p = *form_of(x);
  SparseForm& q = *form_of(y);
  if (&p == &q) [[unlikely]] {
    return product_of_copies(x, y);
  }
  prepare(p, q);
  // (x0 + u)·(y0 + v) = x0·y0 + y0·u + x0·v + u·v.
  const Pair radii{p.radius + p.error, q.radius + q.error};
  const double constant = p.centre * q.centre;
  // The rest of the centre's rounding is relative to the bound on u·v. If the centre overflows, so does this.
  const double rounding = unit_roundoff * (2 * std::abs(constant));
  if (!may_correlate(p, q)) {
    combine_linearly<false>(x, q.centre, y, p.centre, constant, radii[0] * radii[1] + rounding);
    reset_if_wider_than(x, range);
    return finish_with_range(x, range, least_regularity(x, y));
  }
  const Pair halves = half_extremes(p, q, radii);
  combine_linearly<true>(x, q.centre, y, p.centre, constant + (halves[1] - halves[0]),
                         (halves[1] + halves[0]) + rounding);
  reset_if_wider_than(x, range);
  return finish(x, range, least_regularity(x, y));
}

Affine quotient(Affine& x, Affine& y) {
  const Interval range = x.outer() / y.outer();
  if (form_of(x) != nullptr && form_of(y) != nullptr) prepare(*form_of(x), *form_of(y));
  if (holds_zero(y.outer())) return interval_only(range, std::min(least_regularity(x, y), Regularity::partial));
  if (form_of(x) == nullptr || form_of(y) == nullptr) {
    return narrowed(std::move(x) * apply_linearised({Op::recip}, std::move(y)), range);
  }
  // x/y = q + (x - q·y)·(1/y) for every q, and with q near x/y what x and y share cancels before the product.
  const double guess = Ball(x.outer()).centre / Ball(y.outer()).centre;
  const double q = std::isfinite(guess) ? guess : 0;
  Affine remainder = std::move(x) - y * q;
  return narrowed(std::move(remainder) * apply_linearised({Op::recip}, std::move(y)) + q, range);
}

constexpr auto multiply = [](Affine* x, Affine* y) { return product(*x, *y); };
constexpr auto multiply_by_itself = [](Affine* x) { return square(*x); };

}  // namespace

Affine operator*(Affine x, Affine y) { return dispatch<multiply>(&x, &y); }

Affine operator/(Affine x, Affine y) {
  return guarded([&] { return quotient(x, y); });
}

Affine sqr(Affine x) { return dispatch<multiply_by_itself>(&x); }

}  // namespace pincer
