// Square linear systems whose data may be uncertain. Matrices are given row after row; eigen_linsolve.hpp takes
// Eigen's.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pincer/affine.hpp"
#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer {

/// Bounds on the solution set: the solutions for all values of the data.
struct LinearSolution {
  /// Status::proved means that the matrix is regular for all values of the data; otherwise Status::unproved.
  /// With more equations than unknowns it means that the rank is full, and Status::infeasible that there is no
  /// solution.
  Status status = Status::unproved;
  /// Holds the solution set. Every side is entire if nothing was proved.
  Box outer{};
  /// For each unknown, an interval between its least and its greatest value on the solution set, where one was proved.
  std::vector<std::optional<Interval>> inner{};
  /// With more equations than unknowns: they are not proved to have a common solution for all values of the data.
  bool may_be_empty = false;
};

// With uncertain data, small systems are subdivided until outer and inner meet within the tolerance, for a bounded
// amount of work. All throw Error for sizes that do not fit, data that is empty or not finite, and more than 4,000
// unknowns.

/// The constraints must be at least as many linear equations as there are variables, which must be unbounded. The
/// solution set is taken over all values of the parameters, on which the coefficients may depend in any way.
LinearSolution linsolve(const Problem& problem, const SearchOptions& options = {});
/// A few ulps wide, up to a condition number of about 1e14.
LinearSolution linsolve(std::span<const double> a, std::span<const double> b, const SearchOptions& options = {});
/// Each entry takes every value in its interval, independently.
LinearSolution linsolve(std::span<const Interval> a, std::span<const Interval> b, const SearchOptions& options = {});
/// The forms must be of one context. `inner` is what its variables span, whatever its parameters are.
LinearSolution linsolve(std::span<const Affine> a, std::span<const Affine> b, const SearchOptions& options = {});

/// Interval Gauss elimination alone: a box around the solution set, or nothing if no pivot excludes zero. For an
/// M-matrix and a right side of one sign it is the hull; in general it widens quickly with the size.
std::optional<Box> gauss_eliminate(std::span<const Interval> a, std::span<const Interval> b);

}  // namespace pincer
