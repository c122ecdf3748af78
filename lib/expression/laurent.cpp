#include "expression/laurent.hpp"

#include <algorithm>
#include <cstdlib>

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_laurent_terms = 2000, most_coefficient_bits = 4096;
constexpr int most_atom_exponent = 4096;

bool is_moderate(const Laurent& x) {
  return x.size() <= most_laurent_terms && std::ranges::all_of(x, [](const auto& term) {
           return term.second.bits() <= most_coefficient_bits && std::ranges::all_of(term.first, [](auto power) {
                    return std::abs(power.second) <= most_atom_exponent;
                  });
         });
}

// For each atom, the least of its exponents in the terms.
PowerProduct common_powers(const Laurent& x) {
  PowerProduct common = x.begin()->first;
  for (const auto& [powers, factor] : x) {
    PowerProduct lower = times(powers, common, -1);
    std::erase_if(lower, [](auto power) { return power.second > 0; });
    common = times(common, lower);
  }
  return common;
}

RatioArithmetic::Result reduced(const Laurent& numerator, const Laurent& denominator) {
  if (denominator.empty()) return std::nullopt;
  LaurentRatio result;
  if (numerator.empty()) return result;
  const PowerProduct powers = common_powers(denominator);
  const Fraction& factor = denominator.rbegin()->second;
  result.denominator.clear();
  add_multiple(result.numerator, numerator, 1 / factor, times({}, powers, -1));
  add_multiple(result.denominator, denominator, 1 / factor, times({}, powers, -1));
  if (!result.is_polynomial() && numerator.size() == denominator.size()) {
    const PowerProduct last_powers = times(result.numerator.rbegin()->first, result.denominator.rbegin()->first, -1);
    const Fraction last_factor = result.numerator.rbegin()->second;
    Laurent multiple;
    add_multiple(multiple, result.denominator, last_factor, last_powers);
    if (multiple == result.numerator) result = LaurentRatio::of(last_factor, last_powers);
  }
  return is_moderate(result.numerator) && is_moderate(result.denominator) ? std::optional(result) : std::nullopt;
}

}  // namespace

bool PowerOrder::operator()(const PowerProduct& x, const PowerProduct& y) const {
  const auto [a, b] = std::ranges::mismatch(x, y);
  if (a == x.end() && b == y.end()) return false;
  if (b == y.end() || (a != x.end() && a->first < b->first)) return a->second < 0;
  if (a == x.end() || b->first < a->first) return b->second > 0;
  return a->second < b->second;
}

PowerProduct times(const PowerProduct& x, const PowerProduct& y, int exponent) {
  PowerProduct result;
  result.reserve(x.size() + y.size());
  auto a = x.begin();
  for (const auto& [atom, power] : y) {
    while (a != x.end() && a->first < atom) result.push_back(*a++);
    const int total = exponent * power + (a != x.end() && a->first == atom ? (a++)->second : 0);
    if (total != 0) result.emplace_back(atom, total);
  }
  result.insert(result.end(), a, x.end());
  return result;
}

void add_multiple(Laurent& sum, const Laurent& x, const Fraction& factor, const PowerProduct& powers) {
  spend(16 * x.size());
  for (const auto& [own, coefficient] : x) {
    const auto term = sum.try_emplace(times(own, powers)).first;
    term->second = term->second + factor * coefficient;
    if (term->second.sign() == 0) sum.erase(term);
  }
}

LaurentRatio LaurentRatio::of(const Fraction& factor, const PowerProduct& powers) {
  return factor.sign() == 0 ? LaurentRatio{} : LaurentRatio{{{powers, factor}}};
}

std::optional<Fraction> LaurentRatio::constant() const {
  if (is_zero()) return Fraction();
  return size() == 2 && numerator.begin()->first.empty() ? std::optional(numerator.begin()->second) : std::nullopt;
}

bool RatioArithmetic::add_product(Laurent& sum, const Laurent& x, const Laurent& y, int sign) {
  if (is_exhausted() || x.size() * y.size() > 8 * most_laurent_terms) return false;
  work_ += x.size() * y.size();
  for (const auto& [powers, factor] : y) add_multiple(sum, x, sign * factor, powers);
  return true;
}

RatioArithmetic::Result RatioArithmetic::sum(const LaurentRatio& x, const LaurentRatio& y, int sign) {
  Laurent numerator, denominator;
  const Laurent one{{{}, 1}};
  const bool is_common = x.denominator == y.denominator;
  const Laurent& to_x = is_common ? one : y.denominator;
  const bool fits = add_product(numerator, x.numerator, to_x) &&
                    add_product(numerator, y.numerator, is_common ? one : x.denominator, sign) &&
                    add_product(denominator, x.denominator, to_x);
  return fits ? reduced(numerator, denominator) : std::nullopt;
}

RatioArithmetic::Result RatioArithmetic::product(const LaurentRatio& x, const LaurentRatio& y) {
  Laurent numerator, denominator;
  const bool fits =
      add_product(numerator, x.numerator, y.numerator) && add_product(denominator, x.denominator, y.denominator);
  return fits ? reduced(numerator, denominator) : std::nullopt;
}

RatioArithmetic::Result RatioArithmetic::power(const LaurentRatio& x, int exponent) {
  if (exponent < -most_atom_exponent || exponent > most_atom_exponent) return std::nullopt;
  Result square = exponent < 0 ? reduced(x.denominator, x.numerator) : x;
  Result result = LaurentRatio::of(1);
  for (int rest = std::abs(exponent); rest > 0; rest /= 2) {
    if (!square || !result) return std::nullopt;
    if (rest % 2 == 1) result = product(*result, *square);
    if (rest > 1) square = product(*square, *square);
  }
  return result;
}

}  // namespace pincer::detail
