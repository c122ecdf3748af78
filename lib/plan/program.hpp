// A graph as steps on rows of a frame. A row holds one number for each of eight boxes. Which symbols each value carries
// is settled here, so that replay() merges nothing and allocates nothing.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "elementary/points.hpp"
#include "functions/catalogue.hpp"

namespace pincer::detail {
namespace tape {

/// An offset into a frame, in doubles.
using Row = std::uint32_t;
constexpr Row zero_row = 0;
constexpr Row smooth_row = max_lanes;  ///< Holds Regularity::smooth.
constexpr Row first_free_row = 2 * max_lanes;

/// A value is centre + Σ coefficient·symbol ± error, and lies in [-below, above], wherever it is defined.
///
/// radius >= Σ|coefficient| + error. If it is not finite there is no form, and the centre, error and coefficients may
/// be anything; the interval is never NaN, and is unbounded only if |centre| + radius is not finite.
struct Rows {
  Row centre = zero_row, error = zero_row, radius = zero_row, below = zero_row, above = zero_row;
};

/// A constant with what upward arithmetic needs of it.
struct Factor {
  double mid = 0, negated_mid = 0, size = 0, negated_size = 0, radius = 0;
  double lo = 0, hi = 0;  ///< The ends that the interval part uses; see Summand::Kind.
};

struct Summand {
  enum class Kind : std::uint8_t {
    constant,  ///< The factor alone; its lo is negated.
    exact,     ///< The value times a double.
    inexact,   ///< The value times a constant whose size lies in [lo, hi].
    divided,   ///< The value over a constant whose size lies in [lo, hi].
  };
  Kind kind = Kind::constant;
  Rows rows;  ///< With `below` and `above` exchanged if the factor is negative.
  Factor factor;
};

/// The operands of a step are x and y. Its coefficient rows are listed in Program::rows from `first_row` on:
///
///     `only_x` times (x's, z's), `only_y` times (y's, z's), `shared` times (x's, y's, z's), `retired` times (z's)
///
/// where the retired ones go into the error. A sum lists instead, with summands counted from `index`:
///
///     `only_x` times (summand, its row, z's), `shared` times (z's, n, n times (summand, its row)), `retired` times
///     (z's)
struct Step {
  enum class Kind : std::uint8_t {
    variable,  ///< Number `index`; its coefficient goes to other[0].
    constant,  ///< Summand `index`.
    shift,     ///< x plus summand `index`.
    multiple,  ///< A sum of one exact summand.
    sum,       ///< Of `only_y` summands.
    product,
    shifted_product,  ///< (x + shifts[0])·(y + shifts[1]).
    square,
    function,  ///< Through linearise(); the regularity goes to other[0].
    min,       ///< As for max.
    max,       ///< x - y lies in [-other[1], other[2]]; the regularity goes to other[0].
    select,    ///< The condition lies in [-other[1], other[2]]; other[3..5] are the regularities of it, x and y.
    residual,  ///< x - q·y, where q, about x/y, goes to other[0].
    quotient,  ///< x + other[0], which is [-other[1], other[2]] / y.
    retire,    ///< x with some coefficients moved into the error.
    measure,   ///< x with its radius added up afresh from its `only_x` coefficients, listed once each.
    least,     ///< other[0] = min(other[1], other[2]), for regularities.
  };
  Kind kind = Kind::constant;
  Operation operation{};
  Rows z{}, x{}, y{};
  std::array<Row, 6> other{};
  std::uint32_t index = 0, first_row = 0, only_x = 0, only_y = 0, shared = 0, retired = 0;
  std::array<double, 2> shifts{}, negated_shifts{};
  double rounding = 0;   ///< Bounds the relative rounding error of the step's longest sum (Lemma Steps).
  double inflation = 1;  ///< 1 + rounding.
};

/// An output. The error in `rows` includes the terms of its error symbols, and `private_error` does not.
struct Result {
  Rows rows;
  Row regularity = smooth_row, private_error = zero_row;
  std::vector<std::uint32_t> variables, error_symbols;  ///< Ascending.
  std::vector<Row> coefficients, error_coefficients;
};

}  // namespace tape

struct Program {
  std::size_t arity = 0;
  std::size_t error_symbols = 0;  ///< Those that the results keep.
  std::size_t frame_size = tape::first_free_row;
  std::vector<tape::Step> steps;
  std::vector<tape::Summand> summands;
  std::vector<tape::Row> rows;
  std::vector<tape::Result> results;
  std::vector<std::uint32_t> outputs;  ///< Their results; equal outputs share one.
};

}  // namespace pincer::detail
