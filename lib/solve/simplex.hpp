// A dense primal simplex method that pushes one variable at a time. Nothing rests on its results being right.
// Unlike the dual method of linear/simplex.hpp it can stop as soon as a bound proves not worth finding, which halves
// the time on large systems.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail::solving {

/// The variables are the columns z, each in [-1, 1], followed by the rows a_i·z, which are free until they are
/// confined. It starts at z = 0 and stays feasible.
class Simplex {
 public:
  /// `matrix` is stored row after row. Rows should be scaled to a sum of about one.
  void start(std::span<const double> matrix, std::size_t rows, std::size_t columns);

  double value(std::size_t variable) const { return values_[variable]; }
  /// The pivots and moves so far, weighted by their cost.
  std::size_t work() const { return work_; }

  /// Moves a variable towards `goal`. False if it stops short.
  bool push(std::size_t variable, double goal);
  /// After push() gave false: weights for the rows, whose sum shows why the variable goes no further.
  void explain(std::size_t variable, std::span<double> weights) const;

  /// Keeps a variable within a range that it meets now.
  void confine(std::size_t variable, Interval range);

 private:
  /// Basic variables have a row of the tableau, which gives them in terms of the others; those have a column.
  struct Place {
    bool is_basic;
    std::size_t index;
  };

  double room(std::size_t variable, double direction) const {
    return direction > 0 ? upper_[variable] - values_[variable] : values_[variable] - lower_[variable];
  }
  void move(std::size_t column, double direction, double most);
  void pivot(std::size_t row, std::size_t column);

  std::size_t columns_ = 0, work_ = 0;
  std::vector<double> tableau_, values_, lower_, upper_;
  std::vector<std::size_t> basic_, free_;
  std::vector<Place> places_;
};

}  // namespace pincer::detail::solving
