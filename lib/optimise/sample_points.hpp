// A few points in each box of a chunk, evaluated together, from which the search for witnesses starts.
#pragma once

#include <span>
#include <vector>

#include "contract/workspace.hpp"
#include "optimise/primal_heuristic.hpp"
#include "plan/batch.hpp"

namespace pincer::detail {

/// Scratch for one thread. Boxes are numbered in the order in which they are added.
class SamplePoints {
 public:
  enum Kind : std::size_t {
    centre,
    guess,     ///< That of the contractors, or else the centre.
    simplest,  ///< Of the fewest bits.
    kinds,
  };

  /// The workspace, whose program evaluates them, must outlive it.
  explicit SamplePoints(const Workspace& workspace) : workspace_(workspace), model_(workspace.model) {}

  void clear();
  /// The guess may be empty, or lie outside the box.
  void add(std::span<const Interval> box, std::span<const double> guessed);
  /// Evaluates them all, and sends the heuristic to those that promise most.
  void explore(PrimalHeuristic& heuristic, Tolerance tolerance);

  std::span<const double> point(std::size_t box, Kind kind) const { return point(kinds * box + kind); }
  /// After explore(): the objective there.
  Interval value(std::size_t box, Kind kind) const { return batch_->form(kinds * box + kind, 0).range; }

 private:
  std::span<const double> point(std::size_t index) const;
  std::optional<std::size_t> best_sample(Regularity needed) const;
  void follow(std::size_t index, PrimalHeuristic& heuristic, Tolerance tolerance) const;

  const Workspace& workspace_;
  const Model& model_;
  std::unique_ptr<Batch> batch_;
  std::vector<double> points_, widths_;
  std::vector<Interval> boxes_;
};

}  // namespace pincer::detail
