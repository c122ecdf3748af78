// Affine forms over a part of their box, which is given by the ranges left to the symbols: a subinterval of [-1, 1] for
// each variable.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include "plan/batch.hpp"

namespace pincer::detail::optimise {

/// Bounds the rounding error of a sum of `terms` products whose magnitudes add up to about `size` (Lemma Dot).
inline double rounding_allowance(std::size_t terms, double size) {
  return static_cast<double>(terms + 4) * 0x1p-52 * size + std::numeric_limits<double>::min();
}

/// About Σ |coefficient|.
inline double norm_of(const Form& form) {
  double norm = 0;
  for (const double coefficient : form.coefficients) norm += std::abs(coefficient);
  return norm;
}

/// Encloses centre + Σ coefficient·symbol ± error. It does not look at form.range.
Interval range_over(const Form& form, std::span<const Interval> symbols);

/// The same with another range for symbol j. The symbols are left as they were.
inline Interval range_over(const Form& form, std::span<Interval> symbols, std::size_t j, Interval symbol) {
  std::swap(symbols[j], symbol);
  const Interval range = range_over(form, symbols);
  symbols[j] = symbol;
  return range;
}

/// Narrows the symbols, keeping every point at which the form may lie in `target`. False if there is none.
bool narrow_symbols(const Form& form, Interval target, std::span<Interval> symbols);

/// Narrows a symbol to the points at which coefficient·symbol is at most `room` above its least value on `whole`.
Interval within_room(Interval whole, double coefficient, double room);

/// Encloses the values that the symbol of `side` takes on a part of it: the inverse of part_of().
Interval symbol_on(Interval side, Interval part);

}  // namespace pincer::detail::optimise
