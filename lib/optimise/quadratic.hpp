// A bound whose error falls with the cube of the width, from the affine forms of the gradients (Lemma Quadratic). It
// ends the clustering of boxes about a minimiser on curved constraints, or about a curve of minimisers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "optimise/model.hpp"

namespace pincer::detail::optimise {

/// Scratch for one thread.
class QuadraticBound {
 public:
  /// A lower bound of the objective at the feasible points within the symbols, from the Lagrangian with any
  /// `multipliers`, one for each constraint; infinite if no point is left. It narrows the symbols to where the
  /// objective may be at most `cutoff`. `centres` holds each function at the middle of the surveyed box.
  double minimise(const Survey& survey, std::span<const Interval> centres, std::span<const double> multipliers,
                  std::span<Interval> symbols, double cutoff);

  /// After a finite bound: about where the model is least.
  std::span<const double> point() const { return point_; }

  /// Whether it can be had on this box, at a cost that is worth trying.
  static bool applies(const Survey& survey);

 private:
  bool expand(const Survey& survey, std::span<const Interval> centres, std::span<const double> multipliers);
  void augment(const Survey& survey);
  bool convexify(const Survey& survey, std::span<const Interval> symbols, double room);
  bool factor();
  void shift_diagonal(std::span<const Interval> symbols);
  void descend(std::span<const Interval> symbols);
  Form supporting_plane();
  bool narrow_to_ellipsoid(double room, std::span<Interval> symbols);
  void solve_transposed(std::span<double> x) const;

  // The model is constant + linear·α + α'·hessian·α/2, less rounding errors in terms whose magnitudes add up to size.
  std::size_t n_ = 0, terms_ = 0;
  double constant_ = 0, size_ = 0;
  std::vector<double> linear_, hessian_, weights_;
  /// R, upper triangular, with R'R about the Hessian plus the shifts.
  std::vector<double> factor_, shifts_;
  std::vector<double> point_, image_, plane_, normal_;
  std::vector<std::uint32_t> variables_;
};

}  // namespace pincer::detail::optimise
