// Enclosures on boxes that reach infinity or zero, where intervals give inf - inf, 0·inf or 0/0 (Lemma Orders). They
// bound x^4 - 3·x^3 on [100, inf], x·log(x) on [0, 0.01], and sin(x)/x there.
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace pincer::detail {

/// Holds each output wherever it is defined in the box. It improves on intervals only if some side, or some sum within
/// the formula, is of one sign and comes near zero, or if some side lies far from zero.
Box enclose_asymptotically(const Graph& graph, std::span<const Interval> box);

/// True proves that at no point of the box every output lies in its target (Lemma Growth). It can succeed where the
/// largest coordinate stays away from zero, and the terms of highest order in some output do not cancel.
bool is_excluded_by_growth(const Graph& graph, std::span<const Interval> targets, std::span<const Interval> box);

}  // namespace pincer::detail
