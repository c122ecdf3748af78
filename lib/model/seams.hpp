// Steps that leave a function continuous: branches that meet, and signs whose factor vanishes (Lemma Seams).
#pragma once

#include <span>
#include <vector>

#include "expression/builder.hpp"

namespace pincer::detail {

/// Immutable.
class Seams {
 public:
  /// Of one output. What is proved holds within the box, if that is given.
  Seams(const Graph& graph, std::size_t output, const Box& box = {});

  /// As the natural extension, but Regularity::lipschitz speaks of the restriction to the box. There the derivatives of
  /// differentiate() still serve the mean-value theorem.
  Regularity regularity_on(std::span<const Interval> box) const;

  /// False if it can prove no more than the natural extension.
  static bool may_help(const Graph& graph);

 private:
  Graph graph_;
  std::vector<bool> is_seam_;  // For each node.
};

/// The same functions with q·|q|^p as sign(q)·|q|^(p + 1), for constants 0 < p < 1. Its slope is bounded at q = 0.
std::vector<NodeId> with_signed_powers(Builder& builder, std::span<const NodeId> roots);

}  // namespace pincer::detail
