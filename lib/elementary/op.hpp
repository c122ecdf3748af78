#pragma once

#include <cstdint>
#include <string_view>

#include "pincer/operations.hpp"

namespace pincer::detail {

// clang-format off
#define PINCER_ENUMERATOR(name, ...) name,  // NOLINT(bugprone-macro-parentheses)
/// Every operation, grouped by its number of operands.
enum class Op : std::uint8_t {
  constant, variable, parameter,
  // One operand. `pown` carries an integer exponent. `kink` is the generalised derivative of abs: -1 below zero, 1
  // above, and all of [-1, 1] at zero; it appears in derivatives only.
  neg, sqr, pown, recip, sqrt, PINCER_ELEMENTARY_FUNCTIONS(PINCER_ENUMERATOR)
  PINCER_PIECEWISE_FUNCTIONS(PINCER_ENUMERATOR) kink,
  // Special functions of one operand. Those of an order carry it as their exponent.
  PINCER_SPECIAL_FUNCTIONS(PINCER_ENUMERATOR) PINCER_FUNCTIONS_OF_ORDER(PINCER_ENUMERATOR)
  // Two operands. `pow` is defined where a > 0, and where a = 0 and b > 0.
  add, sub, mul, div, pow, atan2, hypot, min, max,
  // a < 0 ? b : c. The branch not taken need not be defined.
  select,
};
#undef PINCER_ENUMERATOR
// clang-format on

constexpr int operand_count(Op op) noexcept {
  if (op < Op::neg) return 0;
  if (op < Op::add) return 1;
  return op < Op::select ? 2 : 3;
}

constexpr bool is_special(Op op) noexcept { return op > Op::kink && op < Op::add; }
constexpr bool has_order(Op op) noexcept { return op >= Op::polygamma && op < Op::add; }

/// Whether enclose_points() takes this operation.
constexpr bool has_kernel(Op op) noexcept {
#define PINCER_TEST(name, values, ...) \
  if (op == Op::name) return std::string_view(#values) == "kernel";
  PINCER_UNARY_FUNCTIONS(PINCER_TEST)
#undef PINCER_TEST
  return op == Op::pow || op == Op::atan2 || op == Op::hypot;
}

/// Whether a function is smooth inside its domain, and monotone in x or in |x|.
constexpr bool has_range_at_ends(Op op) noexcept {
#define PINCER_TEST(name, values, range, ...) \
  if (op == Op::name) return std::string_view(#range) == "ends";
  PINCER_ELEMENTARY_FUNCTIONS(PINCER_TEST)
#undef PINCER_TEST
  return op == Op::sqrt;
}

}  // namespace pincer::detail
