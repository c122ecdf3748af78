#include "optimise/minimiser.hpp"

#include <algorithm>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "optimise/branching.hpp"
#include "optimise/examiner.hpp"
#include "optimise/scout.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// Boxes that may go into cells at a singularity or a rounding floor, before such cells are given up.
constexpr double patience = 20'000;
// Boxes that may go into a better witness, once a cell that was given up holds the lower bound down.
constexpr std::uint64_t grace = 500;

}  // namespace

Minimiser::Minimiser(Task task, Tolerance tolerance, Budget& budget, Observer* observer)
    : task_(std::move(task)),
      tolerance_(tolerance),
      budget_(budget),
      observer_(observer),
      known_bound_(-infinity),
      closed_(infinity),
      floor_(infinity) {
  Box box = task_.outer_box();
  std::vector<Decorated> ranges;
  evaluate_natural(task_.graph, box, ranges);
  least_priority_ = ranges[task_.graph.outputs[0]].range.lo();
  if (least_priority_ == infinity) return;

  Scout scout(task_, budget_);
  scout.reset(infinity, tolerance_);
  std::vector<double> point(box.size());
  for (const int end : {0, -1, 1}) {
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double x = end < 0 ? box[j].lo() : box[j].hi();
      point[j] = end == 0 || std::isinf(x) ? simplest_in(box[j]) : x;
    }
    if (end == 0 || !box.empty()) scout.try_point(point);
  }
  accept(scout.best());
  open_.push_back({std::move(box), least_priority_});
}

void Minimiser::accept(const std::optional<Witness>& witness) {
  if (witness && (!witness_ || witness->value.hi() < witness_->value.hi())) witness_ = witness;
}

void Minimiser::suggest(std::span<const double> point) {
  Scout scout(task_, budget_);
  scout.reset(cutoff(), tolerance_);
  scout.try_point(point);
  scout.search_from(point, 0.01);
  multipliers_ = scout.multipliers();
  accept(scout.best());
}

void Minimiser::set_tolerance(Tolerance tolerance) {
  tolerance_ = tolerance;
  if (is_close(closed_) || floor_ <= closed_) return;
  least_priority_ = infimum().lo();
  closed_ = floor_ = infinity;
  open_ = {{task_.outer_box(), least_priority_}};
}

bool Minimiser::advance(std::uint64_t allowance) {
  if (!model_) model_.emplace(task_);
  const bool is_on_floor = floor_ < infinity && floor_ <= least_priority_ + tolerance_.near(floor_);
  const std::uint64_t before = budget_.boxes();
  Outcome outcome = drive(*this, std::move(open_), budget_, allowance);
  open_ = std::move(outcome.open);
  least_priority_ = outcome.least_priority;
  if (is_on_floor) boxes_on_floor_ += budget_.boxes() - before;
  return outcome.stop != Stop::limit;
}

bool Minimiser::is_settled() const { return open_.empty() || is_narrow() || boxes_on_floor_ >= grace; }

bool Minimiser::has_patience() const { return doubt_ < patience; }

Interval Minimiser::infimum_given(double least_priority) const {
  const double lo = std::min({least_priority, closed_, floor_, cutoff()});
  if (lo == infinity) return Interval::empty();
  return unchecked(std::max(lo, known_bound_), cutoff());
}

std::unique_ptr<Worker> Minimiser::make_worker() const { return make_examiner(*this); }

void Minimiser::absorb(Cell finding) {
  switch (static_cast<Finding>(finding.kind)) {
    case Finding::witness:
      accept(Witness{std::move(finding.box), unchecked(finding.notes[0], finding.notes[1])});
      break;
    case Finding::multipliers: multipliers_ = std::move(finding.notes); break;
    case Finding::closed: closed_ = std::min(closed_, finding.priority); break;
    case Finding::floor: floor_ = std::min(floor_, finding.priority); break;
    case Finding::doubt: doubt_ += finding.priority; break;
    case Finding::examined:
      if (wants_boxes()) observer_->examined(finding.box);
  }
}

double Minimiser::cutoff() const { return witness_ ? witness_->value.hi() : infinity; }

bool Minimiser::is_finished(double least_priority) const {
  const Interval enclosure = infimum_given(least_priority);
  if (observer_ != nullptr) observer_->passed(enclosure);
  return tolerance_.allows(enclosure);
}

bool Minimiser::is_close(double bound) const {
  return bound >= cutoff() || tolerance_.allows(unchecked(bound, cutoff()));
}

void Minimiser::describe(double least_priority, Progress& progress) const {
  if (observer_ != nullptr) observer_->describe(infimum_given(least_priority), progress);
}

}  // namespace pincer::detail::optimise
