// Proofs that the straight segment between two feasible points is a path for Lemma Path.
#pragma once

#include <optional>
#include <vector>

#include "evaluate/natural.hpp"
#include "model/model.hpp"
#include "model/seams.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// All its proofs together take a bounded effort. The model and the budget must outlive it.
class Segments {
 public:
  Segments(const Model& model, const Budget& budget);

  /// Each box holds a feasible point. Whether the constraints hold, and the objective is continuous, between them.
  bool joins(const Box& from, const Box& to) { return reaches_middle(from, to) && reaches_middle(to, from); }
  bool can_go_on() const;

 private:
  bool reaches_middle(const Box& from, const Box& to);
  bool holds_on(const Box& from, const Box& to, Interval t);
  bool is_continuous_across_seams();
  void evaluate(const Box& from, const Box& to, Interval t);
  void evaluate_operation(NodeId id);

  const Model& model_;
  const Budget& budget_;
  std::vector<bool> is_affine_;
  std::size_t work_ = 0;
  std::optional<Seams> seams_;
  Box start_;
  // For each node: its value at the start of a step, its range on the step, and its derivative along it.
  std::vector<Decorated> starts_, ranges_;
  std::vector<Interval> rates_;
};

}  // namespace pincer::detail
