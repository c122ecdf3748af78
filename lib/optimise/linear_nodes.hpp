// The subexpressions of a task that are affine in its variables.
#pragma once

#include <vector>

#include "optimise/task.hpp"

namespace pincer::detail::optimise {

/// For each node, whether it is an affine function of the variables, for each value of the parameters.
std::vector<bool> affine_nodes(const Graph& graph);

/// A graph, and ranges that hold its outputs at every feasible point.
struct Targets {
  Graph graph;
  std::vector<Interval> ranges;
};

/// The task's outputs, and then affine subexpressions that its constraints bound. So propagation learns from
/// a + b >= c + 1 that (a + b + c)/2 - c is at least 1/2, which it cannot find out from a box.
Targets targets_of(const Task& task);

}  // namespace pincer::detail::optimise
