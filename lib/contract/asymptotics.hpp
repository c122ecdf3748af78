// Enclosures on boxes that reach infinity or zero, where intervals give inf - inf, 0·inf or 0/0 (Lemma Orders). They
// bound x^4 - 3·x^3 on [100, inf], x·log(x) on [0, 0.01], and sin(x)/x there.
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace pincer::detail {

/// Holds each output wherever all are defined in the box. It improves on intervals only if some side, or some sum
/// within the formula, is of one sign and comes near zero, or if some side lies far from zero.
Box enclose_asymptotically(const Graph& graph, std::span<const Interval> box);

/// The points at which some nodes are direction·size, for a size above zero.
struct CommonScale {
  std::span<const NodeId> coordinates;
  std::span<const Interval> direction;
  Interval size;
  bool is_large;  ///< The size is at least 1, and may be unbounded. Otherwise it is bounded, and may come near zero.
};

/// A lower bound of output 0 at those of these points of the box at which every output lies in its target. Infinity
/// says that there is none.
double bound_at_scale(const Graph& graph, std::span<const Interval> targets, std::span<const Interval> box,
                      const CommonScale& scale);

/// For each node, whether the outputs have no value unless it has one.
std::vector<bool> needed_nodes(const Graph& graph);

/// True proves that at no point of the box every output lies in its target (Lemma Growth). It can succeed where the
/// largest coordinate stays away from zero, and the terms of highest order in some output do not cancel.
bool is_excluded_by_growth(const Graph& graph, std::span<const Interval> targets, std::span<const Interval> box);

}  // namespace pincer::detail
