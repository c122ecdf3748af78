// Contractors made of contractors.
#include <algorithm>
#include <utility>

#include "contract/contractor.hpp"
#include "interval/boxes.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

Keeps weakest_of(const std::vector<Contractor>& parts) {
  Keeps keeps = Keeps::feasible_points;
  for (const Contractor& part : parts) keeps = std::max(keeps, part.keeps());
  return keeps;
}

class Sequence : public ContractorInstance {
 public:
  Sequence(Workspace& workspace, const std::vector<Contractor>& parts) {
    for (const Contractor& part : parts) parts_.emplace_back(part, workspace);
  }

  void contract(Lanes lanes) override {
    for (ContractorRunner& part : parts_) part.run(lanes);
  }

 protected:
  std::vector<ContractorRunner> parts_;
};

class Disjunction final : public Sequence {
 public:
  using Sequence::Sequence;

  void contract(Lanes lanes) override {
    given_.clear();
    hulls_.clear();
    for (const Lane* lane : lanes) {
      given_.push_back(*lane);
      hulls_.push_back({Box(lane->box.size(), Interval::empty()), infinity});
    }
    for (ContractorRunner& part : parts_) {
      part.run(lanes);
      for (std::size_t k = 0; k < lanes.size(); ++k) {
        if (!lanes[k]->is_discarded()) hull_with(hulls_[k].box, lanes[k]->box);
        hulls_[k].lower = std::min(hulls_[k].lower, lanes[k]->lower);
        lanes[k]->reset(given_[k].box, given_[k].lower);
      }
    }
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      lanes[k]->reset(hulls_[k].is_discarded() ? given_[k].box : hulls_[k].box, hulls_[k].lower);
      lanes[k]->guess = given_[k].guess;
    }
  }

 private:
  std::vector<Subproblem> given_, hulls_;
};

class Fixpoint final : public ContractorInstance {
 public:
  Fixpoint(Workspace& workspace, const Contractor& part, double fraction, int passes)
      : part_(part, workspace), fraction_(fraction), passes_(passes) {}

  void contract(Lanes lanes) override {
    shrinking_.assign(lanes.begin(), lanes.end());
    for (int pass = 0; pass < passes_ && !shrinking_.empty(); ++pass) {
      before_.clear();
      for (const Lane* lane : shrinking_) before_.insert(before_.end(), lane->box.begin(), lane->box.end());
      part_.run(shrinking_);
      const Interval* before = before_.data();
      std::erase_if(shrinking_, [&](const Lane* lane) {
        const std::span<const Interval> box(std::exchange(before, before + lane->box.size()), lane->box.size());
        return !lane->is_open() || least_fraction_left(box, lane->box) >= fraction_;
      });
    }
  }

 private:
  ContractorRunner part_;
  double fraction_;
  int passes_;
  std::vector<Lane*> shrinking_;
  Box before_;
};

// It decides by the totals of earlier rounds and by a hash of the box, so that threads and clocks have no say.
class Adaptive final : public ContractorInstance {
 public:
  Adaptive(Workspace& workspace, const Contractor& part, const std::string& name, double share)
      : workspace_(workspace), part_(part, workspace), name_(name), share_(share) {}

  void contract(Lanes lanes) override {
    const Meter& meter = workspace_.meter;
    if (!meter.is_in_search()) return part_.run(lanes);
    if (meter.boxes() < tuning::adaptive_warm_up_boxes) return;
    const Tally* const total = meter.total(name_);
    const std::uint64_t trials = total != nullptr ? total->calls : 0;
    const bool pays = trials >= tuning::adaptive_least_trials && total->gain >= share_ * static_cast<double>(trials);
    // The more trials have failed, the rarer the next.
    const std::uint64_t period = tuning::adaptive_sampling_period + trials;
    chosen_.clear();
    for (Lane* lane : lanes) {
      double sum = 0;
      for (const Interval side : lane->box) sum += std::max(side.lo(), -largest) + std::min(side.hi(), largest) / 2;
      if ((pays || is_drawn(sum / 7, period)) && !workspace_.goal.is_close(lane->lower)) chosen_.push_back(lane);
    }
    part_.run(chosen_, name_);
  }

 private:
  Workspace& workspace_;
  ContractorRunner part_;
  std::string name_;
  double share_;
  std::vector<Lane*> chosen_;
};

}  // namespace

Contractor Contractor::sequence(std::vector<Contractor> parts) {
  const Keeps keeps = weakest_of(parts);
  return contractor_of<Sequence>("", keeps, std::move(parts));
}

Contractor Contractor::any_of(std::vector<Contractor> parts) {
  const Keeps keeps = weakest_of(parts);
  return contractor_of<Disjunction>("", keeps, std::move(parts));
}

Contractor Contractor::fixpoint(double fraction, int passes) const {
  if (!(fraction > 0 && fraction <= 1) || passes < 1)
    throw Error("a fixpoint needs a fraction above 0 and at most 1, and at least one pass");
  return contractor_of<Fixpoint>("", keeps(), *this, fraction, passes);
}

Contractor Contractor::adaptive(double share) const {
  if (!(share >= 0 && share <= 1)) throw Error("the share of an adaptive contractor must be from 0 to 1");
  const std::string name = (factory_->name.empty() ? "combination" : factory_->name) + " (adaptive)";
  return contractor_of<Adaptive>("", keeps(), *this, name, share);
}

}  // namespace pincer
