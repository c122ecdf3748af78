// The joint range of several formulas. It is the space of values that is divided, so overlaps count once; each node
// carries the boxes of inputs that may map into it.
#include <algorithm>
#include <string>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "pincer/range.hpp"
#include "pincer/sets.hpp"
#include "rounding/environment.hpp"
#include "sets/preimage.hpp"
#include "sets/volume_search.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {
namespace detail::sets {
namespace {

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

class ImageProcessor final : public VolumeProcessor {
 public:
  ImageProcessor(const BoundedModel& model, const Box& frame, bool is_flat, Meter& meter)
      : meter_(meter), frame_(frame), is_flat_(is_flat), preimage_(model, frame) {}

  void divide(std::span<const VolumeNode> nodes, VolumeResults& results) override {
    for (const VolumeNode& node : nodes) {
      const auto stopwatch = meter_.time("preimage");
      stopwatch.count(0);
      const bool is_coarse = preimage_.load(node.box, node.inputs);
      const std::optional<std::size_t> i = widest_side(node.box, frame_);
      if (!i || (is_coarse && node.refinements < tuning::image_refinements_limit)) {
        settle(node.box, node.refinements + 1, results);
        continue;
      }
      for (Box& half : bisect(node.box, *i)) settle(std::move(half), 0, results);
    }
  }

 private:
  void settle(Box window, int refinements, VolumeResults& results) {
    Coverage coverage = preimage_.cover(window);
    if (coverage.membership != Membership::unknown) return results.close(window, coverage.membership, coverage.volume);
    const std::optional<std::size_t> i = widest_side(window, frame_);
    const double size = i ? relative_width(window[*i], frame_[*i]) : 0;
    VolumeNode node{{std::move(window)}, is_flat_ ? Interval() : coverage.volume};
    node.refinements = refinements;
    node.inputs = std::move(coverage.inputs);
    results.keep(std::move(node), size);
  }

  Meter& meter_;
  const Box& frame_;
  bool is_flat_;
  Preimage preimage_;
};

const Problem& with_few_formulas(const Problem& problem) {
  constexpr std::size_t max_formulas = 6;
  if (problem.formulas.empty() || problem.formulas.size() > max_formulas)
    throw Error("an image takes from 1 to 6 formulas, not " + std::to_string(problem.formulas.size()));
  return problem;
}

// A bounded box around the image; absent if that is proved empty.
std::optional<Box> frame_of(const Problem& problem, const BoundedModel& model, Budget& budget) {
  const SearchOptions& options = budget.options();
  if (!model.core) return std::nullopt;
  Batch batch(model.program());
  batch.evaluate(*model.core, 1);
  Box frame;
  for (std::size_t i = 0; i < model.formulas(); ++i) {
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

Paving search_image(const Problem& problem, const SearchOptions& options, Budget& budget) {
  const BoundedModel model(with_few_formulas(problem), options.eq_tol);
  const std::optional<Box> frame = frame_of(problem, model, budget);
  if (!frame) return {.status = Status::converged, .volume = 0};
  const bool flat = is_flat(problem);
  VolumeNode root{{*frame}, unchecked(0, flat ? 0 : volume(*frame).hi())};
  root.inputs = *model.core;
  const auto factory = [&](Meter& meter) { return std::make_unique<ImageProcessor>(model, *frame, flat, meter); };
  return enclose_volume(std::move(root), factory, !model.graph.parameters.empty(), budget);
}

Paving image_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  Paving paving;
  if (within_budget([&] { paving = search_image(problem, options, budget); })) return paving;
  Box frame;
  for (const Function& formula : problem.formulas) frame.push_back(natural_range(formula, problem.variables));
  if (std::ranges::any_of(frame, &Interval::is_empty)) return {.status = Status::converged, .volume = 0};
  return unsearched_paving(frame, budget);
}

// One window that is never divided: only its inputs are.
Membership membership_of(const Problem& problem, const Box& values, const SearchOptions& options, Budget& budget) {
  const BoundedModel model(with_few_formulas(problem), options.eq_tol);
  if (values.size() != model.formulas())
    throw Error("the point has " + std::to_string(values.size()) + " coordinates, not " +
                std::to_string(model.formulas()));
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
