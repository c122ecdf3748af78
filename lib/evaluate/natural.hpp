// The natural interval extension of a graph, and its value in plain floating point.
#pragma once

#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "functions/decorated.hpp"
#include "pincer/problem.hpp"

namespace pincer::detail {

/// Fills `values` with one entry for each node. Parameters take their whole ranges.
void evaluate_natural(const Graph& graph, std::span<const Interval> box, std::vector<Decorated>& values);

/// The natural extension of f on the ranges of the variables, as a last resort at a limit: entire if it takes too long.
Interval natural_range(const Function& f, std::span<const Variable> variables);

/// Values and gradients with no guarantee, for heuristics. Parameters are at their midpoints. One for each thread.
class Approximator {
 public:
  explicit Approximator(const Graph& graph) : graph_(&graph) {}

  void evaluate(std::span<const double> point);
  /// At the last point; NaN outside the domain.
  double value(std::size_t output) const { return values_[graph_->outputs[output]]; }
  /// At the last point, the gradient of the sum of weights[i] times output i. Missing weights are zero.
  void gradient(std::span<const double> weights, std::span<double> result);

 private:
  void set_constants();

  const Graph* graph_;
  std::vector<double> values_, adjoints_;  // Each is empty until it is first needed.
};

}  // namespace pincer::detail
