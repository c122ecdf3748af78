// Enclosures on boxes that reach infinity or zero, where intervals give inf - inf, 0·inf or 0/0 (Lemma Orders). They
// bound x^4 - 3·x^3 on [100, inf], x·log(x) on [0, 0.01], and sin(x)/x there.
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace pincer::detail::optimise {

/// Holds output 0 wherever it is defined in the box. It improves on intervals only if some side, or some sum within the
/// formula, is of one sign and comes near zero, or if some side lies far from zero.
Interval enclose_asymptotically(const Graph& graph, std::span<const Interval> box);

}  // namespace pincer::detail::optimise
