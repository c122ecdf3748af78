#include "algebra/symbols.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

Interval range_over(const Form& form, std::span<const Interval> symbols) {
  spend_flops(4 * form.variables.size());
  double lo = form.centre - form.error;
  double hi = form.centre + form.error;
  double size = std::abs(form.centre) + form.error;
  for (std::size_t k = 0; k < form.variables.size(); ++k) {
    const double coefficient = form.coefficients[k];
    const Interval symbol = symbols[form.variables[k]];
    lo += std::min(coefficient * symbol.lo(), coefficient * symbol.hi());
    hi += std::max(coefficient * symbol.lo(), coefficient * symbol.hi());
    size += std::abs(coefficient);
  }
  if (!(size < largest / 4)) return Interval::entire();
  const double allowance = rounding_allowance(form.variables.size(), size);
  return unchecked(lo - allowance, hi + allowance);
}

Interval within_room(Interval whole, double coefficient, double room) {
  // |coefficient|·distance <= room. All numbers that matter are at most 2, so the four roundings (one in `room`) come
  // to less than 2^-49.
  if (!(room < 2 * std::abs(coefficient))) return whole;
  const double distance = room / std::abs(coefficient) + 0x1p-49;
  return coefficient > 0 ? unchecked(whole.lo(), std::min(whole.hi(), whole.lo() + distance))
                         : unchecked(std::max(whole.lo(), whole.hi() - distance), whole.hi());
}

bool narrow_symbols(const Form& form, Interval target, std::span<Interval> symbols) {
  const Interval range = range_over(form, symbols);
  if (range.lo() > target.hi() || range.hi() < target.lo()) return false;
  const double room_above = target.hi() - range.lo();
  const double room_below = range.hi() - target.lo();
  for (std::size_t k = 0; k < form.variables.size(); ++k) {
    Interval& symbol = symbols[form.variables[k]];
    const double coefficient = form.coefficients[k];
    symbol = meet(within_room(symbol, coefficient, room_above), within_room(symbol, -coefficient, room_below));
    if (symbol.lo() > symbol.hi()) return false;
  }
  return true;
}

Interval symbol_on(Interval side, Interval part) {
  const double width = side.hi() - side.lo();
  if (!(width > 0 && width < infinity)) return unchecked(-1, 1);
  // The quotient is in [0, 1] and suffers three roundings, and the last step one.
  const auto symbol = [&](double x) { return 2 * ((x - side.lo()) / width) - 1; };
  return unchecked(std::max(-1.0, symbol(part.lo()) - 0x1p-49), std::min(1.0, symbol(part.hi()) + 0x1p-49));
}

double coefficient_of(const Form& form, std::size_t symbol) {
  const auto found = std::ranges::lower_bound(form.variables, symbol);
  return found != form.variables.end() && *found == symbol ? form.coefficients[found - form.variables.begin()] : 0;
}

void symbols_on(std::span<const Interval> frame, std::span<const Interval> part, std::vector<Interval>& symbols) {
  symbols.assign(frame.size(), unchecked(-1, 1));
  for (std::size_t j = 0; j < frame.size(); ++j) {
    if (part[j].lo() > frame[j].lo() || part[j].hi() < frame[j].hi()) symbols[j] = symbol_on(frame[j], part[j]);
  }
}

bool narrow_to_symbols(std::span<const Interval> frame, std::span<const Interval> symbols, std::span<Interval> part) {
  for (std::size_t j = 0; j < frame.size(); ++j) {
    if ((symbols[j].lo() > -1 || symbols[j].hi() < 1) && frame[j].hi() - frame[j].lo() < infinity)
      part[j] = meet(part[j], part_of(frame[j], symbols[j]));
    if (part[j].is_empty()) return false;
  }
  return true;
}

void FormSum::reset(std::size_t symbols, Interval constant) {
  for (const std::uint32_t symbol : used_) dense_[symbol] = is_used_[symbol] = 0;
  dense_.resize(symbols);
  is_used_.resize(symbols);
  used_.clear();
  count_ = longest_ = 0;
  centre_ = constant.lo();
  error_ = constant.hi() - constant.lo();
  size_ = std::abs(centre_) + error_;
}

void FormSum::add_term(std::uint32_t symbol, double coefficient) {
  if (std::exchange(is_used_[symbol], 1) == 0) used_.push_back(symbol);
  dense_[symbol] += coefficient;
}

void FormSum::add(Interval weight, const Form& form, std::optional<std::uint32_t> error_symbol) {
  const double factor = weight.lo(), spread = weight.hi() - weight.lo();
  if (factor == 0 && spread == 0) return;
  spend_flops(4 * form.variables.size());
  double most = std::abs(form.centre) + form.error;
  for (std::size_t k = 0; k < form.variables.size(); ++k) {
    add_term(form.variables[k], factor * form.coefficients[k]);
    most += std::abs(form.coefficients[k]);
  }
  if (error_symbol) add_term(*error_symbol, factor * form.error);
  // weight·value = factor·value + (weight - factor)·value, and |value| <= most.
  centre_ += factor * form.centre;
  error_ += (error_symbol ? 0 : std::abs(factor) * form.error) + spread * most;
  size_ += (std::abs(factor) + spread) * most;
  longest_ = std::max(longest_, form.variables.size());
  ++count_;
}

Form FormSum::result() {
  if (!(size_ < largest / 4)) return {Interval::entire(), Regularity::defined, 0, infinity, {}, {}};
  std::ranges::sort(used_);
  coefficients_.clear();
  for (const std::uint32_t symbol : used_) coefficients_.push_back(dense_[symbol]);
  // Lemma Dot, for the centre, the coefficients and the error together. Each `most` is itself a rounded sum.
  const double error = error_ + rounding_allowance(2 * count_ + longest_, size_);
  return {Interval::entire(), Regularity::defined, centre_, error, used_, coefficients_};
}

double variation(const Form& slope, Interval side) {
  if (side.lo() == side.hi() || slope.variables.empty()) return 0;
  if (slope.regularity < Regularity::defined) return infinity;
  const double spread = slope.range.hi() - slope.range.lo();
  return spread == 0 ? 0 : spread * (side.hi() - side.lo());
}

void point_at(std::span<const Interval> frame, std::span<const double> symbols, std::vector<double>& point) {
  point.resize(frame.size());
  for (std::size_t j = 0; j < frame.size(); ++j) {
    const double lo = frame[j].lo(), hi = frame[j].hi(), symbol = symbols[j];
    point[j] = symbol <= -1 ? lo : symbol >= 1 ? hi : (1 - symbol) / 2 * lo + (1 + symbol) / 2 * hi;
  }
}

}  // namespace pincer::detail
