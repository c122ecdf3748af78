// A part of eigen.hpp. It makes Eigen evaluate products of enclosures in the order in which they are written. Eigen's
// regroupings are exact for real numbers, but they can bring two doubles together, whose product is then rounded.
#pragma once

#include <Eigen/Core>
#include <type_traits>

#include "pincer/matrix.hpp"

namespace pincer::detail {

template <class Matrix>
concept MatrixOfEnclosures = NumberType<typename Eigen::internal::traits<std::remove_cvref_t<Matrix>>::Scalar>;

template <class Left, class Right>
concept ProductOfEnclosures = MatrixOfEnclosures<Left> || MatrixOfEnclosures<Right>;

/// The type of h*(A*x).
template <class Factor, class Scalar, class Plain, class Left, class Right>
using ScaledProduct =
    Eigen::CwiseBinaryOp<Eigen::internal::scalar_product_op<Factor, Scalar>,
                         const Eigen::CwiseNullaryOp<Eigen::internal::scalar_constant_op<Factor>, Plain>,
                         const Eigen::Product<Left, Right, Eigen::DefaultProduct>>;

/// A product with a triangular or self-adjoint view, which is written out in full first.
template <class Left, class Right>
struct ProductWithView : Eigen::internal::generic_product_impl_base<Left, Right, ProductWithView<Left, Right>> {
  template <class Matrix>
  static auto in_full(const Matrix& matrix) {
    if constexpr (requires { matrix.toDenseMatrix(); }) {
      return matrix.toDenseMatrix();
    } else {
      return matrix.eval();
    }
  }

  template <class Result, class Scalar>
  static void scaleAndAddTo(Result& result, const Left& left, const Right& right, const Scalar& factor) {
    result += factor * in_full(left).lazyProduct(in_full(right));
  }
};

template <class Matrix, class Scalar>
concept MatrixOf = std::is_same_v<typename Eigen::internal::traits<std::remove_cvref_t<Matrix>>::Scalar, Scalar>;

template <class Weights, class Forms>
concept WeightsAndForms = MatrixOf<Weights, double> && MatrixOf<Forms, Affine> &&
    (Eigen::internal::traits<std::remove_cvref_t<Weights>>::RowsAtCompileTime == Eigen::Dynamic ||
     Eigen::internal::traits<std::remove_cvref_t<Weights>>::RowsAtCompileTime > 4);

/// A large matrix of doubles times affine forms, on either side, by multiply().
template <class Left, class Right>
struct ProductWithWeights {
  template <class Weights, class Forms>
  static Eigen::MatrixX<Affine> image(const Weights& weights, const Forms& forms) {
    const Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> a = weights;
    const Eigen::MatrixX<Affine>& x = forms;
    Eigen::MatrixX<Affine> y(a.rows(), x.cols());
    for (Eigen::Index j = 0; j < x.cols() && a.size() > 0; ++j) {
      std::vector<Affine> column = multiply(std::span(a.data(), a.size()), std::span(&x(0, j), x.rows()));
      std::move(column.begin(), column.end(), &y(0, j));
    }
    return y;
  }

  static Eigen::MatrixX<Affine> value(const Left& left, const Right& right) {
    if constexpr (MatrixOf<Left, double>) {
      return image(left, right);
    } else {
      return image(right.transpose(), left.transpose()).transpose();
    }
  }

  // NOLINTBEGIN(readability-identifier-naming): the names are Eigen's.
  template <class Result>
  static void evalTo(Result& result, const Left& left, const Right& right) {
    // Eigen already points into the result's storage, which a move would replace.
    const Eigen::MatrixX<Affine> entries = value(left, right);
    result = entries;
  }
  template <class Result>
  static void addTo(Result& result, const Left& left, const Right& right) {
    result += value(left, right);
  }
  template <class Result>
  static void subTo(Result& result, const Left& left, const Right& right) {
    result -= value(left, right);
  }
  template <class Result, class Scalar>
  static void scaleAndAddTo(Result& result, const Left& left, const Right& right, const Scalar& factor) {
    result += factor * value(left, right);
  }
  // NOLINTEND(readability-identifier-naming)
};

}  // namespace pincer::detail

namespace Eigen::internal {

// Most products go entry by entry, as Eigen's blocked kernels gain nothing here, cannot mix scalars, and regroup
// factors.
template <class Left, class Right>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct product_type<Left, Right> {
  static constexpr bool has_weights =
      pincer::detail::WeightsAndForms<Left, Right> || pincer::detail::WeightsAndForms<Right, Left>;
  enum { value = has_weights ? GemmProduct : CoeffBasedProductMode, ret = value };
};

template <class Left, class Right>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct generic_product_impl<Left, Right, DenseShape, DenseShape, GemmProduct>
    : pincer::detail::ProductWithWeights<Left, Right> {
};

// Eigen would turn h*(A*x) into (h*A)*x, both within a larger expression and in an assignment.
template <class Left, class Right, class Factor, class Scalar, class Plain>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct evaluator<pincer::detail::ScaledProduct<Factor, Scalar, Plain, Left, Right>>
    : binary_evaluator<pincer::detail::ScaledProduct<Factor, Scalar, Plain, Left, Right>> {
  using XprType = pincer::detail::ScaledProduct<Factor, Scalar, Plain, Left, Right>;
  explicit evaluator(const XprType& expression) : binary_evaluator<XprType>(expression) {}
};

template <class Result, class Left, class Right, class Assign, class Scalar, class Factor, class Plain>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct Assignment<Result, pincer::detail::ScaledProduct<Factor, Scalar, Plain, Left, Right>, Assign, Dense2Dense> {
  template <class Source>
  static void run(Result& result, const Source& source, const Assign& assign) {
    call_dense_assignment_loop(result, source, assign);
  }
};

// The kernels for views take h out of h*A, and then mend a unit diagonal with h - 1, which they round.
template <class Left, class Right, int tag>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct generic_product_impl<Left, Right, TriangularShape, DenseShape, tag>
    : pincer::detail::ProductWithView<Left, Right> {
};
template <class Left, class Right, int tag>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct generic_product_impl<Left, Right, DenseShape, TriangularShape, tag>
    : pincer::detail::ProductWithView<Left, Right> {
};
template <class Left, class Right, int tag>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct generic_product_impl<Left, Right, SelfAdjointShape, DenseShape, tag>
    : pincer::detail::ProductWithView<Left, Right> {
};
template <class Left, class Right, int tag>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct generic_product_impl<Left, Right, DenseShape, SelfAdjointShape, tag>
    : pincer::detail::ProductWithView<Left, Right> {
};

}  // namespace Eigen::internal
