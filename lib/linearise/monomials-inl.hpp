// Chebyshev lines of small integer powers, with no call of a kernel.
#if defined(PINCER_LINEARISE_MONOMIALS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_MONOMIALS_INL
#undef PINCER_LINEARISE_MONOMIALS_INL
#else
#define PINCER_LINEARISE_MONOMIALS_INL
#endif

#include <array>
#include <bit>

#include "linearise/strip-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

/// base^n for n >= 1, with the error of n - 1 roundings.
HWY_INLINE V rounded_power(V base, unsigned n) {
  V y = base;
  for (unsigned bit = std::bit_floor(n) / 2; bit != 0; bit /= 2) y = (n & bit) != 0 ? y * y * base : y * y;
  return y;
}

/// The same for base >= 0, as an enclosure unless it overflows or underflows. By Lemma Power it is exact
/// where the products are, and never crosses 1.
HWY_INLINE Range multiplied(V base, unsigned n) {
  V y = base;
  V residuals = all(0);
  const auto multiply = [&](V factor) HWY_ATTR {
    const V product = y * factor;
    residuals = hn::Or(residuals, excess(y, factor, product));
    y = product;
  };
  for (unsigned bit = std::bit_floor(n) / 2; bit != 0; bit /= 2) {
    multiply(y);
    if ((n & bit) != 0) multiply(base);
  }
  const V relative = hn::IfThenZeroElse(is(residuals, 0), all((n + 0.01) * 0x1p-53));
  const Range power{hn::NegMulAdd(relative, y, y), hn::MulAdd(relative, y, y)};
  return pick(base <= 1, Range{power.lo, hn::Min(power.hi, all(1))}, Range{hn::Max(power.lo, all(1)), power.hi});
}

constexpr int most_monomial_degree = 24;

/// For odd n, the tangent to t^n at -ratio passes through (1, 1), and has this slope.
struct Bitangent {
  double ratio, slope;
};

constexpr auto bitangents = [] {
  std::array<Bitangent, most_monomial_degree> table{};
  for (int n = 3; n < most_monomial_degree; n += 2) {
    double lo = 0.5;
    double hi = 1;
    for (int step = 0; step < 54; ++step) {
      const double t = step == 0 ? lo : (lo + hi) / 2;
      double power = 1;
      for (int k = 1; k < n; ++k) power *= t;
      const bool is_below = n * power * (1 + t) <= 1 + power * t;
      (is_below ? lo : hi) = t;
      if (is_below) table[n] = {t, n * power};
    }
  }
  return table;
}();

/// t^n for n from 3 to most_monomial_degree.
struct MonomialChord {
  int n;

  HWY_INLINE Lines operator()(Range x) const {
    // Reflected, the interval is [near, far] with |near| <= far.
    const Mask is_reflected = x.lo + x.hi < 0;
    const Range t = pick(is_reflected, negated(x), x);
    const V near = t.lo;
    const V far = t.hi;
    Ends y{multiplied(hn::Abs(near), n), multiplied(far, n)};
    const Mask is_fit = (is(near, 0) | (y.first.lo > 0x1p-900)) & within(y.second, 0x1p-900, 0x1p900);
    const bool is_odd = n % 2 != 0;
    if (is_odd) y.first = pick(near < 0, negated(y.first), y.first);

    const V guess = is_odd ? hn::Max(guess_touch(t), bitangents[n].ratio * far) : guess_touch(t);
    const V power = rounded_power(guess, n - 2);
    // On a narrow interval the chord's slope is noise. Across the inflection, Lemma Inflection may ask for another.
    const V lowest = is_odd ? -bitangents[n].ratio * far : -far;
    V p = pick(far - near < 0x1p-20 * far, n * guess * power, at_least(chord_slope(t, y), all(0)));
    if (is_odd && any(near < lowest)) p = pick(near < lowest, bitangents[n].slope * rounded_power(far, n - 1), p);

    // Lemma Newton: t^n - p·t >= -conjugate for t >= 0, whatever the guess.
    const V conjugate = p * hn::MulAdd(all((n - 2.0) / n), guess, 1.0 / (n * n) * p / power);
    Range rest{-conjugate, rest_at_ends(t, y, p).hi};
    Range range{y.first.lo, y.second.hi};
    if (is_odd) {
      // The mirror image of the minimum is a maximum, which the interval may reach.
      rest.hi = pick(near < 0.999 * lowest, hn::Max(rest.hi, conjugate), rest.hi);
      rest.lo = hn::Min(rest.lo, rest_at(near, y.first, p).lo);
      rest = pick(is_reflected, negated(rest), rest);
      range = pick(is_reflected, negated(range), range);
    } else {
      range.lo = hn::IfThenElseZero(near > 0, range.lo);
      p = pick(is_reflected, -p, p);
    }
    return only_where(is_fit, line(p, x, rest, range, 0x1p-51 * conjugate));
  }

 private:
  // Where the chord is parallel to the curve: on c ± r that is c + (n - 2)·r²/(6c) + O(r⁴), and the rest is a fit.
  HWY_INLINE V guess_touch(Range t) const {
    const V start = hn::Max(t.lo, all(0));
    const V c = 0.5 * (t.hi + start);
    const V r = 0.5 * (t.hi - start);
    return c + 1.0 / n * (t.lo - start) + (n - 2) / 6.0 * r * r / (c + 0.18 * (n - 2.6) * r);
  }
};

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
