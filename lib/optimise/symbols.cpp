#include "optimise/symbols.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {

Interval range_over(const Form& form, std::span<const Interval> symbols) {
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

}  // namespace pincer::detail::optimise
