// What the contractors of one thread share: the model, what is sought, and all that is known about each box.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "contract/polytope.hpp"
#include "model/jacobian.hpp"
#include "pincer/contractor.hpp"
#include "plan/batch.hpp"
#include "search/statistics.hpp"
#include "search/tolerance.hpp"

namespace pincer::detail {

/// A subproblem while it is being contracted, in one lane of the SIMD path. What a contractor notes here stays true as
/// the box shrinks.
struct Lane : Subproblem {
  /// Starts on another subproblem, and keeps the memory.
  void reset(std::span<const Interval> sides, double bound);
  bool is_open() const { return !is_discarded() && !is_closed; }
  bool has_forms() const { return !forms.empty(); }
  bool raise_lower(double bound) {
    lower = std::max(lower, bound);
    return !is_discarded();
  }

  /// Its bound meets the tolerance, so that it needs no more work.
  bool is_closed = false;
  /// Its bound has come from higher precision, and values in doubles cannot tell which of its points are good.
  bool hides_in_rounding = false;

  /// The forms of the outputs, and then those of their derivatives, on the box `frame`.
  std::vector<Form> forms;
  Box frame;
  /// For each output, whether it matters here: all but the constraints that hold on a neighbourhood of the frame.
  std::vector<bool> is_active;
  bool is_constrained = false;  ///< Some constraint is active.

  /// The relaxation from those forms, and the multipliers of the constraints at its optimum.
  Polytope polytope;
  bool has_polytope = false;
  std::vector<double> multipliers;

  /// For each variable, nothing, or two faces such that a minimiser in the box implies one on a face.
  std::vector<std::optional<std::array<Interval, 2>>> faces;
  /// Ranges of the terms of SparseRows, if propagation has found them.
  Box term_ranges;
};

using Lanes = std::span<Lane* const>;

/// What a search is looking for at the moment.
struct Goal {
  double cutoff = HUGE_VAL;     ///< Points at which the objective is above it are not wanted.
  double incumbent = HUGE_VAL;  ///< The objective is at most this at some feasible point.
  Tolerance tolerance{};
  std::span<const double> multipliers{};  ///< Of the constraints at the incumbent, if they are known.
  bool is_young = false;                  ///< The search has processed few boxes.

  /// Whether a box with this lower bound needs no more work.
  bool is_close(double bound) const;
};

/// Scratch for one thread. The model and the meter must outlive it.
class Workspace {
 public:
  Workspace(const Model& problem, Meter& statistics) : model(problem), meter(statistics) {}

  const Model& model;
  Meter& meter;
  Goal goal;

  /// So many lanes, which the caller is to reset.
  Lanes lanes(std::size_t count);

  /// Evaluates the forms on the boxes of these lanes. The other lanes lose theirs.
  void evaluate_forms(Lanes lanes);
  /// The same, unless they all have forms.
  void require_forms(Lanes lanes);
  /// Whether the forms come from a lean program, with no derivatives and few error symbols. That is so while the search
  /// is young, for a long objective in a few variables: most such searches end sooner than the full program is made.
  bool is_lean() const;
  /// For the outputs of the model alone, lean or not.
  const std::shared_ptr<const Program>& program() const;
  /// Once there are forms: where the derivatives stand among them. Null if the model has no objective, is too large, or
  /// is lean.
  const Jacobian* jacobian() const { return jacobian_; }

 private:
  std::vector<std::unique_ptr<Lane>> storage_;
  std::vector<Lane*> lanes_;
  const Jacobian* jacobian_ = nullptr;
  std::optional<Batch> batch_;
  bool has_lean_batch_ = false;
  Box boxes_;
};

}  // namespace pincer::detail
