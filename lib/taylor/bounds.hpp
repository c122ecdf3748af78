// The range of a Taylor form whose symbols lie in [-1, 1] (Lemma Polynomial).
#pragma once

#include <span>
#include <vector>

#include "taylor/form.hpp"

namespace pincer::detail {

/// In one pass over the terms. The first two powers of each symbol are bounded together, exactly.
Interval quick_bound(const TaylorForm& x, const Monomials& monomials);

/// Encloses the values where each symbol of the polynomial lies in its side of the box.
Interval value_on(const TaylorForm& x, const Monomials& monomials, std::span<const Interval> symbols);

struct PolynomialEnd {
  double bound;
  std::vector<double> symbols;  ///< Where the polynomial comes near it.
};

/// The lower or the upper end of the range. With tables, it fixes each symbol in which the polynomial is monotone, and
/// makes at most so many bisections of the others.
PolynomialEnd polynomial_end(const TaylorForm& x, const Monomials& monomials, bool is_upper, int bisections);

}  // namespace pincer::detail
