// The sparse linear relaxation of a whole model, with a column for each term that its rows share. An LP solver suggests
// multipliers, and the bounds come from those in interval arithmetic (Lemma Multipliers).
#pragma once

#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "algebra/sparse_simplex.hpp"
#include "contract/envelopes.hpp"
#include "evaluate/propagate.hpp"

namespace pincer::detail {

/// What the relaxation of a box passes on to those of its parts. Any content is sound.
struct WarmStart {
  std::vector<std::uint8_t> basis{};  ///< By column, and then by the slot of each row.
  std::vector<double> tangents{};

  static auto fields(auto& self) { return std::tie(self.basis, self.tangents); }
};

/// Scratch for one thread. The model must have an objective, and must outlive it.
class LiftedRelaxation {
 public:
  explicit LiftedRelaxation(const Model& model);

  /// Forgets all but `start`, so that what follows does not depend on earlier boxes.
  void begin(WarmStart start, double cutoff);
  const WarmStart& warm_start() const { return start_; }
  void set_cutoff(double cutoff) { targets_[0] = {-HUGE_VAL, cutoff}; }

  /// Propagates, and solves the linear program again for up to so many rounds of new tangents. It gives a lower bound
  /// of the objective, which is infinite if no point is left, and narrows the box.
  double bound(std::span<Interval> box, int rounds);
  /// After bound(): minimises and maximises each of these variables, for about so much work. False if no point is left.
  bool tighten(std::span<Interval> box, std::span<const std::uint32_t> variables, std::size_t work);
  /// After bound(): gives the next one tangents at a point. At the minimiser of a convex problem they close the gap.
  bool add_tangents_at(std::span<const Interval> point);

  // The rest proves nothing, and speaks of the last program of bound().
  bool is_solved() const { return !point_.empty(); }
  /// Where the relaxation is least: the variables, and then the other columns.
  std::span<const double> point() const { return point_; }
  double value() const { return value_; }
  /// About the least value with a variable confined to a side; infinite if there seems to be none.
  double value_with(std::size_t variable, Interval side, int iterations);
  /// For each term, how far its column is from its true value on a side that matters, and what that seems to cost.
  struct Violation {
    double size, price;
  };
  std::vector<Violation> violations() const;
  const Lifting& lifting() const { return lifting_; }
  /// Of all its programs so far.
  std::size_t work() const { return earlier_work_ + (simplex_ ? simplex_->work() : 0); }

 private:
  TermRanges ranges_of(const Lifting::Term& term) const;
  bool propagate(std::span<Interval> box);
  void add_entries(const Lifting::Linear& sum, Interval factor, Interval& target);
  bool presolve_row(Interval& target);
  void close_row(std::uint32_t slot, Interval target);
  void load();
  double solve(const Lifting::Linear& objective, double cutoff, bool is_primal);
  double safe_bound(const Lifting::Linear& objective, std::span<const double> multipliers, double factor,
                    double cutoff);
  bool is_proved_infeasible();
  void keep_solution();
  bool add_tangent(std::size_t k, double at);
  bool add_tangents();
  double violation_of(const Lifting::Term& term) const;
  bool narrow_box(std::span<Interval> box) const;

  const Model& model_;
  const Lifting& lifting_;
  std::span<const std::uint32_t> discrete_;
  Propagator propagator_;
  Box targets_, columns_, reduced_costs_;
  WarmStart start_;
  std::vector<int> curvatures_;
  std::vector<TermCut> cuts_;

  std::optional<SparseSimplex> simplex_;
  SparseProgram program_;
  Box weights_, row_targets_;         // The exact form of its entries and rows.
  std::vector<std::uint32_t> slots_;  // Of each row.
  std::vector<int> places_;           // Of each column in the row being written, or -1.
  std::vector<double> cost_, point_, prices_;
  std::size_t earlier_work_ = 0;
  double value_ = 0, cost_scale_ = 1;
};

}  // namespace pincer::detail
