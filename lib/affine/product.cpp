// Products, squares and quotients.
#include "affine/apply.hpp"
#include "affine/combination.hpp"
#include "affine/nonlinear.hpp"
#include "affine/quadratic.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

/// x·y where either may have no form.
[[gnu::noinline]] Affine product_with_constant(Affine& x, Affine& y, Interval range) {
  if (form_of(x) == nullptr && form_of(y) != nullptr) return product_with_constant(y, x, range);
  if (form_of(x) == nullptr || range.is_empty()) return formless(range, least_regularity(x, y));
  prepare(*form_of(x));
  // x·(m ± r) = m·x ± r·|x|.
  const Ball factor(y.outer());
  const double centre = form_of(x)->centre * factor.centre;
  const double size = std::max(-x.outer().lo(), x.outer().hi());
  rescale(x, factor.centre, centre, factor.radius * size + unit_roundoff * std::abs(centre));
  return finish_nonlinear(x, range, least_regularity(x, y));
}

Affine square(Affine& x) {
  Form* form = form_of(x);
  if (form == nullptr || form->arena->options().linearisation != Linearisation::chebyshev) [[unlikely]] {
    return apply_linearised({Op::sqr}, std::move(x));
  }
  const Interval range = sqr(x.outer());
  prepare(*form);
  // Over m ± r, x² = m·(2x - m) + (x - m)², and the last term is r²/2 ± r²/2.
  const auto [m, r] = Ball(x.outer());
  const double half = r * r * (0.5 + 0x1p-52);
  const double tangent = m * (2 * form->centre - m);
  const double centre = tangent + half;
  rescale(x, 2 * m, centre, half + unit_roundoff * (2 * std::abs(tangent) + std::abs(centre)));
  return finish(x, range, AffineAccess::regularity(x));
}

Quadratic quadratic(const Form& x, const Form& y, Pair radii) {
  const Product choice = x.arena->options().product;
  if (choice == Product::crude || !can_normalise(radii[0]) || !can_normalise(radii[1])) return {};
  if (choice == Product::optimal) [[unlikely]] {
    return optimal_quadratic(x, y, radii);
  }
  return standard_quadratic(x, y, radii);
}

Affine product(Affine& x, Affine& y) {
  const Interval range = x.outer() * y.outer();
  if (form_of(x) == nullptr || form_of(y) == nullptr) [[unlikely]] {
    return product_with_constant(x, y, range);
  }
  Form& p = *form_of(x);
  Form& q = *form_of(y);
  if (&p == &q) {
    // They are one quantity, though one of them may be known to be defined in more places.
    const Regularity regularity = least_regularity(x, y);
    let_go(y);
    Affine same = AffineAccess::make(x.outer(), AffineAccess::release(x), regularity);
    return square(same);
  }
  prepare(p, q);
  // (x0 + u)·(y0 + v) = x0·y0 + y0·u + x0·v + u·v.
  const Pair radii{p.radius + p.error, q.radius + q.error};
  const auto [below, above] = quadratic(p, q, radii);
  const double half = radii[0] * radii[1] * 0.5;
  const double constant = p.centre * q.centre;
  const double centre = constant + half * (above - below);
  const double error = padded(half * (above + below)) + unit_roundoff * (std::abs(constant) + std::abs(centre));
  blend(x, q.centre, y, p.centre, centre, error);
  return finish_nonlinear(x, range, least_regularity(x, y));
}

Affine quotient(Affine& x, Affine& y) {
  const Interval range = x.outer() / y.outer();
  if (form_of(x) != nullptr && form_of(y) != nullptr) prepare(*form_of(x), *form_of(y));
  if (holds_zero(y.outer())) return formless(range, std::min(least_regularity(x, y), Regularity::partial));
  if (form_of(x) == nullptr || form_of(y) == nullptr) {
    return narrowed(std::move(x) * apply_linearised({Op::recip}, std::move(y)), range);
  }
  // x/y = q + (x - q·y)·(1/y) for every q, and with q near x/y what x and y share cancels before the product.
  const double guess = Ball(x.outer()).centre / Ball(y.outer()).centre;
  const double q = std::isfinite(guess) ? guess : 0;
  Affine remainder = std::move(x) - y * q;
  return narrowed(std::move(remainder) * apply_linearised({Op::recip}, std::move(y)) + q, range);
}

}  // namespace

Affine operator*(Affine x, Affine y) {
  return guarded([](Affine* a, Affine* b) { return product(*a, *b); }, &x, &y);
}

Affine operator/(Affine x, Affine y) {
  return guarded([&] { return quotient(x, y); });
}

Affine sqr(Affine x) {
  return guarded([](Affine* a) { return square(*a); }, &x);
}

}  // namespace pincer
