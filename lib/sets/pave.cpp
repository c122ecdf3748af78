// The set where constraints hold. The affine form of a constraint decides all of a box but a thin strip, so the volume
// converges with the square of the size of the boxes.
#include <algorithm>
#include <cmath>

#include "contract/contractor.hpp"
#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "model/fingerprint.hpp"
#include "pincer/sets.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "sets/bounded_model.hpp"
#include "sets/cut.hpp"
#include "sets/inside_boxes.hpp"
#include "sets/volume_search.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {
namespace detail::sets {
namespace {

const Contractor& paving_recipe() {
  static const Contractor recipe = Contractor::sequence(
      {Contractor::hc4(), Contractor::polytope_hull().adaptive(tuning::paving_payoff),
       Contractor::shaving().adaptive(tuning::paving_payoff), Contractor::newton().adaptive(tuning::paving_payoff)});
  return recipe;
}

// Cuts one side of the box down to `kept`, and closes what falls off.
void peel(Box& box, std::size_t j, Interval kept, Membership membership, VolumeResults& results) {
  const Interval side = box[j];
  const auto close = [&](double lo, double hi) {
    if (lo == hi) return;
    box[j] = unchecked(lo, hi);
    results.close(box, membership, unchecked(0, membership == Membership::outside ? 0 : volume(box).hi()));
  };
  close(side.lo(), kept.lo());
  close(kept.hi(), side.hi());
  box[j] = kept;
}

class PavingProcessor final : public VolumeProcessor {
 public:
  PavingProcessor(const BoundedModel& model, Meter& meter, bool contracts = true)
      : model_(model),
        contracts_(contracts),
        workspace_(model, meter),
        contractor_(paving_recipe(), workspace_),
        batch_(model.program()) {}

  void divide(std::span<const VolumeNode> nodes, VolumeResults& results) override {
    children_.clear();
    for (const VolumeNode& node : nodes) {
      children_.push_back(node);
      if (!node.variable) continue;
      children_.back().box[*node.variable] = half_of(node.box[*node.variable], false);
      children_.emplace_back(node).box[*node.variable] = half_of(node.box[*node.variable], true);
    }
    if (contracts_) contract(results);
    const auto stopwatch = workspace_.meter.time("affine volume");
    boxes_.clear();
    for (const VolumeNode& child : children_) boxes_.insert(boxes_.end(), child.box.begin(), child.box.end());
    batch_.evaluate(boxes_, children_.size());
    for (std::size_t k = 0; k < children_.size(); ++k) {
      const std::size_t open = results.children.size();
      classify(k, results);
      stopwatch.count(results.children.size() == open ? 1 : 0);
    }
  }

 private:
  // Contraction costs more than the forms do, and pays only on large boxes and at steps and edges of domains.
  void contract(VolumeResults& results) {
    const auto is_due = [&results](const VolumeNode& child) { return results.keeps_boxes || child.is_rough; };
    const Lanes lanes = workspace_.lanes(std::ranges::count_if(children_, is_due));
    if (lanes.empty()) return;
    auto lane = lanes.begin();
    for (const VolumeNode& child : children_) {
      if (is_due(child)) (*lane++)->reset(child.box, -infinity);
    }
    contractor_.run(lanes);
    lane = lanes.begin();
    for (VolumeNode& child : children_) {
      if (is_due(child) && !keep_part(child.box, **lane++, results)) child.box.clear();
      child.is_rough = false;
    }
    std::erase_if(children_, [](const VolumeNode& child) { return child.box.empty(); });
  }

  static bool keep_part(Box& box, const Subproblem& contracted, VolumeResults& results) {
    if (contracted.is_discarded()) {
      results.close(box, Membership::outside, 0);
      return false;
    }
    const Box& part = contracted.box;
    for (std::size_t j = 0; j < box.size(); ++j) {
      // The margin keeps the set off the faces of what is peeled.
      const double width = part[j].is_point() ? std::min(box[j].width(), 1.0) : part[j].width();
      const double margin = mul_up(0x1p-20, std::min(width, largest));
      const Interval kept = meet(box[j], unchecked(sub_down(part[j].lo(), margin), add_up(part[j].hi(), margin)));
      if (kept.radius() <= 0.75 * box[j].radius() && results.has_room())
        peel(box, j, kept, Membership::outside, results);
    }
    return true;
  }

