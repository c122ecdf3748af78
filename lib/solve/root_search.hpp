// Branch and prune for all the solutions of a square system.
#pragma once

#include <vector>

#include "pincer/strategy.hpp"
#include "prove/root_problem.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// Every solution lies in one of these boxes.
struct RootFindings {
  std::vector<Box> roots;      ///< Each holds exactly one root of the equations. Several may hold the same.
  std::vector<Box> undecided;  ///< Not worth bisecting further, or still open at a limit.

  static auto fields(auto& self) { return std::tie(self.roots, self.undecided); }
};

/// Adds what it finds. False if a limit or the stopping rule ends it.
bool search_for_roots(const RootProblem& problem, const Strategy& strategy, Budget& budget, RootFindings& findings);

/// A tiny box with exactly one root of the equations, outside which `box` holds none; for each value of the parameters.
std::optional<Box> isolate_root(Newton& newton, const Box& box, Residuals residuals);

}  // namespace pincer::detail
