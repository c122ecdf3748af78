// Exact polynomials in numbered atoms, whose exponents may be negative, and ratios of them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "expression/fraction.hpp"

namespace pincer::detail {

/// Atoms in ascending order, each with an exponent that is not zero.
using PowerProduct = std::vector<std::pair<std::uint32_t, int>>;

/// Lexicographic in the exponents, so that multiplying by a third product keeps the order of two.
struct PowerOrder {
  bool operator()(const PowerProduct& x, const PowerProduct& y) const;
};

/// No coefficient is zero.
using Laurent = std::map<PowerProduct, Fraction, PowerOrder>;

/// x times y^exponent.
PowerProduct times(const PowerProduct& x, const PowerProduct& y, int exponent = 1);
/// Adds factor·powers·x to the sum.
void add_multiple(Laurent& sum, const Laurent& x, const Fraction& factor, const PowerProduct& powers = {});

/// No atom divides the denominator, whose last coefficient is 1. Common factors may remain, unless one side is the
/// other times a single term.
struct LaurentRatio {
  Laurent numerator{}, denominator{{{}, 1}};

  static LaurentRatio of(const Fraction& factor, const PowerProduct& powers = {});
  bool is_zero() const { return numerator.empty(); }
  bool is_polynomial() const { return denominator.size() == 1; }
  std::size_t size() const { return numerator.size() + denominator.size(); }
  std::optional<Fraction> constant() const;

  bool operator==(const LaurentRatio& other) const = default;
  auto operator<=>(const LaurentRatio& other) const = default;
};

/// Each operation gives nothing if its result would be large, or once a bounded amount of work is done in all.
class RatioArithmetic {
 public:
  using Result = std::optional<LaurentRatio>;

  /// x + sign·y.
  Result sum(const LaurentRatio& x, const LaurentRatio& y, int sign = 1);
  Result product(const LaurentRatio& x, const LaurentRatio& y);
  /// Nothing for a negative power of zero.
  Result power(const LaurentRatio& x, int exponent);
  bool is_exhausted() const { return work_ > work_limit; }

 private:
  static constexpr std::size_t work_limit = 200'000;  // Products of two terms.

  bool add_product(Laurent& sum, const Laurent& x, const Laurent& y, int sign = 1);

  std::size_t work_ = 0;
};

}  // namespace pincer::detail
