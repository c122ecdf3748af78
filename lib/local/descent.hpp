// Local descent within bounds: limited-memory BFGS, projected. A heuristic; it proves nothing.
#pragma once

#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// Scratch for one thread. The graph and the budget must outlive it.
class Descent {
 public:
  Descent(const Graph& graph, const Budget& budget) : approximator_(graph), budget_(budget) {}

  /// Moves the point downhill on output 0. The first step is about `reach` long; it ends when steps gain less than
  /// `least_gain`.
  void run(std::span<double> point, std::span<const Interval> bounds, double reach, double least_gain);

 private:
  /// A step, and the change of the gradient over it.
  struct Secant {
    std::vector<double> step, change;
    double product = 0, weight = 0;
  };

  void find_direction(std::span<const double> point, std::span<const Interval> bounds, double reach);
  bool search_line(std::span<const double> point, std::span<const Interval> bounds, double value);
  void remember(std::span<const double> point);

  Approximator approximator_;
  const Budget& budget_;
  std::vector<double> gradient_, previous_gradient_, direction_, trial_;
  std::vector<Secant> secants_;  // The oldest first.
};

}  // namespace pincer::detail
