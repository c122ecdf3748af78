// Bounds -below <= u·v <= above, where u and v are two forms less their centres. `radii` are Ru and Rv, with the
// private errors. Each result may be short by six roundings.
#pragma once

#include "affine/form.hpp"

namespace pincer::detail {

/// (below, above)/2 by Lemma Quadratic Part: above = P²/(4·Ru·Rv), where P = Σ|Rv·u_i + Ru·v_i|, and `below` likewise
/// from the differences. The product of the radii must lie within 2^±800.
template <class Path>
Pair standard_half_extremes(Path path, const SparseForm& x, const SparseForm& y, Pair radii) noexcept {
  Block differences = Block::zero(), sums = Block::zero();
  const auto shared = [&](const Block& u, const Block& v) {
    differences = differences + (u - v).sizes();
    sums = sums + (u + v).sizes();
  };
  const auto alone = [&](const Block& u) {
    differences = differences + u.sizes();
    sums = sums + u.sizes();
  };
  if constexpr (Path::is_short) {
    shared(radii[1] * x.range_terms.single(), radii[0] * y.range_terms.single());
  } else {
    for_each_weighted(path, radii[1], x.range_terms, radii[0], y.range_terms, shared, alone);
  }
  for_each_weighted(path, radii[1], x.error_terms, radii[0], y.error_terms, shared, alone);
  // The products above lose at most 2u·Ru·Rv in all, to first order.
  const double crude = radii[0] * radii[1];
  const double rest = path.mul_add(x.error, radii[1], path.mul_add(y.error, radii[0], 3 * unit_roundoff * crude));
  const Pair d = path.folded(differences), s = path.folded(sums);
  const Pair p = (Pair{d[0], s[0]} + Pair{d[1], s[1]}) + rest;
  const double slack = 2 * summation_error(blocks_of(path, x) + blocks_of(path, y));
  return p * (p * (0.125 * (1 + slack) / crude));
}

/// (below, above)/(Ru·Rv) for the exact extremes over the joint range of u and v; or ones, if a radius is beyond
/// 2^±400.
Pair optimal_shares(const SparseForm& x, const SparseForm& y, Pair radii);

}  // namespace pincer::detail
