// Enclosures on boxes that reach infinity or zero, where intervals give inf - inf, 0·inf or 0/0 (Lemma Orders). They
// bound x^4 - 3·x^3 on [100, inf], x·log(x) on [0, 0.01], and sin(x)/x there.
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace pincer::detail::optimise {

/// Holds output 0 wherever it is defined in the box. It is the entire line unless some side is of one sign, and
/// comes near zero or lies far from it.
Interval enclose_asymptotically(const Graph& graph, std::span<const Interval> box);

}  // namespace pincer::detail::optimise
