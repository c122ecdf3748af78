// Branch and bound for the infimum of one model. It can be run in stages, to ever finer tolerances.
//
// Invariant (Theorem Search): the infimum is at least the least of the cutoff and the lower bounds of the nodes that
// are open, closed or given up.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "contract/lifted_relaxation.hpp"
#include "contract/workspace.hpp"
#include "optimise/primal_heuristic.hpp"
#include "optimise/pseudocosts.hpp"
#include "pincer/strategy.hpp"
#include "search/search.hpp"

namespace pincer::detail {

/// Its priority is a lower bound of the objective on its box. The other members serve the lifted relaxation only.
struct MinimiserNode : SearchNode {
  WarmStart start{};
  std::uint32_t depth = 0, pass = 0;  ///< The root is processed in several passes.
  /// The cut that made it, and how far that moved it from the solution of its parent, which had this value.
  std::uint32_t variable = 0;
  bool is_upper = false;
  double distance = 0, parent_value = 0;
  std::uint64_t assignment = 0;  ///< A hash of the discrete values for which a witness was last sought.

  static auto fields(auto& self) {
    return std::tie(self.box, self.priority, self.start, self.depth, self.pass, self.variable, self.is_upper,
                    self.distance, self.parent_value, self.assignment);
  }
  std::size_t heap_bytes() const {
    return SearchNode::heap_bytes() + start.basis.size() + start.tangents.size() * sizeof(double);
  }
};

/// The work of a lifted search, in operations on doubles.
struct Effort {
  double total = 0, on_witnesses = 0;

  static auto fields(auto& self) { return std::tie(self.total, self.on_witnesses); }
};

struct MinimiserFindings {
  std::optional<Witness> witness;
  std::vector<double> multipliers;    ///< Of the constraints at the witness.
  double closed = infinity;           ///< The least bound of the nodes that were close enough to the incumbent.
  double given_up = infinity;         ///< The least bound of those that no bisection helps.
  Box given_up_at;                    ///< The box of that bound.
  double wasted_work = 0;             ///< In boxes, on nodes that may be of that kind.
  std::vector<SearchNode> set_aside;  ///< Both kinds, if the observer wants them.
  std::vector<Box> processed;         ///< If the observer wants them.
  std::vector<BranchingGain> gains;
  Effort effort;

  static auto fields(auto& self) {
    return std::tie(self.witness, self.multipliers, self.closed, self.given_up, self.given_up_at, self.wasted_work,
                    self.set_aside, self.processed, self.gains, self.effort);
  }
};

/// Follows a search on the calling thread.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual bool wants_processed_boxes() const { return false; }
  virtual bool wants_nodes_set_aside() const { return false; }
  /// It may move from them.
  virtual void see(MinimiserFindings& /*findings*/) {}
  /// Before each round. True ends the search.
  virtual bool is_satisfied(Interval /*infimum*/) { return false; }
  virtual void describe(Interval /*infimum*/, Progress& /*progress*/) const {}
};

class Minimiser final : public Policy<MinimiserNode, MinimiserFindings> {
 public:
  /// The budget must outlive it. So must the observer and the strategy, if they are given.
  Minimiser(std::shared_ptr<const Model> model, Tolerance tolerance, Budget& budget, Observer* observer = nullptr,
            const Strategy* strategy = nullptr);

  /// Searches locally from a guess.
  void suggest(std::span<const double> point);
  /// If nodes were closed that this tolerance would keep open, it starts over, with the bounds that it has.
  void set_tolerance(Tolerance tolerance);
  /// Call it before the search, for its nodes to be bounded by the lifted relaxation in place of the forms.
  void use_lifted_relaxation() { is_lifted_ = true; }
  bool is_lifted() const { return is_lifted_; }
  /// Takes in a witness of the same model.
  void accept(const std::optional<Witness>& witness);
  /// Takes in a lower bound of the infimum that was proved elsewhere.
  void raise(double bound) { known_bound_ = std::max(known_bound_, bound); }
  Search<MinimiserNode, MinimiserFindings>& search() { return search_; }

  /// A new search of the same model, with the same tolerance and observer.
  std::unique_ptr<Minimiser> sibling() const {
    return std::make_unique<Minimiser>(model_, tolerance_, budget_, &observer_, &strategy_);
  }

  const Model& model() const { return *model_; }
  /// Encloses the infimum; empty if no point is feasible.
  Interval infimum() const { return infimum_given(search_.least_priority()); }
  /// The lower bound without what raise() has added.
  double own_bound() const { return std::min({search_.least_priority(), closed_, given_up_}); }
  const std::optional<Witness>& witness() const { return witness_; }
  /// The lowest box that was given up, if there is one.
  const Box* given_up_at() const { return given_up_ < infinity ? &given_up_at_ : nullptr; }
  bool is_narrow() const { return tolerance_.allows(infimum()); }
  /// Whether further work is pointless, at this tolerance.
  bool is_settled() const { return search_.open() == 0 || is_narrow() || has_stalled(); }

  // For its node processors.
  const Budget& budget() const { return budget_; }
  const Strategy& strategy() const { return strategy_; }
  const Observer& observer() const { return observer_; }
  Goal goal() const { return {cutoff(), incumbent(), tolerance_, multipliers_, is_young_}; }
  const Pseudocosts& pseudocosts() const { return pseudocosts_; }
  Effort effort() const { return effort_; }
  /// Whether nodes at a singularity, or at the limit that rounding sets, are still worth bisecting.
  bool may_waste_work() const { return wasted_work_ < tuning::wasted_work_limit; }

  std::unique_ptr<NodeProcessor<MinimiserNode, MinimiserFindings>> make_processor(Meter& meter) const override;
  void absorb(MinimiserFindings& findings) override;
  double cutoff() const override { return std::min(strategy_.cutoff, incumbent()); }
  bool is_finished(double least_priority) override;
  void describe(double least_priority, Progress& progress) const override;
  std::size_t chunk_size() const override { return is_lifted_ ? 1 : 8; }
  std::size_t least_chunks() const override {
    return is_lifted_ ? std::clamp<std::size_t>(search_.processed() / 4, 2, 8) : 1;
  }
  std::string state() const override;
  void restore(std::string_view bytes) override;

 private:
  double incumbent() const { return witness_ ? witness_->value.hi() : infinity; }
  Interval infimum_given(double least_priority) const;
  bool has_stalled() const;

  std::shared_ptr<const Model> model_;
  Tolerance tolerance_;
  Budget& budget_;
  Observer& observer_;
  const Strategy& strategy_;
  Search<MinimiserNode, MinimiserFindings> search_;
  std::optional<Witness> witness_;
  std::vector<double> multipliers_;
  Box given_up_at_;
  Pseudocosts pseudocosts_;
  Effort effort_;
  bool is_lifted_ = false;
  double known_bound_ = -infinity, closed_ = infinity, given_up_ = infinity, wasted_work_ = 0;
  bool is_young_ = true;
  // The count of nodes at which one that was given up began to hold the lower bound down.
  std::optional<std::uint64_t> stalled_since_;
};

std::unique_ptr<NodeProcessor<MinimiserNode, MinimiserFindings>> make_lifted_processor(const Minimiser& minimiser,
                                                                                       Meter& meter);

}  // namespace pincer::detail
