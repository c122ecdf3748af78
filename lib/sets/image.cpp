// The joint range of several formulas. It is the space of values that is divided, so overlaps count once; each cell
// carries the boxes of inputs that may map into it.
#include <algorithm>
#include <string>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "pincer/range.hpp"
#include "pincer/sets.hpp"
#include "rounding/environment.hpp"
#include "sets/preimage.hpp"
#include "sets/survey.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {
namespace detail::sets {
namespace {

// After the volume, the notes of a cell are the ends of its inputs. Its kind is how often it has waited for them.
std::vector<double> notes_for(const Box& inputs) {
  std::vector<double> notes(volume_notes);
  notes.reserve(volume_notes + 2 * inputs.size());
  for (const Interval side : inputs) notes.insert(notes.end(), {side.lo(), side.hi()});
  return notes;
}

// Lemma Null: fewer variables than formulas give no volume.
bool is_flat(const Problem& problem) {
  std::vector<bool> is_used(problem.variables.size());
  for (const Function& formula : problem.formulas) {
    for (const Node& node : graph_of(formula).nodes) {
      if (node.op == Op::variable) is_used[node.index] = true;
    }
  }
  return static_cast<std::size_t>(std::count(is_used.begin(), is_used.end(), true)) < problem.formulas.size();
}

class Mapper final : public Surveyor {
 public:
  Mapper(const Model& model, const Box& frame, bool is_flat)
      : frame_(frame), is_flat_(is_flat), preimage_(model, frame) {}

  void divide(std::span<Cell> cells, Ledger& ledger) override {
    constexpr int max_waits = 16;
    for (Cell& cell : cells) {
      inputs_.clear();
      for (std::size_t k = volume_notes; k < cell.notes.size(); k += 2)
        inputs_.push_back(unchecked(cell.notes[k], cell.notes[k + 1]));
      const std::size_t i = widest_side(cell.box);
      if ((preimage_.load(cell.box, inputs_) && cell.kind < max_waits) || relative_width(cell.box[i], frame_[i]) == 0) {
        settle(std::move(cell.box), cell.kind + 1, ledger);
        continue;
      }
      Box lower = cell.box;
      lower[i] = half_of(cell.box[i], false);
      cell.box[i] = half_of(cell.box[i], true);
      settle(std::move(lower), 0, ledger);
      settle(std::move(cell.box), 0, ledger);
    }
  }

 private:
  std::size_t widest_side(const Box& window) const {
    std::size_t widest = 0;
    for (std::size_t i = 1; i < window.size(); ++i) {
      if (relative_width(window[i], frame_[i]) > relative_width(window[widest], frame_[widest])) widest = i;
    }
    return widest;
  }

  void settle(Box window, int waits, Ledger& ledger) {
    const Coverage coverage = preimage_.cover(window);
    if (coverage.membership != Membership::unknown) return ledger.close(window, coverage.membership, coverage.volume);
    const std::size_t i = widest_side(window);
    const double size = relative_width(window[i], frame_[i]);
    ledger.keep({.box = std::move(window), .kind = waits, .notes = notes_for(coverage.inputs)},
                is_flat_ ? Interval() : coverage.volume, size);
  }

  const Box& frame_;
  bool is_flat_;
  Preimage preimage_;
  Box inputs_;
};

const Problem& with_few_formulas(const Problem& problem) {
  constexpr std::size_t max_formulas = 6;
  if (problem.formulas.empty() || problem.formulas.size() > max_formulas)
    throw Error("an image takes from 1 to 6 formulas, not " + std::to_string(problem.formulas.size()));
  return problem;
}

// A bounded box around the image; absent if that is proved empty.
std::optional<Box> frame_of(const Problem& problem, const Model& model, Budget& budget) {
  const SearchOptions& options = budget.options();
  if (!model.core) return std::nullopt;
  Batch batch(model.program);
  batch.evaluate(*model.core, 1);
  Box frame;
  for (std::size_t i = 0; i < model.formulas; ++i) {
    Interval side = batch.form(0, i).range;
    if (!side.is_empty() && !side.is_bounded()) {
      // One pass may see a pole where there is none, or one that the constraints keep away from.
      const SearchOptions brief{
          .rel = 0.1, .timeout = options.timeout, .max_boxes = 20'000, .threads = 1, .eq_tol = options.eq_tol};
      side = range({problem.variables, {problem.formulas[i]}, problem.constraints}, brief).outer;
      if (!side.is_empty() && !side.is_bounded() && budget.poll()) throw BudgetSpent{};
    }
    if (side.is_empty()) return std::nullopt;
    if (!side.is_bounded())
      throw Error("formula " + std::to_string(i + 1) + " is not seen to be bounded; add a constraint that bounds it");
    frame.push_back(side);
  }
  return frame;
}

Paving survey_image(const Problem& problem, const SearchOptions& options, Budget& budget) {
  const Model model(with_few_formulas(problem), options.eq_tol);
  const std::optional<Box> frame = frame_of(problem, model, budget);
  if (!frame) return {.status = Status::converged, .volume = 0};
  const bool flat = is_flat(problem);
  Cell root{.box = *frame, .notes = notes_for(*model.core)};
  root.notes[1] = flat ? 0 : volume_of(*frame).hi();
  return survey(
      std::move(root), [&] { return std::make_unique<Mapper>(model, *frame, flat); }, !model.graph.parameters.empty(),
      budget);
}

Paving image_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  Paving paving;
  if (within_budget([&] { paving = survey_image(problem, options, budget); })) return paving;
  Box frame;
  for (const Function& formula : problem.formulas) frame.push_back(natural_range(formula, problem.variables));
  if (std::ranges::any_of(frame, &Interval::is_empty)) return {.status = Status::converged, .volume = 0};
  return unsurveyed(frame, budget);
}

// One window that is never divided: only its inputs are.
Membership membership_of(const Problem& problem, const Box& values, const SearchOptions& options, Budget& budget) {
  const Model model(with_few_formulas(problem), options.eq_tol);
  if (values.size() != model.formulas)
    throw Error("the point has " + std::to_string(values.size()) + " coordinates, not " +
                std::to_string(model.formulas));
  if (!std::ranges::all_of(values, &Interval::is_bounded)) throw Error("the point must be finite");
  if (!model.core) return Membership::outside;
  // Forms are judged against a window of this size, so that they get as fine as rounding lets them.
  const Box gauge(values.size(), unchecked(0, 1e-25));
  Preimage preimage(model, Box(values.size(), unchecked(0, 1)));
  Coverage coverage{.membership = Membership::unknown, .inputs = *model.core};
  for (std::size_t step = 0; step < 40 * model.graph.arity + 40 && coverage.membership == Membership::unknown; ++step) {
    if (budget.poll()) break;
    preimage.load(gauge, coverage.inputs);
    coverage = preimage.cover(values);
  }
  return coverage.membership;
}

}  // namespace
}  // namespace detail::sets

template <class>
Paving image(const Problem& problem, const SearchOptions& options) {
  return detail::guarded(
      [&] { return search_to_tolerance(problem, options, detail::Formulas::values, detail::sets::image_of); });
}
template Paving image<>(const Problem&, const SearchOptions&);

Membership reaches(const Problem& problem, const Box& values, const SearchOptions& options) {
  return detail::guarded([&] {
    const detail::Restated question = with_double_eq_tol(problem, options, detail::Formulas::values);
    detail::Budget budget(question.options);
    Membership membership = Membership::unknown;
    detail::within_budget(
        [&] { membership = detail::sets::membership_of(question.problem, values, question.options, budget); });
    return membership;
  });
}

}  // namespace pincer
