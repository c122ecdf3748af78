// First-order expansions about the centre of a region: the mean-value, chain and slope methods.
#pragma once

#include <cstdint>
#include <vector>

#include "evaluate/region.hpp"
#include "pincer/estimate.hpp"

namespace pincer::detail {

/// Wherever it is defined, the quantity lies in whole.range and in centre + Σ coefficient·(x - c). An operation that
/// may jump or leave its domain loses its gradient, and becomes an unknown constant (Lemma Expansion).
struct Expansion {
  struct Coefficient {
    std::uint32_t key = 0;  ///< The side.
    bool may_jump = false;  ///< The side also acts through such an operation, so `value` is no derivative.
    Interval value;

    void operator+=(const Coefficient& other) {
      may_jump = may_jump || other.may_jump;
      value += other.value;
    }
  };

  Decorated whole;
  Interval centre;
  std::vector<Coefficient> coefficients{};
  Interval spread{};  ///< Holds the interval sum of coefficient·offset. Not kept up by Method::mean_value.
};

class Expander {
 public:
  /// For Method::mean_value, mean_value_chain or slope.
  Expander(Region region, Method method) : frame_(std::move(region)), method_(method) {}

  static Expansion constant(Interval value);
  Expansion side(std::size_t index) const;
  Expansion apply(Operation f, Expansion&& a, Expansion&& b) const;
  Expansion select(Expansion condition, Expansion then, Expansion otherwise) const;

  Estimate estimate(const Expansion& x) const;
  /// One entry for each side.
  Box gradient(const Expansion& x) const;

 private:
  std::array<Interval, 2> factors(Operation f, const Expansion& a, const Expansion& b, Interval range,
                                  Interval centre) const;
  Interval spread(const Expansion& x) const;
  void add(Expansion& sum, Expansion& addend, bool are_spreads_current) const;

  CentredRegion frame_;
  Method method_;
};

}  // namespace pincer::detail
