// The linear relaxation of a system on a box, from the affine forms of its terms.
#pragma once

#include <span>
#include <vector>

#include "plan/batch.hpp"
#include "solve/polytope.hpp"
#include "solve/terms.hpp"

namespace pincer::detail::solving {

/// The columns of its polytope are the range symbols of the box, and the error symbol of each nonlinear term. The best
/// sum of rows for a bound is the best preconditioner for it. Scratch for one thread; the terms must outlive it.
class Relaxation {
 public:
  /// `program` is compiled from terms.terms.
  Relaxation(const Terms& terms, std::shared_ptr<const Program> program);

  /// Computes the forms on `count` boxes, stored box after box.
  void evaluate(std::span<const Interval> boxes, std::size_t count) { batch_.evaluate(boxes, count); }

  /// Contracts box number `index`, keeping the points at which each output lies in its target and each term in its
  /// range. False if none is left.
  bool contract(std::size_t index, std::span<Interval> box, std::span<const Interval> targets,
                std::span<const Interval> ranges);

 private:
  struct Term {
    Form form;
    double radius;  ///< Σ|coefficients| + error, but for rounding.
  };
  static constexpr std::size_t no_column = -1;

  void add_output(const Terms::Row& row, Interval target);

  const Terms* terms_;
  Batch batch_;
  Polytope polytope_;
  std::vector<std::size_t> columns_;  // Of each term's error symbol.
  std::vector<Term> linearised_;
  std::vector<double> row_;
  std::vector<Interval> alphas_;
};

}  // namespace pincer::detail::solving