  void classify(std::size_t k, VolumeResults& results) {
    VolumeNode& node = children_[k];
    undecided_.clear();
    for (std::size_t i = 0; i < model_.outputs(); ++i) {
      const Form form = batch_.form(k, i);
      if (model_.condition_of(i).fails_for_all(form.range)) return results.close(node.box, Membership::outside, 0);
      if (!model_.condition_of(i).holds_on(form)) undecided_.push_back(i);
    }
    if (undecided_.empty()) return close_inside(node.box, results);

    // The set is no larger than where any one constraint holds, and misses no more than they all miss.
    double most = 1, missed = 0, size = 0;
    for (const std::size_t i : undecided_) {
      const Form form = batch_.form(k, i);
      if (form.regularity < Regularity::continuous || std::isinf(form.error)) node.is_rough = true;
      if (!node.has_no_volume && has_null_zero_set(i, form, node.box)) node.has_no_volume = true;
      spend(8 * form.variables.size());
      const Interval share = node.has_no_volume ? Interval() : share_of(form, model_.condition_of(i).target);
      most = std::min(most, share.hi());
      missed = add_up(missed, sub_up(1, share.lo()));
      for (const std::uint32_t j : form.variables) {
        const double width = relative_width(node.box[j], (*model_.core)[j]);
        if (width <= size) continue;
        size = width;
        node.variable = j;
      }
    }
    // What lies beyond the inner ends of the ranges may be no part of the set.
    const Interval whole = volume(node.box);
    const double least = sub_down(volume(within_ranges(node.box)).lo(), mul_up(missed, whole.hi()));
    node.volume = unchecked(std::max(least, 0.0), mul_up(most, whole.hi()));
    results.keep(std::move(node), size);
  }

  // Of the box, in which the form lies in the target.
  static Interval share_of(const Form& form, Interval target) {
    const Cut cut(form.coefficients, form.error);
    const double most = cut.at_most(sub_down(target.lo(), form.centre), sub_up(target.hi(), form.centre));
    if (form.regularity < Regularity::defined) return unchecked(0, most);
    return unchecked(cut.at_least(sub_up(target.lo(), form.centre), sub_down(target.hi(), form.centre)), most);
  }

  // Lemma Null: an analytic function that is not zero at some point of a box is zero on no volume of it.
  bool has_null_zero_set(std::size_t output, const Form& form, const Box& box) {
    if (!model_.condition_of(output).target.is_point() || form.regularity < Regularity::smooth) return false;
    scratch_ = box;
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double place = std::fmod(0.6180339887 * static_cast<double>(j + 1), 1);
      scratch_[j] = std::clamp((1 - place) * box[j].lo() + place * box[j].hi(), box[j].lo(), box[j].hi());
    }
    evaluate_natural(model_.graph, scratch_, values_);
    return !holds_zero(values_[model_.graph.outputs[output]].range);
  }

  const Box& within_ranges(const Box& box) {
    scratch_.resize(box.size());
    std::ranges::transform(box, model_.inner, scratch_.begin(), meet);
    return scratch_;
  }

  void close_inside(Box& box, VolumeResults& results) {
    const Box& sure = within_ranges(box);
    if (std::ranges::any_of(sure, &Interval::is_empty))
      return results.close(box, Membership::unknown, unchecked(0, volume(box).hi()));
    for (std::size_t j = 0; j < box.size(); ++j) {
      if (box[j] != sure[j] && !results.has_room())
        return results.close(box, Membership::unknown, unchecked(volume(sure).lo(), volume(box).hi()));
      peel(box, j, sure[j], Membership::unknown, results);
    }
    results.close(box, Membership::inside, volume(box));
  }

  const BoundedModel& model_;
  bool contracts_;
  Workspace workspace_;
  ContractorRunner contractor_;
  Batch batch_;
  std::vector<VolumeNode> children_;
  Box boxes_, scratch_;
  std::vector<std::size_t> undecided_;
  std::vector<Decorated> values_;
};

Paving search_set(const Problem& problem, const SearchOptions& options, Budget& budget) {
  if (!problem.formulas.empty())
    throw Error("pave takes constraints, such as \"x^2 + y^2 <= 1\", and no formula; image takes formulas");
  const BoundedModel model(problem, options.eq_tol);
  if (!model.core) return {.status = Status::converged, .volume = 0, .outside = {model.outer}};
  const auto factory = [&](Meter& meter) { return std::make_unique<PavingProcessor>(model, meter); };
  Paving paving = enclose_volume({{model.outer}, unchecked(0, volume(*model.core).hi())}, factory,
                                 !model.graph.parameters.empty(), budget);
  if (lacks_inside_boxes(paving)) {
    Meter meter;
    within_budget(
        [&] {
          PavingProcessor processor(model, meter, false);
          add_inside_boxes(paving, processor);
        },
        final_grace);
  }
  return paving;
}

Paving paving_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  open_checkpoint(budget, problem, "pave");
  Paving paving;
  if (within_budget([&] { paving = search_set(problem, options, budget); })) return paving;
  Box box;
  for (const Variable& variable : problem.variables) box.push_back(variable.bounds.outer());
  return unsearched_paving(box, budget);
}

}  // namespace
}  // namespace detail::sets

template <class>
Paving pave(const Problem& problem, const SearchOptions& options) {
  return detail::guarded(
      [&] { return search_to_tolerance(problem, options, detail::Formulas::values, detail::sets::paving_of); });
}
template Paving pave<>(const Problem&, const SearchOptions&);

}  // namespace pincer
