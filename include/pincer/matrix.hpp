// Products and linear solves that return forms, or that are traced. Matrices are given row after row; eigen.hpp and
// eigen_linsolve.hpp take Eigen's. All throw Error for sizes that do not fit.
#pragma once

#include <span>
#include <vector>

#include "pincer/affine.hpp"
#include "pincer/function.hpp"
#include "pincer/taylor.hpp"

namespace pincer {

/// a·x, for a matrix with x.size() columns. On affine forms it is one product of matrices of doubles.
std::vector<Affine> multiply(std::span<const double> a, std::span<const Affine> x);
std::vector<Interval> multiply(std::span<const double> a, std::span<const Interval> x);
std::vector<Taylor> multiply(std::span<const double> a, std::span<const Taylor> x);
std::vector<Expression> multiply(std::span<const double> a, std::span<const Expression> x);

// The x for which a·x = b, with at most 300 unknowns. It keeps its correlation with the data. Where the matrix is not
// proved regular, each entry is the entire line.
std::vector<Affine> solve_linear(std::span<const Affine> a, std::span<const Affine> b);
std::vector<Interval> solve_linear(std::span<const Interval> a, std::span<const Interval> b);
std::vector<Taylor> solve_linear(std::span<const Taylor> a, std::span<const Taylor> b);
/// Records an elimination, whose result has a value wherever the matrix is regular.
std::vector<Expression> solve_linear(std::span<const Expression> a, std::span<const Expression> b);

}  // namespace pincer
