// A part of eigen.hpp: triangular solves, LLT and the pivots of LU, none of which compares enclosures.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <limits>

#include "pincer/eigen_products.hpp"

namespace pincer::detail {

/// Substitution. Eigen's own skips entries that are zero, and takes the factor out of h*A without putting it back.
template <class Matrix, class Right, int side, int mode>
struct Substitution {
  static void run(const Matrix& matrix, Right& right) {
    const auto& entries = matrix.eval();
    if constexpr (side == Eigen::OnTheLeft) {
      substitute(entries, right, (mode & Eigen::Lower) != 0);
    } else {
      auto transposed = right.transpose();
      substitute(entries.transpose(), transposed, (mode & Eigen::Lower) == 0);
    }
  }

  template <class A, class X>
  static void substitute(const A& a, X& x, bool is_lower) {
    const auto at = [n = a.rows(), is_lower](Eigen::Index k) { return is_lower ? k : n - 1 - k; };
    for (Eigen::Index column = 0; column < x.cols(); ++column) {
      for (Eigen::Index i = 0; i < a.rows(); ++i) {
        auto& entry = x.coeffRef(at(i), column);
        for (Eigen::Index j = 0; j < i; ++j) entry -= a.coeff(at(i), at(j)) * x.coeff(at(j), column);
        if constexpr ((mode & Eigen::UnitDiag) == 0) entry /= a.coeff(at(i), at(i));
      }
    }
  }
};

}  // namespace pincer::detail

namespace Eigen {

template <class Matrix, class Right, int side, int mode>
requires pincer::detail::MatrixOfEnclosures<Right>
struct internal::triangular_solver_selector<Matrix, Right, side, mode, NoUnrolling, 1>
    : pincer::detail::Substitution<Matrix, Right, side, mode> {
};
template <class Matrix, class Right, int side, int mode>
requires pincer::detail::MatrixOfEnclosures<Right>
struct internal::triangular_solver_selector<Matrix, Right, side, mode, NoUnrolling, Dynamic>
    : pincer::detail::Substitution<Matrix, Right, side, mode> {
};

/// LU takes the pivot that is farthest from zero. It skips a column whose scores are zero, so only zero has that score.
template <pincer::detail::NumberType Number>
struct internal::scalar_score_coeff_op<Number> {
  using result_type = double;
  double operator()(const Number& x) const {
    const auto [range, is_defined, is_traced] = pincer::detail::known(x);
    if (is_defined && range == pincer::Interval(0)) return 0;
    constexpr double least = std::numeric_limits<double>::min();
    return range.is_empty() ? least : is_traced && range.contains(0) ? 1 : std::max(range.mignitude(), least);
  }
};
template <pincer::detail::NumberType Number>
struct internal::functor_traits<internal::scalar_score_coeff_op<Number>> {
  enum { Cost = NumTraits<Number>::AddCost, PacketAccess = false };
};

/// Cholesky's factors, which have a value where the matrix is positive definite.
template <class Matrix, int triangle>
requires pincer::detail::MatrixOfEnclosures<Matrix>
class LLT<Matrix, triangle> {
 public:
  using MatrixType = Matrix;
  using Scalar = typename Matrix::Scalar;

  LLT() = default;
  template <class Input>
  explicit LLT(const EigenBase<Input>& a) {
    compute(a);
  }

  template <class Input>
  LLT& compute(const EigenBase<Input>& a) {
    lower_ = a.derived();
    if constexpr (triangle == Upper) lower_.transposeInPlace();
    is_definite_ = true;
    for (Index j = 0; j < lower_.cols(); ++j) {
      for (Index k = 0; k < j; ++k) {
        lower_(j, j) -= sqr(lower_(j, k));
        for (Index i = j + 1; i < lower_.rows(); ++i) lower_(i, j) -= lower_(i, k) * lower_(j, k);
      }
      const auto [range, is_defined, is_traced] = pincer::detail::known(lower_(j, j));
      is_definite_ = is_definite_ && (is_traced ? range.hi() > 0 : is_defined && range.lo() > 0);
      lower_(j, j) = sqrt(lower_(j, j));
      for (Index i = j + 1; i < lower_.rows(); ++i) lower_(i, j) /= lower_(j, j);
    }
    return *this;
  }

  /// Success if every pivot is proved positive; in a trace, if each may be.
  ComputationInfo info() const { return is_definite_ ? Success : NumericalIssue; }
  // NOLINTBEGIN(readability-identifier-naming): the names are Eigen's.
  auto matrixL() const { return lower_.template triangularView<Lower>(); }
  auto matrixU() const { return lower_.transpose().template triangularView<Upper>(); }
  Matrix reconstructedMatrix() const { return Matrix(matrixL()) * Matrix(matrixU()); }
  template <class Right>
  void solveInPlace(const MatrixBase<Right>& b) const {
    matrixL().solveInPlace(b);
    matrixU().solveInPlace(b);
  }
  // NOLINTEND(readability-identifier-naming)

  template <class Right>
  auto solve(const MatrixBase<Right>& b) const {
    auto x = b.template cast<Scalar>().eval();
    solveInPlace(x);
    return x;
  }

 private:
  Matrix lower_;
  bool is_definite_ = false;
};

}  // namespace Eigen
