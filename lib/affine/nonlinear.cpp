#include "affine/nonlinear.hpp"

#include "affine/combination.hpp"
#include "linearise/linearise.hpp"

namespace pincer::detail {
namespace {

Slope slope_for(const SparseForm& x) {
  return x.arena->options().linearisation == Linearisation::chebyshev ? Slope::chebyshev : Slope::min_range;
}

Affine on_intervals(Operation f, const Affine& x, const Affine& y) {
  const Regularity inherited = least_regularity(x, y);
  if (inherited == Regularity::nowhere) return Interval::empty();
  return interval_only(enclose(f, x.outer(), y.outer()), std::min(inherited, regularity(f, x.outer(), y.outer())));
}

/// slope·x + offset ± error, for an x with a form.
struct Along {
  static EndPair compute(auto path, Handle* result, SparseForm& x, EndPair range, double slope, double offset,
                         double error) {
    const double product = slope * x.centre;
    const double centre = product + offset;
    error = path.mul_add(unit_roundoff, std::abs(product) + std::abs(centre), error);
    return finish<Finish{.resets = true}>(path, result, rescale(path, x, slope, centre, error), as_interval(range));
  }

  static EndPair quick(auto otherwise, Handle* result, SparseForm* x, auto... rest) {
    return is_short(x) ? compute(ShortPath{}, result, *x, rest...) : otherwise();
  }

  static EndPair general(auto path, Handle* result, SparseForm* x, auto... rest) {
    make_ready(*x);
    return compute(path, result, *x, rest...);
  }
};

[[gnu::always_inline]] inline Affine along(Affine& x, double slope, double offset, double error, Interval range,
                                           Regularity level) {
  return assembled(level, [&](Handle* result) {
    return in_standard_environment<Along>(result, &take_form(x), IntervalAccess::ends(range), slope, offset, error);
  });
}

/// The same for slope·x + weight·constant + the line's offset.
Affine along(Affine& x, double slope, Interval constant, double weight, const Line& line, Regularity level) {
  const Ball offset(constant * weight + line.offset);
  return along(x, slope, offset.centre, line.error + offset.radius, unchecked(line.lo, line.hi), level);
}

}  // namespace

Affine apply_linearised(Operation f, Affine&& x) {
  if (form_of(x) == nullptr) return on_intervals(f, x, x);
  const Line line = linearise(f, slope_for(*form_of(x)), x.outer());
  if (line.regularity == Regularity::nowhere) return Interval::empty();
  const Regularity level = std::min(line.regularity, AffineAccess::regularity(x));
  return along(x, line.slope_a, line.offset, line.error, unchecked(line.lo, line.hi), level);
}

Affine apply_linearised(Operation f, Affine x, Affine y) {
  SparseForm* const p = form_of(x);
  SparseForm* const q = form_of(y);
  if ((p == nullptr && q == nullptr) || least_regularity(x, y) == Regularity::nowhere) return on_intervals(f, x, y);
  if (p != nullptr && q != nullptr) prepare(*p, *q);
  const Line plane = linearise(f, slope_for(p != nullptr ? *p : *q), x.outer(), y.outer());
  if (plane.regularity == Regularity::nowhere) return Interval::empty();
  const Regularity level = std::min(plane.regularity, least_regularity(x, y));
  if (q == nullptr) return along(x, plane.slope_a, y.outer(), plane.slope_b, plane, level);
  if (p == nullptr) return along(y, plane.slope_b, x.outer(), plane.slope_a, plane, level);
  const double first = plane.slope_a * p->centre;
  const double second = plane.slope_b * q->centre;
  const double linear = first + second;
  const double centre = linear + plane.offset;
  const double rounded = (std::abs(first) + std::abs(second)) + (std::abs(linear) + std::abs(centre));
  make_ready(take_form(x), take_form(y));
  const PortablePath path;
  SparseForm& z =
      combine_linearly(path, *p, plane.slope_a, *q, plane.slope_b, centre, plane.error + unit_roundoff * rounded, 0);
  return assembled(level, [&](Handle* result) {
    return finish<Finish{.resets = true, .cuts = true}>(path, result, z, unchecked(plane.lo, plane.hi));
  });
}

}  // namespace pincer::detail
