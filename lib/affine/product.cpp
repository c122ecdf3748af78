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

/// x·y for an x that may have no form.
[[gnu::noinline]] EndPair product_with_constant(Handle* result, SparseForm* x, Interval x_range, Interval y) {
  Affine owner = adopt(x);
  const Interval range = times(x_range, y);
  if (x == nullptr || range.is_empty()) return hand_over(result, interval_only(range, result->regularity));
  make_ready(take_form(owner));
  // x·(m ± r) = m·x ± r·|x|.
  const Ball factor(y);
  const double centre = x->centre * factor.centre;
  const double error = factor.radius * std::max(-x_range.lo(), x_range.hi()) + unit_roundoff * std::abs(centre);
  const PortablePath path;
  return finish<Finish{.resets = true}>(path, result, rescale(path, *x, factor.centre, centre, error), range);
}

struct Square {
  static bool has_own_rule(const SparseForm& x) { return x.arena->options().linearisation == Linearisation::chebyshev; }

  static EndPair compute(auto path, Handle* result, SparseForm& x, EndPair x_range, Interval range) {
    // Over m ± r, x² = m·(2x - m) + (x - m)², and the last term is r²/2 ± r²/2. Any m will do. The factor of r² covers
    // the roundings of r and of `half`. The centre errs by 3u·|tangent|, and by u·half, which counts as a rounding.
    const double m = (x_range[0] + x_range[1]) * 0.5;
    const double r = std::max(x_range[1] - m, m - x_range[0]);
    const double half = r * (r * (0.5 + 0x1p-51));
    const double tangent = m * path.mul_add(2, x.centre, -m);
    const double error = path.mul_add(3 * unit_roundoff, std::abs(tangent), half);
    return finish(path, result, rescale(path, x, m + m, tangent + half, error), range);
  }

  static EndPair quick(auto otherwise, Handle* result, SparseForm* x, EndPair x_range) {
    Interval range;
    if (!is_short(x) || !has_own_rule(*x) || !plain::square(as_interval(x_range), range)) return otherwise();
    reload();
    return compute(ShortPath{}, result, *x, x_range, range);
  }

  static EndPair general(auto path, Handle* result, SparseForm* x, EndPair x_range) {
    if (x == nullptr || !has_own_rule(*x)) {
      return hand_over(result,
                       apply_linearised({Op::sqr}, AffineAccess::make(as_interval(x_range), x, result->regularity)));
    }
    make_ready(*x);
    return compute(path, result, *x, x_range, squared(as_interval(x_range)));
  }
};

bool is_far_from_limits(double x) { return x > 0x1p-800 && x < 0x1p800; }

Pair radii_of(const SparseForm& x, const SparseForm& y) { return Pair{x.radius + x.error, y.radius + y.error}; }

/// (x0 + u)·(y0 + v) = x0·y0 + y0·u + x0·v + u·v.
struct Multiplication {
  /// Given that u·v lies within offset ± error.
  template <bool cuts>
  static EndPair compute(auto path, Handle* result, SparseForm& x, SparseForm& y, Interval range, double offset,
                         double error) {
    const double constant = x.centre * y.centre;
    // The rest of the centre's rounding is relative to the bound on u·v.
    reload();
    SparseForm& z = combine_linearly(path, x, y.centre, y, x.centre, constant + offset, error, std::abs(constant));
    return finish<Finish{.resets = true, .cuts = cuts}>(path, result, z, range);
  }

  static EndPair with_halves(auto path, Handle* result, SparseForm& x, SparseForm& y, Interval range, Pair halves) {
    return compute<true>(path, result, x, y, range, halves[1] - halves[0], halves[1] + halves[0]);
  }

  static EndPair quick(auto otherwise, Handle* result, SparseForm* x, EndPair x_range, SparseForm* y, EndPair y_range) {
    if (!are_short(x, y) || x == y || x->arena->options().product != Product::standard) return otherwise();
    reload();
    const ShortPath path;
    const Pair radii = radii_of(*x, *y);
    const double crude = radii[0] * radii[1];
    Interval range;
    if (!is_far_from_limits(crude) || !plain::product(as_interval(x_range), as_interval(y_range), range))
      return otherwise();
    if (!may_correlate(*x, *y)) return compute<false>(path, result, *x, *y, range, -0.0, crude);
    return with_halves(path, result, *x, *y, range, standard_half_extremes(path, *x, *y, radii));
  }

  static EndPair general(auto path, Handle* result, SparseForm* x, EndPair x_range, SparseForm* y, EndPair y_range) {
    if (y == nullptr) return product_with_constant(result, x, as_interval(x_range), as_interval(y_range));
    if (x == nullptr) return product_with_constant(result, y, as_interval(y_range), as_interval(x_range));
    if (x == y) {
      // They are one quantity, though one may be defined in fewer places.
      --x->owners;
      return affine_square(result, x, x_range);
    }
    make_ready(*x, *y);
    const Interval range = times(as_interval(x_range), as_interval(y_range));
    const Pair radii = radii_of(*x, *y);
    const double crude = radii[0] * radii[1];
    if (!may_correlate(*x, *y)) return compute<false>(path, result, *x, *y, range, -0.0, crude);
    const Product choice = x->arena->options().product;
    Pair halves = both(crude * 0.5);
    if (choice == Product::standard && is_far_from_limits(crude)) halves = standard_half_extremes(path, *x, *y, radii);
    if (choice == Product::optimal) {
      Affine first = adopt(x), second = adopt(y);
      halves *= optimal_shares(*x, *y, radii);
      take_form(first);
      take_form(second);
    }
    return with_halves(path, result, *x, *y, range, halves);
  }
};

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

}  // namespace

EndPair detail::affine_product(Handle* result, SharedForm* x, EndPair x_range, SharedForm* y, EndPair y_range) {
  return dispatch<Multiplication>(result, as_sparse(x), x_range, as_sparse(y), y_range);
}

EndPair detail::affine_square(Handle* result, SharedForm* x, EndPair x_range) {
  return dispatch<Square>(result, as_sparse(x), x_range);
}

Affine operator/(Affine x, Affine y) {
  return guarded([&] { return quotient(x, y); });
}

}  // namespace pincer
