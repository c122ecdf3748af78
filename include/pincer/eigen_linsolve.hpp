// linsolve(), solve_linear() and gauss_eliminate() on Eigen matrices. Entries are copied here, so no Eigen object
// enters the library, and Eigen may be compiled with any flags.
#pragma once

#include <Eigen/Core>
#include <type_traits>
#include <vector>

#include "pincer/eigen.hpp"
#include "pincer/linsolve.hpp"

namespace pincer {
namespace detail {

/// The matrix row after row, and the right side.
template <class Number>
struct FlatSystem {
  template <class A, class B>
  FlatSystem(const Eigen::MatrixBase<A>& matrix, const Eigen::MatrixBase<B>& right) : a(flat(matrix)), b(flat(right)) {
    if (matrix.rows() != matrix.cols() || right.rows() != matrix.rows() || right.cols() != 1) {
      throw Error("a linear system needs a square matrix, and one column of the same height");
    }
  }

  template <class Derived>
  static std::vector<Number> flat(const Eigen::MatrixBase<Derived>& matrix) {
    using Scalar = typename Derived::Scalar;
    static_assert(std::is_same_v<Scalar, double> || std::is_same_v<Scalar, Number>,
                  "the entries must be doubles, or of one number type");
    const auto& entries = matrix.eval();
    std::vector<Number> result;
    result.reserve(entries.size());
    for (Eigen::Index i = 0; i < entries.rows(); ++i) {
      for (Eigen::Index j = 0; j < entries.cols(); ++j) result.push_back(entries(i, j));
    }
    return result;
  }

  std::vector<Number> a, b;
};

}  // namespace detail

template <class A, class B>
LinearSolution linsolve(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b,
                        const SearchOptions& options = {}) {
  const detail::FlatSystem<std::common_type_t<typename A::Scalar, typename B::Scalar>> system(a, b);
  return linsolve(system.a, system.b, options);
}

template <class A, class B, class Number = std::common_type_t<typename A::Scalar, typename B::Scalar>>
Eigen::VectorX<Number> solve_linear(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b) {
  const detail::FlatSystem<Number> system(a, b);
  const std::vector<Number> x = solve_linear(system.a, system.b);
  return Eigen::Map<const Eigen::VectorX<Number>>(x.data(), b.rows());
}

template <class A, class B>
std::optional<Box> gauss_eliminate(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b) {
  const detail::FlatSystem<Interval> system(a, b);
  return gauss_eliminate(system.a, system.b);
}

}  // namespace pincer
