// All that affine forms prove about the cells of a chunk: lower bounds, and narrower boxes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "optimise/branching.hpp"
#include "optimise/minimiser.hpp"
#include "optimise/quadratic.hpp"
#include "optimise/relaxation.hpp"
#include "optimise/stationarity.hpp"

namespace pincer::detail::optimise {

/// Scratch for one thread.
class Bounder {
 public:
  explicit Bounder(const Minimiser& minimiser);

  /// Evaluates the forms on the boxes of the cells, one in each lane.
  void survey(std::span<Cell* const> cells);

  /// Raises the priority of the cell in a lane, and narrows its box. False if it can be dropped.
  bool reduce(std::size_t lane, Cell& cell);

  // These speak of the last cell that reduce() kept.
  Survey last_survey() const { return {model_, box_, forms_, is_active_}; }
  bool is_constrained() const;
  const Brancher& brancher() const { return brancher_; }
  bool faces_suffice(std::size_t j) const { return stationarity_.faces_suffice()[j]; }
  /// About where the objective is least, as symbols.
  std::span<const double> lowest() const { return lowest_; }
  /// A lower bound where variable j lies in `part`.
  double bound_on(std::size_t j, Interval part);

  /// In any lane.
  Form objective(std::size_t lane) const { return forms_batch_.form(lane, 0); }
  /// A lower bound on a part of the box of a lane, for which rounding is no limit.
  double bound_precisely(std::size_t lane, const Box& part) const;

 private:
  bool read_forms(std::size_t lane);
  bool relax(Cell& cell);
  bool bound_quadratically(std::size_t lane, Cell& cell);
  void read_centres(std::size_t lane);
  bool narrow_to_symbols(Box& box);

  const Minimiser& minimiser_;
  const Model& model_;
  const Task& task_;
  Batch forms_batch_, centres_batch_;
  Stationarity stationarity_;
  Brancher brancher_;
  Relaxation relaxation_;
  QuadraticBound quadratic_;

  std::size_t lanes_ = 0;
  std::vector<Interval> boxes_, centre_boxes_;  // The second is empty until it is needed.
  std::span<const Interval> box_;
  std::vector<Form> forms_;
  std::vector<bool> is_active_;
  std::vector<Interval> symbols_, centres_;
  std::vector<double> lowest_, multipliers_;
};

}  // namespace pincer::detail::optimise
