#include "linear/system.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "affine/apply.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail::linear {

void System::set(Place place, Interval range) {
  const double middle = range.mid();
  // The distances from the middle to the ends, rounded both ways.
  const Pair upper{middle, range.hi()}, lower{range.lo(), middle};
  const Pair most = add_up(upper, -lower), least = -add_up(lower, -upper);
  const double spread = std::min(least[0], least[1]);
  const double error = sub_up(std::max(most[0], most[1]), spread);
  centre(place.row, place.column) = middle;
  if (spread > 0) spreads.push_back({place, spread});
  if (error > 0) errors.push_back({place, error});
}

bool System::set(std::span<const Place> places, std::span<const Affine> forms) {
  std::map<std::pair<Symbol, std::uint64_t>, std::vector<Summand>> uses;
  for (std::size_t k = 0; k < forms.size(); ++k) {
    const double error = forms[k].private_error();
    if (regularity_of(forms[k]) < Regularity::defined || !std::isfinite(error)) return false;
    centre(places[k].row, places[k].column) = forms[k].centre();
    if (error > 0) errors.push_back({places[k], error});
    for (const Term& term : forms[k].terms()) uses[{term.symbol, term.index}].push_back({places[k], term.coefficient});
  }
  for (auto& [symbol, coefficients] : uses) {
    if (coefficients.size() > 1) {
      symbols.push_back({symbol.first, std::move(coefficients)});
    } else {
      const Summand only = coefficients.front();
      (symbol.first == Symbol::range ? spreads : errors).push_back({only.place, std::abs(only.value)});
    }
  }
  return true;
}

System System::adjoint(std::size_t unit) const {
  const std::size_t n = size();
  const auto transposed = [n](std::span<const Summand> summands) {
    std::vector<Summand> result;
    for (const auto& [place, value] : summands) {
      if (place.column < n) result.push_back({{place.column, place.row}, value});
    }
    return result;
  };
  System result(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) result.centre(i, j) = centre(j, i);
  }
  result.centre(unit, n) = 1;
  result.tails = transposed(tails);
  result.spreads = transposed(spreads);
  result.errors = transposed(errors);
  for (const SharedSymbol& symbol : symbols) result.symbols.push_back({symbol.kind, transposed(symbol.coefficients)});
  return result;
}

Box System::entries() const {
  Box result;
  for (std::size_t i = 0; i < size(); ++i) result.insert(result.end(), centre.row(i).begin(), centre.row(i).end());
  const auto at = [&](Place place) -> Interval& { return result[place.row * centre.columns() + place.column]; };
  const auto widen = [&](std::span<const Summand> summands) {
    for (const auto& [place, value] : summands) at(place) += unchecked(-std::abs(value), std::abs(value));
  };
  for (const auto& [place, value] : tails) at(place) += value;
  widen(spreads);
  widen(errors);
  for (const SharedSymbol& symbol : symbols) widen(symbol.coefficients);
  return result;
}

}  // namespace pincer::detail::linear
