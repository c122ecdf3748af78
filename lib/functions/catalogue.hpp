// What is known about each operation of one or two operands. Every evaluator reads it from here. For an operation of
// one operand, `b` is ignored.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "elementary/op.hpp"
#include "pincer/enclosure.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

struct Operation {
  Op op;
  int exponent = 0;  ///< For Op::pown, and the order of a special function.
};

struct NamedFunction {
  std::string_view name;
  Op op;
};

/// The functions that a formula may call, by their names in the library.
std::span<const NamedFunction> named_functions();

/// It leaves room for the exponents of derivatives.
constexpr double max_integer_exponent = 1e9;
/// The operation x^y if y is an integer. Throws Error if that is too large.
std::optional<Operation> integer_power(double y);

/// The natural interval extension.
Interval enclose(Operation f, Interval a, Interval b = {});

/// What holds of f on a × b. Regularity::nowhere exactly when enclose() is empty.
Regularity regularity(Operation f, Interval a, Interval b = {});

/// A floating-point value with no guarantee, for heuristics; NaN outside the domain.
double approximate(Operation f, double a, double b = 0);

/// The partial derivatives by a and by b, given value = f(a, b). Where f is at least Regularity::lipschitz they hold
/// its generalised gradient (through Op::kink); a step function's is zero. Where f is less regular they are valid at
/// the points where it is differentiable, and may be empty or unbounded.
std::array<Interval, 2> derivatives(Operation f, Interval a, Interval b, Interval value);
std::array<double, 2> derivatives(Operation f, double a, double b, double value);

/// Narrows a and b, keeping every point at which f is defined and lies in `value`. Either may become empty.
void narrow_operands(Operation f, Interval value, Interval& a, Interval& b);

}  // namespace pincer::detail
