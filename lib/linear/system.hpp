// A linear system whose entries are affine in symbols that range over [-1, 1].
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linear/matrix.hpp"
#include "pincer/affine.hpp"

namespace pincer::detail::linear {

/// A place in the augmented matrix [A | b].
struct Place {
  std::uint32_t row, column;
};

struct Summand {
  Place place;
  double value;
};

struct SharedSymbol {
  Symbol kind;
  std::vector<Summand> coefficients;
};

/// [A | b] = centre + tails + Σ spread·α + Σ coefficients·symbol ± errors. A place may appear more than once in a list.
struct System {
  explicit System(std::size_t unknowns) : centre(unknowns, unknowns + 1) {}

  std::size_t size() const { return centre.rows(); }
  /// Whether only rounding makes it uncertain.
  bool is_thin() const { return spreads.empty() && symbols.empty(); }

  /// Sets an entry that takes every value in a bounded interval.
  void set(Place place, Interval range);
  /// Sets entries to forms of one context. False if one is unbounded, or not defined everywhere.
  bool set(std::span<const Place> places, std::span<const Affine> forms);

  /// The same matrix transposed, with a unit vector on the right.
  System adjoint(std::size_t unit) const;
  /// An enclosure of each entry of [A | b], row after row.
  Box entries() const;

  Matrix centre;
  std::vector<Summand> tails;    ///< What a constant has beyond the nearest double.
  std::vector<Summand> spreads;  ///< Each is positive, and has a range symbol of its own.
  std::vector<Summand> errors;   ///< Each is positive.
  std::vector<SharedSymbol> symbols;
};

}  // namespace pincer::detail::linear
