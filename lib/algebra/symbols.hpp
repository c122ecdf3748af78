// Affine forms over a part of their box, which is given by the ranges left to the symbols: a subinterval of [-1, 1] for
// each variable.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "plan/batch.hpp"

namespace pincer::detail {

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

/// That of one symbol, or 0.
double coefficient_of(const Form& form, std::size_t symbol);

/// How far a function can be from linear along one side, given the form of its derivative by that variable.
double variation(const Form& slope, Interval side);

/// About the point of a box at which the symbols have these values. It is not finite on an unbounded side.
void point_at(std::span<const Interval> frame, std::span<const double> symbols, std::vector<double>& point);

/// Sets `symbols` to the ranges that the symbols of the box `frame` have on a part of it.
void symbols_on(std::span<const Interval> frame, std::span<const Interval> part, std::vector<Interval>& symbols);

/// Narrows a part of `frame` to where its symbols lie in these ranges. False if nothing is left.
bool narrow_to_symbols(std::span<const Interval> frame, std::span<const Interval> symbols, std::span<Interval> part);

/// Adds up multiples of forms on one box, with the rounding counted.
class FormSum {
 public:
  /// Starts at a constant. The symbols are numbered below `symbols`.
  void reset(std::size_t symbols, Interval constant = {});
  /// Adds the form times any one number in `weight`. If `error_symbol` is given, the error of the form is that symbol
  /// times form.error, so that it can cancel between sums.
  void add(Interval weight, const Form& form, std::optional<std::uint32_t> error_symbol = std::nullopt);
  /// Valid until the next reset(). Its range is the entire line.
  Form result();

 private:
  void add_term(std::uint32_t symbol, double coefficient);

  std::size_t count_ = 0, longest_ = 0;
  double centre_ = 0, error_ = 0, size_ = 0;
  std::vector<double> dense_, coefficients_;
  std::vector<std::uint8_t> is_used_;
  std::vector<std::uint32_t> used_;
};

}  // namespace pincer::detail
