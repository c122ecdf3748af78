// Interval and Affine as scalars of Eigen matrices, which also mix with matrices of doubles. Whatever Eigen does by
// arithmetic alone is an enclosure: sums, products, norms, and determinants and inverses up to 4×4. What compares
// scalars, such as pivoting, does not compile, as overlapping enclosures have no order.
#pragma once

#include <Eigen/Core>
#include <type_traits>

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

template <class Scalar>
constexpr bool is_enclosure = std::is_same_v<Scalar, Interval> || std::is_same_v<Scalar, Affine>;

template <class Matrix>
concept MatrixOfEnclosures = is_enclosure<typename Eigen::internal::traits<std::remove_cvref_t<Matrix>>::Scalar>;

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

// Products go entry by entry. Eigen's blocked kernels gain nothing here, cannot mix scalars, and regroup factors.
template <class Left, class Right>
requires pincer::detail::MatrixOfEnclosures<Left> || pincer::detail::MatrixOfEnclosures<Right>
struct internal::product_type<Left, Right> {
  enum { value = CoeffBasedProductMode, ret = value };
};

}  // namespace Eigen
