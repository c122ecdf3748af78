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

/// The head of a value is four rows in a run, so that one register addresses them all. The error is apart, as it may
/// become a coefficient.
constexpr std::uint8_t centre_row = 0, radius_row = max_lanes, below_row = 2 * max_lanes, above_row = 3 * max_lanes;
constexpr std::size_t head_rows = 4;

/// A value is centre + Σ coefficient·symbol ± error, and lies in [-below, above], wherever it is defined.
///
/// radius >= Σ|coefficient| + error. If it is not finite there is no form, and the centre, error and coefficients may
/// be anything; the interval is never NaN, and is unbounded only if |centre| + radius is not finite.
struct Rows {
  Row head = zero_row, error = zero_row;
};

/// A constant, which lies in mid ± radius.
struct Factor {
  double mid = 0, radius = 0;
  double lo = 0, hi = 0;  ///< The ends that the interval part uses; see Summand::Kind.
};

struct Summand {
  enum class Kind : std::uint8_t {
    constant,  ///< The factor alone; its lo is negated.
    exact,     ///< The value times a double, whose size is hi.
    inexact,   ///< The value times a constant whose size lies in [lo, hi].
    divided,   ///< The value over a constant whose size lies in [lo, hi].
  };
  Kind kind = Kind::constant;
  /// The ends of the value, as offsets from its head. They are exchanged if the factor is negative.
  std::uint8_t below = below_row, above = above_row;
  Rows rows;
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
    sum,       ///< Of `only_y` summands.
    product,
    shifted_product,  ///< (x + s)·(y + t), where s and t are the lo and hi of summand `index`.
    square,
    shifted_square,  ///< (x + s)², likewise.
    function,        ///< `op` with the exponent `index`, through linearise(); the regularity goes to other[0].
    min,             ///< As for max.
    max,             ///< other[1] is the head of x - y; the regularity goes to other[0].
    select,          ///< other[1] is the head of the condition. The regularities of it, x and y precede the list.
    residual,        ///< x - q·y, where q, about x/y, goes to other[0].
    quotient,        ///< x + other[0], which is the value with the head other[1] over y.
    retire,          ///< x with some coefficients moved into the error.
    measure,         ///< x with its radius added up afresh from its `only_x` coefficients, listed once each.
    least,           ///< other[0] = min(other[1], other[2]), for regularities.
  };
  Kind kind = Kind::constant;
  Op op{};
  Rows z{}, x{}, y{};
  std::array<Row, 3> other{};
  std::uint32_t index = 0, first_row = 0, first_retired = 0, only_x = 0, only_y = 0, shared = 0, retired = 0;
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
