#include "optimise/minimiser.hpp"

#include <algorithm>

#include "contract/singular.hpp"
#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "model/fingerprint.hpp"

namespace pincer {

Contractor Contractor::for_minimize() {
  static const Contractor recipe =
      sequence({hc4(tuning::minimize_sweeps), affine(), exact_lagrangian_contractor(), growth(), quotient_contractor(),
                pole_contractor(), long_series_contractor(), optimality(), relaxation(), quadratic(),
                bound_tightening(), polytope_hull().adaptive(tuning::polytope_hull_payoff),
                shaving().adaptive(tuning::shaving_payoff), newton().adaptive(tuning::newton_payoff)});
  return recipe;
}

namespace detail {
namespace {

constexpr std::uint64_t young_boxes = 512;

Observer& no_observer() {
  static Observer observer;
  return observer;
}

const Strategy& default_strategy() {
  static const Strategy strategy;
  return strategy;
}

}  // namespace

Minimiser::Minimiser(std::shared_ptr<const Model> model, Tolerance tolerance, Budget& budget, Observer* observer,
                     const Strategy* strategy)
    : model_(std::move(model)),
      tolerance_(tolerance),
      budget_(budget),
      observer_(observer != nullptr ? *observer : no_observer()),
      strategy_(strategy != nullptr ? *strategy : default_strategy()),
      search_(*this, budget) {
  Box box = model_->outer_box();
  std::vector<Decorated> ranges;
  evaluate_natural(model_->graph, box, ranges);
  const double lower = ranges[model_->graph.outputs[0]].range.lo();
  if (lower == infinity) return;
  search_.restart({{{box, lower}}});
  if (!strategy_.local_search) return;

  PrimalHeuristic heuristic(*model_, budget_);
  heuristic.reset(infinity, tolerance_);
  std::vector<double> point(box.size());
  for (const int end : {0, -1, 1}) {
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double x = end < 0 ? box[j].lo() : box[j].hi();
      point[j] = end == 0 || std::isinf(x) ? simplest_in(box[j]) : x;
    }
    if (end == 0 || !box.empty()) heuristic.try_point(point);
  }
  accept(heuristic.best());
}

void Minimiser::accept(const std::optional<Witness>& witness) {
  if (!witness || (witness_ && witness->value.hi() >= incumbent())) return;
  witness_ = witness;
  const LimitsScope suspended(nullptr);
  if (strategy_.on_incumbent) strategy_.on_incumbent(witness->box, witness->value);
}

void Minimiser::suggest(std::span<const double> point) {
  PrimalHeuristic heuristic(*model_, budget_);
  heuristic.reset(incumbent(), tolerance_);
  heuristic.try_point(point);
  heuristic.search_from(point, tuning::first_step_from_guess);
  multipliers_ = heuristic.multipliers();
  accept(heuristic.best());
}

void Minimiser::set_tolerance(Tolerance tolerance) {
  tolerance_ = tolerance;
  if (closed_ == infinity || goal().is_close(closed_) || given_up_ <= closed_) return;
  search_.restart({{{model_->outer_box(), infimum().lo()}}});
  closed_ = given_up_ = infinity;
  stalled_since_.reset();
}

// The incumbent may still improve for a while.
bool Minimiser::has_stalled() const {
  return stalled_since_ && search_.processed() - *stalled_since_ >= tuning::boxes_after_stall(*stalled_since_);
}

Interval Minimiser::infimum_given(double least_priority) const {
  const double lo = std::min({least_priority, closed_, given_up_, cutoff()});
  if (lo == infinity) return Interval::empty();
  return unchecked(std::max(lo, known_bound_), incumbent());
}

void Minimiser::absorb(MinimiserFindings& findings) {
  accept(findings.witness);
  is_young_ = search_.processed() < young_boxes;
  if (!findings.multipliers.empty()) multipliers_ = std::move(findings.multipliers);
  closed_ = std::min(closed_, findings.closed);
  if (findings.given_up < given_up_) given_up_at_ = std::move(findings.given_up_at);
  given_up_ = std::min(given_up_, findings.given_up);
  wasted_work_ += findings.wasted_work;
  for (const BranchingGain& gain : findings.gains) pseudocosts_.add(gain);
  effort_.total += findings.effort.total;
  effort_.on_witnesses += findings.effort.on_witnesses;
  observer_.see(findings);
}

bool Minimiser::is_finished(double least_priority) {
  if (!stalled_since_ && given_up_ <= least_priority + tolerance_.near(given_up_)) stalled_since_ = search_.processed();
  const Interval enclosure = infimum_given(least_priority);
  return observer_.is_satisfied(enclosure) || tolerance_.allows(enclosure) || has_stalled();
}

std::string Minimiser::state() const {
  return encoded(model_->analysis<Fingerprint>().value, tolerance_.rel, tolerance_.abs, witness_, multipliers_,
                 pseudocosts_, known_bound_, closed_, given_up_, wasted_work_, stalled_since_, given_up_at_, effort_);
}

void Minimiser::restore(std::string_view bytes) {
  std::uint64_t fingerprint = 0;
  witness_.reset();
  given_up_at_.clear();
  stalled_since_.reset();
  decode_all(bytes, fingerprint, tolerance_.rel, tolerance_.abs, witness_, multipliers_ = {}, pseudocosts_ = {},
             known_bound_, closed_, given_up_, wasted_work_, stalled_since_, given_up_at_, effort_);
  if (fingerprint != model_->analysis<Fingerprint>().value) throw IncompleteBytes();
}

void Minimiser::describe(double least_priority, Progress& progress) const {
  observer_.describe(infimum_given(least_priority), progress);
}

}  // namespace detail
}  // namespace pincer
