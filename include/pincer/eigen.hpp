// The number types as scalars of Eigen matrices, which also mix with matrices of doubles. Whatever Eigen does by
// arithmetic alone is an enclosure: sums, products, norms, triangular solves, LLT and LU. What compares scalars, as
// LDLT and QR do, throws Error unless the answer is certain. A subexpression that holds only doubles, such as 0.1*A in
// 0.1*A*x, is the caller's own floating-point arithmetic.
#pragma once

#include <Eigen/Core>
#include <type_traits>

#include "pincer/affine.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

/// What may meet a Number without being converted first. Eigen would round a wide number to a double.
template <class T, class Number>
concept MixesWith = std::is_same_v<T, double> || WideNumber<T> ||
    (std::is_same_v<T, Interval> && !std::is_same_v<Number, Interval>);

}  // namespace pincer::detail

namespace Eigen {

/// highest(), lowest(), epsilon() and the like come from std::numeric_limits.
template <pincer::detail::NumberType Number>
struct NumTraits<Number> : GenericNumTraits<Number> {
  using Literal = double;
  enum { AddCost = std::is_same_v<Number, pincer::Interval> ? 4 : 20, MulCost = 2 * AddCost };
  static Number dummy_precision() { return NumTraits<double>::dummy_precision(); }
};

template <pincer::detail::NumberType Number, pincer::detail::MixesWith<Number> T, class Op>
struct ScalarBinaryOpTraits<Number, T, Op> {
  using ReturnType = Number;
};
template <pincer::detail::NumberType Number, pincer::detail::MixesWith<Number> T, class Op>
struct ScalarBinaryOpTraits<T, Number, Op> {
  using ReturnType = Number;
};

// A square is never negative, which x*x does not know.
template <pincer::detail::NumberType Number>
struct internal::abs2_impl<Number> {
  static Number run(const Number& x) { return sqr(x); }
};

// Eigen 5 would answer exactly 1 where exp(x) overflows.
template <pincer::detail::NumberType Number>
struct internal::scalar_logistic_op<Number> {
  Number operator()(const Number& x) const { return 1 / (1 + exp(-x)); }
};

#if EIGEN_VERSION_AT_LEAST(3, 4, 90)
// Eigen would convert the exponent to a Number, and such a power has no value for a negative base. The variant that it
// keeps for complex bases passes the exponent on as it is.
template <pincer::detail::NumberType Number, class Exponent>
struct internal::scalar_unary_pow_op<Number, Exponent, false, false, false, false>
    : scalar_unary_pow_op<Number, Exponent, false, false, true, false> {
  using scalar_unary_pow_op<Number, Exponent, false, false, true, false>::scalar_unary_pow_op;
};
#endif

}  // namespace Eigen

// These need the traits above.
#include "pincer/eigen_products.hpp"
#include "pincer/eigen_solvers.hpp"
