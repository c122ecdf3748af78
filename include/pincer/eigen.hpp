// Interval and Affine as scalars of Eigen matrices, which also mix with matrices of doubles. Whatever Eigen does by
// arithmetic alone is an enclosure: sums, products, norms, and determinants and inverses up to 4×4. What compares
// scalars, such as pivoting, does not compile, as overlapping enclosures have no order.
#pragma once

#include <Eigen/Core>

#include "pincer/affine.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

template <class Number, int cost>
struct EigenTraits : Eigen::GenericNumTraits<Number> {
  using Real = Number;
  using NonInteger = Number;
  using Nested = Number;
  using Literal = double;
  enum {
    IsComplex = 0,
    IsInteger = 0,
    IsSigned = 1,
    RequireInitialization = 1,
    ReadCost = 1,
    AddCost = cost,
    MulCost = 2 * cost,
  };
  static int digits10() { return Eigen::NumTraits<double>::digits10(); }
  static Number epsilon() { return Eigen::NumTraits<double>::epsilon(); }
  static Number dummy_precision() { return Eigen::NumTraits<double>::dummy_precision(); }
};

template <class Number>
struct EigenResult {
  using ReturnType = Number;
};

}  // namespace pincer::detail

namespace Eigen {

template <>
struct NumTraits<pincer::Interval> : pincer::detail::EigenTraits<pincer::Interval, 4> {};
template <>
struct NumTraits<pincer::Affine> : pincer::detail::EigenTraits<pincer::Affine, 20> {};

template <class Op>
struct ScalarBinaryOpTraits<pincer::Interval, double, Op> : pincer::detail::EigenResult<pincer::Interval> {};
template <class Op>
struct ScalarBinaryOpTraits<double, pincer::Interval, Op> : pincer::detail::EigenResult<pincer::Interval> {};
template <class Op>
struct ScalarBinaryOpTraits<pincer::Affine, double, Op> : pincer::detail::EigenResult<pincer::Affine> {};
template <class Op>
struct ScalarBinaryOpTraits<double, pincer::Affine, Op> : pincer::detail::EigenResult<pincer::Affine> {};
template <class Op>
struct ScalarBinaryOpTraits<pincer::Affine, pincer::Interval, Op> : pincer::detail::EigenResult<pincer::Affine> {};
template <class Op>
struct ScalarBinaryOpTraits<pincer::Interval, pincer::Affine, Op> : pincer::detail::EigenResult<pincer::Affine> {};

}  // namespace Eigen
