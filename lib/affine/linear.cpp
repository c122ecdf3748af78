// Sums, differences and multiples, which add no error but that of rounding.
#include <type_traits>

#include "affine/combination.hpp"
#include "interval/products.hpp"

namespace pincer {

using namespace detail;

namespace {

Pair signed_ends(Plus /*sign*/, Interval x) { return outward(x); }
Pair signed_ends(Minus /*sign*/, Interval x) { return Pair{x.hi(), -x.lo()}; }
double operator*(Plus /*sign*/, double x) { return x; }
double operator*(Minus /*sign*/, double x) { return -x; }

/// Makes x's form ±x + offset, and adds `error` to it.
template <class Sign>
[[gnu::always_inline]] inline void translate(Sign sign, Affine& x, double offset, double error) {
  prepare(*form_of(x));
  const SparseForm& old = *form_of(x);
  const double centre = sign * old.centre + offset;
  SparseForm& z = writable(x);
  z.centre = centre;
  z.error = padded((old.error + error) + unit_roundoff * std::abs(centre));
  if (std::is_same_v<Sign, Plus> && &z == &old) return;
  z.radius = old.radius;
  scale(z.range_terms, sign, old.range_terms);
  scale(z.error_terms, sign, old.error_terms);
}

/// ±x ± y where either may have no form.
template <class SignX, class SignY>
[[gnu::noinline]] Affine sum_with_constant(SignX a, Affine& x, SignY b, Affine& y) {
  if (form_of(x) == nullptr && form_of(y) != nullptr) return sum_with_constant(b, y, a, x);
  const Interval range = from_outward(signed_ends(a, x.outer())) + from_outward(signed_ends(b, y.outer()));
  if (form_of(x) == nullptr || range.is_empty()) return interval_only(range, least_regularity(x, y));
  const Ball constant(y.outer());
  translate(a, x, b * constant.centre, constant.radius);
  return finish(x, range, least_regularity(x, y));
}

/// ±x + y.
template <class Sign>
[[gnu::always_inline]] inline Affine shifted(Sign sign, Affine& x, double y) {
  if (form_of(x) == nullptr || !std::isfinite(y)) [[unlikely]] {
    Affine constant = y;
    return sum_with_constant(sign, x, Plus{}, constant);
  }
  const Interval range = from_outward(add_up(signed_ends(sign, x.outer()), Pair{-y, y}));
  translate(sign, x, y, -0.0);
  return finish_with_range(x, range, AffineAccess::regularity(x));
}

/// Whether adding y's terms to x's in place beats a merge.
bool dwarfs(const SparseForm& x, const SparseForm& y) { return x.blocks() > 2 * y.blocks() + 4 && x.owners == 1; }

/// Adds ±y's terms to z's. Returns at least the magnitude of the coefficients that this changed.
template <class Sign>
[[gnu::noinline]] double accumulate(SparseForm& z, Sign sign, const SparseForm& y) {
  Change change;
  z.signature |= y.signature;
  detail::accumulate(z.range_terms, sign, y.range_terms, change);
  detail::accumulate(z.error_terms, sign, y.error_terms, change);
  // Lemma Accumulation.
  const double slack = summation_error(y.blocks());
  const double after = lane_sum(change.after) * (1 + slack);
  z.radius = (z.radius - lane_sum(change.before)) + after + slack * (z.radius + after);
  return after;
}

/// Makes x's terms ±x ± y, and returns their radius.
template <class SignX, class SignY>
[[gnu::always_inline]] inline double merge_with_radius(SignX a, Affine& x, SignY b, Affine& y) {
  const Pair magnitude = merge(a, x, b, y);
  form_of(x)->set_radius(magnitude);
  return form_of(x)->radius;
}

/// x ± y.
template <class Sign>
[[gnu::always_inline]] inline Affine sum(Affine& x, Sign sign, Affine& y) {
  if (form_of(x) == nullptr || form_of(y) == nullptr) [[unlikely]] {
    return sum_with_constant(Plus{}, x, sign, y);
  }
  SparseForm& p = *form_of(x);
  SparseForm& q = *form_of(y);
  prepare(p, q);
  const double centre = p.centre + sign * q.centre;
  const double error = p.error + q.error + unit_roundoff * std::abs(centre);
  const bool is_correlated = may_correlate(p, q);
  double rounded = 0;
  if (dwarfs(p, q)) {
    rounded = accumulate(p, sign, q);
    drop_form(y);
  } else if (has_better_storage(q, p)) {
    swap_forms(x, y);
    rounded = merge_with_radius(sign, x, Plus{}, y);
  } else {
    rounded = merge_with_radius(Plus{}, x, sign, y);
  }
  // Lemma Combination: a sum cannot underflow.
  SparseForm& z = *form_of(x);
  z.centre = centre;
  z.error = padded(error + unit_roundoff * rounded);
  const Interval range = from_outward(add_up(outward(x.outer()), signed_ends(sign, y.outer())));
  return is_correlated ? finish(x, range, least_regularity(x, y)) : finish_with_range(x, range, least_regularity(x, y));
}

Affine multiple(Affine& x, double y) {
  const Interval range = times(x.outer(), y);
  SparseForm* form = form_of(x);
  if (form == nullptr) return interval_only(range, AffineAccess::regularity(x));
  prepare(*form);
  const double centre = form->centre * y;
  rescale(x, y, centre, unit_roundoff * std::abs(centre));
  return finish_with_range(x, range, AffineAccess::regularity(x));
}

constexpr auto add = [](Affine* x, Affine* y) { return sum(*x, Plus{}, *y); };
constexpr auto subtract = [](Affine* x, Affine* y) { return sum(*x, Minus{}, *y); };
constexpr auto shift = [](Affine* x, double y) { return shifted(Plus{}, *x, y); };
constexpr auto reflect = [](Affine* x, double y) { return shifted(Minus{}, *x, y); };
constexpr auto stretch = [](Affine* x, double y) { return multiple(*x, y); };

}  // namespace

Affine operator+(Affine x, Affine y) { return dispatch<add>(&x, &y); }
Affine operator-(Affine x, Affine y) { return dispatch<subtract>(&x, &y); }
Affine operator-(Affine x) { return dispatch<reflect>(&x, 0.0); }
Affine operator+(Affine x, double y) { return dispatch<shift>(&x, y); }
Affine operator+(double x, Affine y) { return dispatch<shift>(&y, x); }
Affine operator-(Affine x, double y) { return dispatch<shift>(&x, -y); }
Affine operator-(double x, Affine y) { return dispatch<reflect>(&y, x); }
Affine operator*(Affine x, double y) { return dispatch<stretch>(&x, y); }
Affine operator*(double x, Affine y) { return dispatch<stretch>(&y, x); }

}  // namespace pincer
