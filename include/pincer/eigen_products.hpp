// A part of eigen.hpp. It makes Eigen evaluate products of enclosures in the order in which they are written. Eigen's
// regroupings are exact for real numbers, but they can bring two doubles together, whose product is then rounded.
#pragma once

#include <Eigen/Core>
#include <type_traits>

#include "pincer/interval.hpp"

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

/// A triangular solve, for which the matrix is evaluated first.
template <class Matrix, class Right, int side, int mode>
struct SolveWithEvaluated {
  static void run(const Matrix& matrix, Right& right) {
    using Plain = typename Matrix::PlainObject;
    Eigen::internal::triangular_solver_selector<Plain, Right, side, mode>::run(matrix, right);
  }
};

template <class Matrix, class Right>
concept ScaledSystem = MatrixOfEnclosures<Right> &&(Eigen::internal::blas_traits<Matrix>::HasScalarFactor != 0);

}  // namespace pincer::detail

namespace Eigen::internal {

// Products go entry by entry. Eigen's blocked kernels gain nothing here, cannot mix scalars, and regroup factors.
template <class Left, class Right>
requires pincer::detail::ProductOfEnclosures<Left, Right>
struct product_type<Left, Right> {
  enum { value = CoeffBasedProductMode, ret = value };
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

// The triangular solver takes the factor out of h*A, A*h and -A, and does not put it back.
template <class Matrix, class Right, int side, int mode>
requires pincer::detail::ScaledSystem<Matrix, Right>
struct triangular_solver_selector<Matrix, Right, side, mode, NoUnrolling, 1>
    : pincer::detail::SolveWithEvaluated<Matrix, Right, side, mode> {
};
template <class Matrix, class Right, int side, int mode>
requires pincer::detail::ScaledSystem<Matrix, Right>
struct triangular_solver_selector<Matrix, Right, side, mode, NoUnrolling, Dynamic>
    : pincer::detail::SolveWithEvaluated<Matrix, Right, side, mode> {
};

}  // namespace Eigen::internal
