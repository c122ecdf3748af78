// Newton's method in plain floating point. It finds candidates and proves nothing.
#pragma once

#include <span>
#include <vector>

#include "algebra/sparse_lu.hpp"
#include "evaluate/natural.hpp"
#include "model/system.hpp"

namespace pincer::detail {

/// Scratch for one thread. The system must outlive it.
class Iteration {
 public:
  explicit Iteration(const System& system) : system_(&system), approximator_(system.jacobian().graph()) {}

  /// False if a value is not finite. A derivative that is not finite is taken as zero.
  bool evaluate(std::span<const double> point);
  /// At the last point.
  std::span<const double> residuals() const { return residuals_; }
  /// At the last point, a row for each equation and a column for each coordinate.
  std::span<const double> jacobian();
  /// Factors a block of the last Jacobian. Null if it is singular.
  const DenseLu* factor(const Square& square);

  /// Damped steps, until they are lost in rounding or the Jacobian is singular. False if they leave `region`, which
  /// has a side for each unknown, or the domain.
  bool converge(std::span<double> point, const Square& square, std::span<const Interval> region, int steps);

 private:
  double slope(const Jacobian::Entry& entry) const;
  void gather(const Square& square);
  bool factor_sparsely(const Square& square);
  double misfit(const Square& square) const;

  const System* system_;
  Approximator approximator_;
  DenseLu lu_;
  SparseLu sparse_lu_;
  std::vector<MatrixEntry> entries_;
  std::vector<std::uint32_t> places_;
  std::vector<double> residuals_, jacobian_, block_, step_, start_;
};

}  // namespace pincer::detail
