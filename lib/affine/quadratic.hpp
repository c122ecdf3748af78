// Bounds on u·v, where u and v are two forms less their centres (Lemma Product).
#pragma once

#include "affine/form.hpp"

namespace pincer::detail {

/// -below <= u·v / (Ru·Rv) <= above, for the radii Ru and Rv with the private errors. Each number may be short by
/// three roundings.
struct Quadratic {
  double below = 1, above = 1;
};

/// Whether a radius and its reciprocal are far from underflow.
inline bool can_normalise(double radius) noexcept { return radius > 0x1p-900 && radius < 0x1p900; }

/// With u and v scaled to radius 1, Σ|u_i + v_i| is 2 less twice the sum of min(|u_i|, |v_i|) over the terms of
/// opposite signs, and Σ|u_i - v_i| likewise for equal signs. So only shared symbols need a visit.
[[gnu::always_inline]] inline Quadratic standard_quadratic(const Form& x, const Form& y, Pair radii) noexcept {
  const Pair inverse = 1 / radii;
  Pair overlap{};
  Pair agreement{};  // The overlap, counted negative where the signs differ.
  const auto add = [&](Pair u, Pair v) {
    const Pair a = magnitudes(u) * inverse[0];
    const Pair b = magnitudes(v) * inverse[1];
    const Pair least = a < b ? a : b;
    overlap += least;
    agreement += Pair(PairBits(least) | ((PairBits(u) ^ PairBits(v)) & INT64_MIN));
  };
  const auto visit = [&](const Block& u, const Block& v) {
    add(u.low, v.low);
    add(u.high, v.high);
  };
  for_each_shared(x.range_terms, y.range_terms, visit);
  for_each_shared(x.error_terms, y.error_terms, visit);
  const Pair halves = Pair{lane_sum(overlap + agreement), lane_sum(overlap - agreement)} * 0.5;
  const Pair roots = (1 + 2 * summation_error(x.blocks())) - halves;
  return {roots[0] * roots[0], roots[1] * roots[1]};
}

/// The exact extremes over the joint range of u and v, but for rounding.
Quadratic optimal_quadratic(const Form& x, const Form& y, Pair radii);

}  // namespace pincer::detail
