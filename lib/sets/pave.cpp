// The set where constraints hold. The affine form of a constraint decides all of a box but a thin strip, so the volume
// converges with the square of the size of the boxes.
#include <algorithm>
#include <cmath>

#include "evaluate/natural.hpp"
#include "evaluate/propagate.hpp"
#include "interval/access.hpp"
#include "pincer/sets.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "sets/cut.hpp"
#include "sets/model.hpp"
#include "sets/survey.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {
namespace detail::sets {
namespace {

// The kind of a cell is a set of these.
enum PaveFlag { root_cell = 1, has_no_volume = 2, is_rough = 4 };
constexpr std::size_t variable_note = volume_notes;  // The variable to cut next.

// Cuts one side of the box down to `kept`, and closes what falls off.
void peel(Box& box, std::size_t j, Interval kept, Membership membership, Ledger& ledger) {
  const Interval side = box[j];
  const auto close = [&](double lo, double hi) {
    if (lo == hi) return;
    box[j] = unchecked(lo, hi);
    ledger.close(box, membership, unchecked(0, membership == Membership::outside ? 0 : volume_of(box).hi()));
  };
  close(side.lo(), kept.lo());
  close(kept.hi(), side.hi());
  box[j] = kept;
}

class Paver final : public Surveyor {
 public:
  explicit Paver(const Model& model) : model_(model), batch_(model.program), propagator_(model.graph) {}

  void divide(std::span<Cell> cells, Ledger& ledger) override {
    children_.clear();
    boxes_.clear();
    for (Cell& cell : cells) {
      if ((cell.kind & root_cell) == 0) {
        const auto j = static_cast<std::size_t>(cell.notes[variable_note]);
        Cell lower = cell;
        lower.box[j] = half_of(cell.box[j], false);
        cell.box[j] = half_of(cell.box[j], true);
        admit(std::move(lower), ledger);
      }
      admit(std::move(cell), ledger);
    }
    batch_.evaluate(boxes_, children_.size());
    for (std::size_t k = 0; k < children_.size(); ++k) classify(k, ledger);
  }

 private:
  // Propagation costs more than the forms do, and pays only on large boxes and at steps and edges of domains.
  void admit(Cell cell, Ledger& ledger) {
    if ((ledger.is_drawing() || (cell.kind & is_rough) != 0) && !contract(cell.box, ledger)) return;
    cell.kind &= has_no_volume;
    boxes_.insert(boxes_.end(), cell.box.begin(), cell.box.end());
    children_.push_back(std::move(cell));
  }

  bool contract(Box& box, Ledger& ledger) {
    scratch_ = box;
    if (!propagator_.contract(scratch_, model_.targets)) {
      ledger.close(box, Membership::outside, 0);
      return false;
    }
    for (std::size_t j = 0; j < box.size(); ++j) {
      // The margin keeps the set off the faces of what is peeled.
      const double width = scratch_[j].is_point() ? std::min(box[j].width(), 1.0) : scratch_[j].width();
      const double margin = mul_up(0x1p-20, std::min(width, largest));
      const Interval kept =
          meet(box[j], unchecked(sub_down(scratch_[j].lo(), margin), add_up(scratch_[j].hi(), margin)));
      if (kept.radius() <= 0.75 * box[j].radius() && ledger.has_room()) peel(box, j, kept, Membership::outside, ledger);
    }
    return true;
  }

  void classify(std::size_t k, Ledger& ledger) {
    Cell& cell = children_[k];
    undecided_.clear();
    for (std::size_t i = 0; i < model_.targets.size(); ++i) {
      const Form form = batch_.form(k, i);
      if (meet(form.range, model_.targets[i]).is_empty() || (model_.is_strict[i] && form.range.lo() >= 0))
        return ledger.close(cell.box, Membership::outside, 0);
      if (!model_.holds(i, form)) undecided_.push_back(i);
    }
    if (undecided_.empty()) return close_inside(cell.box, ledger);

    // The set is no larger than where any one constraint holds, and misses no more than they all miss.
    double most = 1, missed = 0, size = 0;
    for (const std::size_t i : undecided_) {
      const Form form = batch_.form(k, i);
      if (form.regularity < Regularity::continuous || std::isinf(form.error)) cell.kind |= is_rough;
      if ((cell.kind & has_no_volume) == 0 && has_null_zero_set(i, form, cell.box)) cell.kind |= has_no_volume;
      spend(8 * form.variables.size());
      const Interval share = (cell.kind & has_no_volume) != 0 ? Interval() : share_of(form, model_.targets[i]);
      most = std::min(most, share.hi());
      missed = add_up(missed, sub_up(1, share.lo()));
      for (const std::uint32_t j : form.variables) {
        const double width = relative_width(cell.box[j], (*model_.core)[j]);
        if (width <= size) continue;
        size = width;
        cell.notes[variable_note] = j;
      }
    }
    // What lies beyond the inner ends of the ranges may be no part of the set.
    const Interval whole = volume_of(cell.box);
    const double least = sub_down(volume_of(within_ranges(cell.box)).lo(), mul_up(missed, whole.hi()));
    ledger.keep(std::move(cell), unchecked(std::max(least, 0.0), mul_up(most, whole.hi())), size);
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
    if (!model_.targets[output].is_point() || form.regularity < Regularity::smooth) return false;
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

  void close_inside(Box& box, Ledger& ledger) {
    const Box& sure = within_ranges(box);
    if (std::ranges::any_of(sure, &Interval::is_empty))
      return ledger.close(box, Membership::unknown, unchecked(0, volume_of(box).hi()));
    for (std::size_t j = 0; j < box.size(); ++j) {
      if (box[j] != sure[j] && !ledger.has_room())
        return ledger.close(box, Membership::unknown, unchecked(volume_of(sure).lo(), volume_of(box).hi()));
      peel(box, j, sure[j], Membership::unknown, ledger);
    }
    ledger.close(box, Membership::inside, volume_of(box));
  }

  const Model& model_;
  Batch batch_;
  Propagator propagator_;
  std::vector<Cell> children_;
  Box boxes_, scratch_;
  std::vector<std::size_t> undecided_;
  std::vector<Decorated> values_;
};

Paving survey_set(const Problem& problem, const SearchOptions& options, Budget& budget) {
  if (!problem.formulas.empty())
    throw Error("pave takes constraints, such as \"x^2 + y^2 <= 1\", and no formula; image takes formulas");
  const Model model(problem, options.eq_tol);
  if (!model.core) return {.status = Status::converged, .volume = 0, .outside = {model.outer}};
  return survey(
      {.box = model.outer, .kind = root_cell, .notes = {0, volume_of(*model.core).hi(), 0}},
      [&] { return std::make_unique<Paver>(model); }, !model.graph.parameters.empty(), budget);
}

Paving paving_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  Paving paving;
  if (within_budget([&] { paving = survey_set(problem, options, budget); })) return paving;
  Box box;
  for (const Variable& variable : problem.variables) box.push_back(variable.bounds.outer());
  return unsurveyed(box, budget);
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
