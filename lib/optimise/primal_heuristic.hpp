// Finds witnesses: moves guesses downhill and onto the constraints, then proves what holds there.
#pragma once

#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "evaluate/propagate.hpp"
#include "local/descent.hpp"
#include "local/sqp.hpp"
#include "model/model.hpp"
#include "prove/existence.hpp"

namespace pincer::detail {

/// A tiny box that holds a feasible point, at which the objective has a value in `value`.
struct Witness {
  Box box;
  Interval value;

  static auto fields(auto& self) { return std::tie(self.box, self.value); }
};

/// Scratch for one thread. The model and the budget must outlive it.
class PrimalHeuristic {
 public:
  PrimalHeuristic(const Model& model, const Budget& budget);
  PrimalHeuristic(const PrimalHeuristic&) = delete;
  PrimalHeuristic& operator=(const PrimalHeuristic&) = delete;

  /// Forgets its witness, and from now on keeps only those whose value is proved to be below `incumbent`.
  void reset(double incumbent, Tolerance tolerance);

  /// Tries the point as it is, and says whether it is the best so far.
  bool try_point(std::span<const double> point);
  /// Tries a point on the edge of a domain, if one runs through the box.
  void try_edge(std::span<const Interval> box);
  /// Tries where local search leads from it. `reach` is the size of its surroundings.
  void search_from(std::span<const double> point, double reach);

  /// Tries a feasible point near it, and searches on only if that is the best so far.
  void project(std::span<const double> point);

  /// Those of the constraints, if a local search has ended at a point as good as any; otherwise none.
  const std::vector<double>& multipliers() const { return multipliers_; }
  const std::optional<Witness>& best() const { return best_; }
  /// The least value proved, the incumbent included.
  double upper() const { return upper_; }
  /// About the number of operations in searches under constraints so far.
  std::size_t work() const { return work_ + sqp_.work(); }

 private:
  bool solve_equalities();
  void try_simpler_point();
  bool hold_discrete(std::span<const double> point);
  bool start_at(std::span<const double> point);
  bool searches_with_equalities(double reach);
  void descend_from_point(double reach);
  void descend_under_constraints();

  const Model& model_;
  const Budget& budget_;
  std::span<const std::uint32_t> discrete_;
  Box movable_;  // Where the doubles of a point may go.
  Descent descent_;
  Sqp sqp_;
  std::optional<ExistenceProver> prover_;
  std::optional<Propagator> propagator_;
  std::vector<Decorated> ranges_;
  std::vector<double> point_, middle_, multipliers_;
  Box box_;
  Tolerance tolerance_;
  double upper_ = 0;
  std::size_t work_ = 0;
  std::optional<Witness> best_;
};

}  // namespace pincer::detail
