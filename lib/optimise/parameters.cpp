// Ends of a range that hold for every value of the parameters (Lemma Parameters). The outer ends are those over the
// variables and the parameters together. Each inner end comes from one point that is feasible and low whatever the
// parameters are.
#include <algorithm>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "optimise/extrema.hpp"
#include "optimise/minimiser.hpp"

namespace pincer::detail {
namespace {

class RobustSearch final : public ExtremaSearch {
 public:
  RobustSearch(std::shared_ptr<const Model> model, ExtremaGoal goal, Budget& budget)
      : model_(std::move(model)), goal_(std::move(goal)), tolerance_(goal_.tolerance.times(0.25)), budget_(budget) {
    ExtremaGoal optimistic = goal_;
    optimistic.tolerance = tolerance_;
    optimistic.shows_progress = false;
    for (const auto& parameter : model_->graph.parameters) {
      if (!goal_.start.empty()) optimistic.start.push_back(parameter->bounds.outer().mid());
    }
    nested_ = start_extrema_search(std::make_shared<const Model>(model_->with_free_parameters()), optimistic, budget);
  }

  bool step() override {
    if (nested_ && nested_->step()) return true;
    if (nested_) absorb(std::exchange(nested_, nullptr)->result());
    if (result_.status == Status::empty) return false;
    if (stages_.empty()) return finish();
    const auto [end, is_first] = stages_.back();
    stages_.pop_back();
    end_ = end;
    const auto body = [&, is_first = is_first] { is_first ? try_optimistic_point() : search_for_point(); };
    if (!within_budget(body)) is_in_budget_ = false, stages_.clear();
    return true;
  }

  const Extrema& result() const override { return result_; }

 private:
  struct Stage {
    End end;
    bool is_first;
  };

  Interval oriented(Interval value) const { return end_ == lowest ? value : -value; }

  void absorb(const Extrema& found) {
    is_in_budget_ = is_in_budget_ && found.status != Status::limit;
    if (!minimiser_) return absorb_outer_ends(found);
    Extremum& extremum = result_.ends[end_];
    const double upper = std::min(candidate_.value.hi(), found.ends[highest].value.hi());
    const Interval known = oriented(extremum.value);
    if (!extremum.witness || upper < known.hi()) extremum = {oriented(unchecked(known.lo(), upper)), candidate_.box};
  }

  void absorb_outer_ends(const Extrema& found) {
    optimistic_ = result_ = found;
    if (SearchRecord* record = goal_.record) {
      for (Box& box : record->boxes) box.resize(model_->arity());
      for (SearchRecord::Step& step : record->steps) {
        if (step.min.is_empty()) continue;
        step.min = unchecked(step.min.lo(), infinity);
        step.max = unchecked(-infinity, step.max.hi());
      }
    }
    for (const End end : {highest, lowest}) {
      if (!goal_.wanted[end] || found.status == Status::empty) continue;
      end_ = end;
      result_.ends[end] = {oriented(unchecked(oriented(found.ends[end].value).lo(), infinity))};
      stages_.insert(stages_.end(), {{end, false}, {end, true}});
    }
  }

  // Starts from the point that is lowest for some value of the parameters.
  void try_optimistic_point() {
    minimiser_.emplace(std::make_shared<const Model>(toward(end_, model_->graph), model_->bounds, model_->conditions),
                       tolerance_, budget_);
    std::optional<Box> box = optimistic_.ends[end_].witness;
    if (!box) return;
    box->resize(model_->arity());
    minimiser_->suggest(midpoint(*box));
    // Without constraints any point will do, if the objective has a value there.
    if (!model_->conditions.empty()) return;
    std::vector<Decorated> ranges;
    evaluate_natural(model_->graph, *box, ranges);
    if (ranges[model_->graph.outputs[0]].regularity >= Regularity::defined) weigh({*box, Interval::entire()});
  }

  // This can only improve the inner end, and the spread of the parameters keeps it from converging.
  void search_for_point() {
    const Interval known = oriented(result_.ends[end_].value);
    if (!minimiser_ || known.hi() - known.lo() <= tolerance_.near(known.lo())) return;
    is_in_budget_ = minimiser_->search().advance(tuning::robust_search_boxes) != Stop::limit && is_in_budget_;
    if (const std::optional<Witness>& witness = minimiser_->witness()) weigh(*witness);
  }

  // Bounds the objective on a witness by a search over the parameters.
  void weigh(Witness witness) {
    const Model free = model_->with_free_parameters();
    Graph graph = toward(end_, free.graph);
    graph.outputs.resize(1);
    std::vector<Bounds> bounds = free.bounds;
    std::ranges::copy(witness.box, bounds.begin());
    candidate_ = std::move(witness);
    nested_ = start_extrema_search(std::make_shared<const Model>(std::move(graph), std::move(bounds)),
                                   {{false, true}, tolerance_, tuning::robust_search_boxes}, budget_);
  }

  bool finish() {
    const auto is_narrow = [&](End end) {
      return !goal_.wanted[end] || goal_.tolerance.allows(result_.ends[end].value);
    };
    result_.status = is_narrow(lowest) && is_narrow(highest) ? Status::converged
                     : is_in_budget_                         ? Status::stalled
                                                             : Status::limit;
    if (result_.status != Status::stalled) result_.obstacles.clear();
    for (const End end : {lowest, highest}) {
      if (result_.status == Status::stalled && optimistic_.obstacles.empty() && !is_narrow(end))
        result_.obstacles.push_back({Cause::parameters, result_.ends[end].witness.value_or(model_->outer_box())});
    }
    for (Obstacle& obstacle : result_.obstacles) obstacle.where.resize(model_->arity());
    if (goal_.record != nullptr)
      goal_.record->steps.push_back({budget_.boxes(), result_.ends[lowest].value, result_.ends[highest].value});
    return false;
  }

  std::shared_ptr<const Model> model_;
  ExtremaGoal goal_;
  Tolerance tolerance_;
  Budget& budget_;
  std::vector<Stage> stages_;  // Those to come, the next one last.
  End end_ = lowest;
  std::unique_ptr<ExtremaSearch> nested_;
  std::optional<Minimiser> minimiser_;  // For a point toward end_.
  Witness candidate_;                   // The one that nested_ weighs.
  bool is_in_budget_ = true;
  Extrema optimistic_, result_;
};

}  // namespace

std::unique_ptr<ExtremaSearch> start_robust_search(std::shared_ptr<const Model> model, ExtremaGoal goal,
                                                   Budget& budget) {
  if (model->graph.parameters.empty()) return start_extrema_search(std::move(model), std::move(goal), budget);
  return std::make_unique<RobustSearch>(std::move(model), std::move(goal), budget);
}

}  // namespace pincer::detail
