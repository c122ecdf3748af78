#include "linear/dyads.hpp"

#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {
namespace {

constexpr std::size_t most_rank = 6, most_places_of_symbol = 1000;

}  // namespace

Dyads::Dyads(const System& system) : rest(system.size(), system.size() + 1) {
  for (const SharedSymbol& symbol : system.symbols) add(symbol.kind, symbol.coefficients);
  for (const Summand& spread : system.spreads) add(Symbol::range, {&spread, 1});
  for (const auto& [place, value] : system.tails) widen(place.row, place.column, std::abs(value));
  // The bound on Â⁻¹ is crude, and suits only errors of the size of rounding.
  for (const Summand& error : system.errors) {
    const auto [i, j] = error.place;
    if (j < system.size() && error.value > 0x1p-30 * std::abs(system.centre(i, j))) {
      add(Symbol::error, {&error, 1});
    } else {
      widen(i, j, error.value);
    }
  }
}

void Dyads::widen(std::size_t i, std::size_t j, double amount) { rest(i, j) = add_up(rest(i, j), amount); }

// Takes dyads off by elimination with complete pivoting, and bounds what they leave.
void Dyads::add(Symbol kind, std::span<const Summand> coefficients) {
  spend(coefficients.size());
  std::map<std::pair<std::uint32_t, std::uint32_t>, Interval> left;
  for (const auto& [place, value] : coefficients) left[{place.row, place.column}] += value;
  const auto size = [](const auto& entry) { return entry.second.mignitude(); };
  const double negligible = 0x1p-40 * size(*std::ranges::max_element(left, {}, size));
  for (std::size_t rank = 0; rank < most_rank && left.size() <= most_places_of_symbol; ++rank) {
    const auto [at, pivot] = *std::ranges::max_element(left, {}, size);
    if (pivot.mignitude() <= negligible || all.size() == most_dyads) break;
    Dyad dyad{{}, {}, kinds.size()};
    for (const auto& [place, value] : left) {
      if (value.mignitude() <= negligible) continue;
      if (place.second == at.second) dyad.u[place.first] = std::clamp(value.mid() / pivot.mid(), -1.0, 1.0);
      if (place.first == at.first) dyad.v[place.second] = value.mid();
    }
    for (const auto& [i, a] : dyad.u) {
      for (const auto& [j, b] : dyad.v) left[{i, j}] -= Interval(a) * b;
    }
    all.push_back(std::move(dyad));
  }
  for (const auto& [place, value] : left) widen(place.first, place.second, value.magnitude());
  kinds.push_back(kind);
}

}  // namespace pincer::detail::linear
