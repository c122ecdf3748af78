// Splits a formula into parts that share no variable, so that each can be searched alone (Lemma Separation).
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail {

/// Outputs of a graph, over only the variables that they use.
struct Part {
  Graph graph;
  std::vector<std::size_t> variables;  ///< Their numbers in the whole.
};

/// The formula is the skeleton of the parts. The skeleton uses each part once, and each of its operations is least
/// and greatest at corners of the ranges of its operands.
struct Separation {
  Graph skeleton;  ///< Its variable k stands for output 0 of part k.
  std::vector<Part> parts;
};

/// Splits sums and products over disjoint variables, also beneath monotone functions. A graph of several outputs, or
/// with parameters, stays one part.
Separation separate(const Graph& graph, std::span<const Interval> box);

/// The signs of the derivatives of a node by its operands, given their ranges: each interval holds 1 if the node may
/// rise with the operand, and -1 if it may fall.
std::array<Interval, 2> trends(Operation f, Interval a, Interval b);

}  // namespace pincer::detail
