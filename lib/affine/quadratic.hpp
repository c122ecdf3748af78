// Bounds -below <= u·v <= above, where u and v are two forms less their centres. `radii` are Ru and Rv, with the
// private errors, and lie between 2^-400 and 2^400. Each result may be short by six roundings.
#pragma once

#include "affine/form.hpp"

namespace pincer::detail {

/// (below, above)/2 by Lemma Quadratic Part: below = (Ru·Rv - S)²/(Ru·Rv), where S sums min(Rv·|u_i|, Ru·|v_i|) over
/// the terms of equal signs; and `above` likewise for opposite signs. So only shared symbols need a visit.
[[gnu::always_inline]] inline Pair standard_half_extremes(const SparseForm& x, const SparseForm& y,
                                                          Pair radii) noexcept {
  const double crude = radii[0] * radii[1];
  Pair equal{};
  Pair opposite{};
  const auto add = [&](Pair u, Pair v) {
    // With the sign of u moved to v, one of these minima is the term's share, and the other is not above zero.
    const Pair a = magnitudes(u) * radii[1];
    const Pair b = Pair(PairBits(v) ^ (PairBits(u) & INT64_MIN)) * radii[0];
    equal += greater(lesser(a, b), Pair{});
    opposite += greater(lesser(a, -b), Pair{});
  };
  const std::uint64_t shared = x.signature & y.signature;
  const auto visit = [&](const Block& u, const Block& v) {
    if ((shared & 0x3333333333333333) != 0) add(u.low, v.low);
    if ((shared & 0xcccccccccccccccc) != 0) add(u.high, v.high);
  };
  for_each_shared(x.range_terms, y.range_terms, visit);
  for_each_shared(x.error_terms, y.error_terms, visit);
  const Pair shares = Pair{equal[0], opposite[0]} + Pair{equal[1], opposite[1]};
  const Pair roots = crude * (1 + 2 * summation_error(x.blocks())) - shares;
  return roots * (roots * (0.5 / crude));
}

/// (below, above)/(Ru·Rv) for the exact extremes over the joint range of u and v.
Pair optimal_shares(const SparseForm& x, const SparseForm& y, Pair radii);

}  // namespace pincer::detail
