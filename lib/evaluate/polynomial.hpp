// Sparse polynomials with interval coefficients in the offsets x - c, truncated at an order.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail {

/// A product of powers of at most two offsets. The powers of one offset sort together, lowest first.
struct Monomial {
  std::uint32_t side = 0, earlier_side = 0;
  std::uint16_t earlier_power = 0, power = 0;

  int degree() const { return power + earlier_power; }
  auto operator<=>(const Monomial&) const = default;  // NOLINT(modernize-use-nullptr): it misreads the generated code.
};

/// It encloses a quantity if at each point some choice of the coefficients gives the quantity's value.
struct Polynomial {
  struct Summand {
    Monomial key;
    Interval coefficient;

    void operator+=(const Summand& other) { coefficient += other.coefficient; }
  };

  Interval constant;  ///< The remainder is in here.
  std::vector<Summand> summands{};
};

/// p·x + q·y. It costs only the size of the shorter, if the factor of the longer is 1.
Polynomial linear_combination(Interval p, Polynomial x, Interval q, Polynomial y);

/// x·y, given an enclosure of the quantity that y encloses. Pass the same object twice for a square.
Polynomial truncated_product(const Polynomial& x, const Polynomial& y, Interval y_range,
                             std::span<const Interval> offsets, int order);

/// Encloses the values on a box of offsets. The first two powers of each offset are bounded together, exactly.
Interval bound_polynomial(const Polynomial& x, std::span<const Interval> offsets);

}  // namespace pincer::detail
