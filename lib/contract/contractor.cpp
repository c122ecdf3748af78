// Running contractors: within a search, on a fixed problem, and those that users write.
#include "contract/contractor.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "interval/boxes.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

// Sides without width do not count, and one that becomes bounded has lost it all.
double share_removed(std::span<const Interval> before, const Lane& lane, const Goal& goal) {
  if (!lane.is_open() || goal.is_close(lane.lower)) return 1;
  double left = 1;
  for (std::size_t j = 0; j < before.size(); ++j) {
    const double was = before[j].hi() - before[j].lo(), is = lane.box[j].hi() - lane.box[j].lo();
    if (is < was) left *= is / was;
  }
  return 1 - left;
}

// Passes the lanes to a function of subproblems, and checks what comes back.
class CustomContractor final : public ContractorInstance {
 public:
  CustomContractor(Workspace& workspace, Contractor::Body body) : workspace_(workspace), body_(std::move(body)) {}

  void contract(Lanes lanes) override {
    subproblems_.resize(lanes.size());
    for (std::size_t k = 0; k < lanes.size(); ++k) subproblems_[k] = *lanes[k];
    body_(subproblems_, workspace_.goal.cutoff);
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      Lane& lane = *lanes[k];
      Subproblem& result = subproblems_[k];
      if (std::isnan(result.lower)) throw Error("a contractor gave a lower bound that is not a number");
      if (!lane.raise_lower(result.lower)) continue;
      if (result.box.size() != lane.box.size() || (!result.guess.empty() && result.guess.size() != lane.box.size()))
        throw Error("a contractor gave a box or a guess of another dimension");
      if (!intersect_with(lane.box, result.box) || lane.lower > workspace_.goal.cutoff) lane.discard();
      lane.guess.swap(result.guess);
    }
  }

 private:
  Workspace& workspace_;
  Contractor::Body body_;
  std::vector<Subproblem> subproblems_;
};

// A contractor on a model of its own. Each call takes scratch from a pool, so that threads can share it.
class FixedProblem {
 public:
  FixedProblem(Contractor contractor, const Problem& problem)
      : contractor_(std::move(contractor)), model_(Model::of(problem, 0)), bounds_(model_.outer_box()) {}

  bool has_equalities() const { return model_.has_equalities(); }

  void contract(std::span<Subproblem> subproblems, double cutoff) {
    if (std::isnan(cutoff)) throw Error("the cutoff is not a number");
    std::unique_ptr<Scratch> scratch = take();
    scratch->workspace.goal.cutoff = cutoff;
    const Lanes lanes = scratch->workspace.lanes(subproblems.size());
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      const Subproblem& given = subproblems[k];
      require_arity(model_.arity(), given.box.size());
      if (std::isnan(given.lower)) throw Error("a lower bound is not a number");
      lanes[k]->reset(given.box, given.lower);
      if (given.guess.size() == given.box.size()) lanes[k]->guess = given.guess;
      if (!intersect_with(lanes[k]->box, bounds_) || cutoff == -infinity) lanes[k]->discard();
    }
    scratch->runner.run(lanes);
    for (std::size_t k = 0; k < lanes.size(); ++k) subproblems[k] = *lanes[k];
    const std::scoped_lock lock(mutex_);
    pool_.push_back(std::move(scratch));
  }

 private:
  struct Scratch {
    Scratch(const Contractor& contractor, const Model& model)
        : workspace(model, meter), runner(contractor, workspace) {}
    Meter meter;
    Workspace workspace;
    ContractorRunner runner;
  };

  std::unique_ptr<Scratch> take() {
    const std::scoped_lock lock(mutex_);
    if (pool_.empty()) return std::make_unique<Scratch>(contractor_, model_);
    std::unique_ptr<Scratch> scratch = std::move(pool_.back());
    pool_.pop_back();
    return scratch;
  }

  Contractor contractor_;
  Model model_;
  Box bounds_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Scratch>> pool_;
};

}  // namespace

void ContractorRunner::run(Lanes lanes, std::string_view name) {
  const ContractorFactory& factory = ContractorFactory::of(contractor_);
  open_.clear();
  before_.clear();
  std::vector<bool> was_close;
  for (Lane* lane : lanes) {
    if (!lane->is_open()) continue;
    open_.push_back(lane);
    if (!name.empty()) was_close.push_back(workspace_.goal.is_close(lane->lower));
    if (!name.empty()) before_.insert(before_.end(), lane->box.begin(), lane->box.end());
    // The minimiser that this one keeps need not be the one on a face.
    if (factory.keeps == Keeps::one_minimiser) lane->faces.clear();
  }
  if (open_.empty()) return;
  const Meter::Stopwatch stopwatch(workspace_.meter, name);
  if (!instance_) instance_ = factory.make(workspace_);
  instance_->contract(open_);
  const std::size_t n = workspace_.model.arity();
  for (std::size_t k = 0; k < open_.size() && !name.empty(); ++k)
    stopwatch.count(was_close[k] ? 0 : share_removed(std::span(before_).subspan(k * n, n), *open_[k], workspace_.goal));
}

std::optional<Split> detail::checked_split(const std::function<std::optional<Split>(const Subproblem&)>& brancher,
                                           const Subproblem& subproblem) {
  const LimitsScope suspended(nullptr);
  const std::optional<Split> split = brancher(subproblem);
  const Box& box = subproblem.box;
  if (split &&
      !(split->variable < box.size() && box[split->variable].lo() < split->at && split->at < box[split->variable].hi()))
    throw Error("the brancher chose a point that is not strictly inside a side of the box");
  return split;
}

Contractor Contractor::custom(std::string name, Keeps keeps, Body body) {
  if (!body) throw Error("a contractor needs a function to call");
  // BudgetSpent must not pass through the user's code.
  const Body unlimited = [body = std::move(body)](std::span<Subproblem> subproblems, double cutoff) {
    const LimitsScope suspended(nullptr);
    body(subproblems, cutoff);
  };
  return contractor_of<CustomContractor>(name.empty() ? "custom" : std::move(name), keeps, unlimited);
}

Contractor Contractor::on(const Problem& problem) const {
  const auto fixed = guarded([&] { return std::make_shared<FixedProblem>(*this, problem); });
  const Body body = [fixed](std::span<Subproblem> subproblems, double cutoff) {
    guarded([&] { fixed->contract(subproblems, cutoff); });
  };
  ContractorFactory factory =
      *contractor_of<CustomContractor>(factory_->name.empty() ? "combination" : factory_->name, keeps(), body).factory_;
  factory.apply = body;
  factory.make = [fixed, make = factory.make](Workspace& workspace) {
    const auto is_loose = [](const Condition& one) { return one.is_equality() && !one.is_exact_equality(); };
    if (fixed->has_equalities() && std::ranges::any_of(workspace.model.conditions, is_loose))
      throw Error("a contractor on() a problem takes its equalities as exact, so it cannot be used with eq_tol");
    return make(workspace);
  };
  return std::move(factory).finish();
}

Keeps Contractor::keeps() const noexcept { return factory_->keeps; }

void Contractor::contract(std::span<Subproblem> subproblems, double cutoff) const {
  if (!factory_->apply) throw Error("this contractor has no problem to work on: call on(problem) last");
  factory_->apply(subproblems, cutoff);
}

}  // namespace pincer
