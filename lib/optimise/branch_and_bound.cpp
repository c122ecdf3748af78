// One Minimiser, with the user's strategy.
#include <algorithm>
#include <cmath>

#include "optimise/minimiser.hpp"
#include "prove/obstacles.hpp"
#include "rounding/environment.hpp"
#include "tolerance/equalities.hpp"

namespace pincer {

using namespace detail;

namespace {

class UserSearch final : Observer {
 public:
  UserSearch(const Problem& problem, const Strategy& strategy, Budget& budget)
      : strategy_(strategy),
        budget_(budget),
        minimiser_(std::make_shared<const Model>(Model::of(problem, budget.options().eq_tol)),
                   {budget.options().rel, budget.options().abs}, budget, this, &strategy) {}

  BranchAndBoundResult run() {
    const Stop stop = minimiser_.search().advance();
    BranchAndBoundResult result{{.value = minimiser_.infimum()}};
    result.status = result.value.is_empty()                  ? Status::infeasible
                    : has_stopped_ || minimiser_.is_narrow() ? Status::converged
                    : stop == Stop::limit                    ? Status::limit
                                                             : Status::stalled;
    if (const std::optional<Witness>& witness = minimiser_.witness()) result.point = witness->box;
    std::ranges::move(minimiser_.search().take_open(), std::back_inserter(nodes_));
    std::ranges::stable_sort(nodes_, {}, &SearchNode::priority);
    for (SearchNode& node : nodes_) {
      if (node.priority <= minimiser_.cutoff()) result.open.push_back({std::move(node.box), node.priority});
    }
    if (result.status == Status::stalled && result.open.empty()) result.status = Status::complete;
    if (const Box* box = minimiser_.given_up_at(); box != nullptr && result.status == Status::stalled)
      result.obstacles.push_back({cause_at(minimiser_.model(), *box), *box});
    return result;
  }

 private:
  bool wants_nodes_set_aside() const override { return true; }
  void see(MinimiserFindings& findings) override { std::ranges::move(findings.set_aside, std::back_inserter(nodes_)); }

  bool is_satisfied(Interval infimum) override {
    Progress progress{budget_.boxes(), minimiser_.search().open(), budget_.seconds()};
    describe(infimum, progress);
    const LimitsScope suspended(nullptr);
    return has_stopped_ = strategy_.stop && strategy_.stop(progress);
  }

  void describe(Interval infimum, Progress& progress) const override {
    progress.quantity = "min";
    progress.enclosure = infimum;
  }

  const Strategy& strategy_;
  Budget& budget_;
  Minimiser minimiser_;
  std::vector<SearchNode> nodes_;
  bool has_stopped_ = false;
};

}  // namespace

BranchAndBoundResult branch_and_bound(const Problem& problem, const Strategy& strategy, const SearchOptions& options) {
  if (problem.formulas.size() != 1)
    throw Error("one formula is needed, not " + std::to_string(problem.formulas.size()));
  if (!(strategy.cutoff > -infinity)) throw Error("the cutoff must be a number above minus infinity");
  return guarded([&] {
    const Restated restated = with_double_eq_tol(problem, options, Formulas::values);
    Budget budget(restated.options);
    BranchAndBoundResult result;
    if (!within_budget([&] { result = UserSearch(restated.problem, strategy, budget).run(); })) {
      Subproblem& whole = result.open.emplace_back();
      for (const Variable& variable : problem.variables) whole.box.push_back(variable.bounds.outer());
    }
    result.boxes = budget.boxes();
    result.seconds = budget.seconds();
    return result;
  });
}

}  // namespace pincer
