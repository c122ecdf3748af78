#pragma once

#include <cstdint>

namespace pincer::detail {

/// Every operation, grouped by its number of operands.
// clang-format off
enum class Op : std::uint8_t {
  constant, variable, parameter,
  // One operand. `pown` carries an integer exponent. `kink` is the generalised derivative of abs: -1 below zero, 1
  // above, and all of [-1, 1] at zero; it appears in derivatives only.
  neg, sqr, pown, recip, sqrt, cbrt, exp, expm1, exp2, log, log1p, log2, log10, sin, cos, tan, asin, acos, atan,
  sinh, cosh, tanh, asinh, acosh, atanh, erf, erfc, abs, sign, floor, ceil, kink,
  // Two operands. `pow` is defined where a > 0, and where a = 0 and b > 0.
  add, sub, mul, div, pow, atan2, hypot, min, max,
  // a < 0 ? b : c. The branch not taken need not be defined.
  select,
};
// clang-format on

constexpr int operand_count(Op op) noexcept {
  if (op < Op::neg) return 0;
  if (op < Op::add) return 1;
  return op < Op::select ? 2 : 3;
}

}  // namespace pincer::detail
