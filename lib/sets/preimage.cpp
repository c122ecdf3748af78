#include "sets/preimage.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "sets/window.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail::sets {
namespace {

// The error of a form, in widths of the window, above which its box is halved, and above which the window waits.
constexpr double coarse = 0.125, too_coarse = 1;
// Boxes that only touch would leave cracks between their inner sets, so the most promising are tried enlarged.
constexpr std::size_t tried_boxes = 2;
constexpr double aimed_enlargement = 1.1, blind_enlargement = 2.5;

double ratio(double x, double y) { return x < 1e30 * y ? x / y : x > 0 ? 1e30 : 0; }

}  // namespace

Preimage::Preimage(const BoundedModel& model, Box frame)
    : model_(model),
      frame_(std::move(frame)),
      batch_(model.program()),
      trial_batch_(model.program()),
      propagator_(model.graph),
      targets_(model.targets()) {}

double Preimage::coarseness(const Batch& batch, std::size_t index, std::span<const Interval> box,
                            std::span<const Interval> window) const {
  double worst = 0, spread = 0, rough_size = 0;
  for (std::size_t output = 0; output < model_.outputs(); ++output) {
    const Form form = batch.form(index, output);
    if (model_.condition_of(output).fails_for_all(form.range)) return 0;
    if (output >= model_.formulas() && model_.condition_of(output).holds_on(form)) continue;
    if (form.regularity < Regularity::continuous || std::isinf(form.error)) {
      for (const std::uint32_t j : form.variables)
        rough_size = std::max(rough_size, relative_width(box[j], (*model_.core)[j]));
    } else if (output < model_.formulas()) {
      const double width = window[output].hi() - window[output].lo();
      worst = std::max(worst, ratio(form.error, width));
      spread = std::max(spread, ratio(form.range.hi() - form.range.lo(), width));
    } else {
      // A constraint blurs the image by the share of the box that it leaves undecided.
      worst = std::max(worst, spread * std::min(ratio(form.error, form.range.hi() - form.range.lo()), 1.0));
    }
  }
  if (rough_size == 0) return worst;
  // The error at a step never shrinks, so there the box just keeps pace with the window.
  double window_size = 0;
  for (std::size_t i = 0; i < window.size(); ++i)
    window_size = std::max(window_size, relative_width(window[i], frame_[i]));
  return std::max(worst, coarse * ratio(rough_size, window_size));
}

// Tries each variable, and appends the halves that are finest. False if halving cannot help.
bool Preimage::bisect(std::span<const Interval> box, double before, std::span<const Interval> window) {
  const std::size_t n = box.size();
  trials_.clear();
  require_memory((2 * n + 1) * n * sizeof(Interval));
  for (std::size_t k = 0; k < 2 * n; ++k) {
    spend(n);
    trials_.insert(trials_.end(), box.begin(), box.end());
    trials_[k * n + k / 2] = half_of(box[k / 2], k % 2 == 1);
  }
  for (const Interval side : box) trials_.emplace_back(side.mid());
  trial_batch_.evaluate(trials_, 2 * n + 1);
  const auto trial = [&](std::size_t k) {
    return coarseness(trial_batch_, k, std::span(trials_).subspan(k * n, n), window);
  };
  // What remains at a point is due to parameters and rounding.
  if (before <= coarse + 1.25 * trial(2 * n)) return false;

  double widest = 0;
  for (std::size_t j = 0; j < n; ++j) widest = std::max(widest, relative_width(box[j], (*model_.core)[j]));
  std::size_t best = n;
  double best_score = infinity;
  for (std::size_t j = 0; j < n; ++j) {
    const double width = relative_width(box[j], (*model_.core)[j]);
    if (width == 0) continue;
    // A wide variable goes first where nothing gains much, since a wave may need several cuts to gain at all.
    const double score = (trial(2 * j) + trial(2 * j + 1)) / (2 * before) - 0.1 * width / widest;
    if (score < best_score) best_score = score, best = j;
  }
  if (best == n) return false;
  boxes_.insert(boxes_.end(), &trials_[2 * best * n], &trials_[2 * (best + 1) * n]);
  return true;
}

bool Preimage::load(std::span<const Interval> window, const Box& inputs) {
  const std::size_t n = model_.graph.arity;
  std::size_t count = inputs.size() / n;
  batch_.evaluate(inputs, count);
  boxes_.clear();
  bool lags = false;
  for (std::size_t k = 0; k < inputs.size() / n; ++k) {
    const std::span<const Interval> box = std::span(inputs).subspan(k * n, n);
    const double before = coarseness(batch_, k, box, window);
    if (before > coarse && count < tuning::image_inputs_limit && bisect(box, before, window)) {
      lags = lags || before > too_coarse;
      ++count;
    } else {
      boxes_.insert(boxes_.end(), box.begin(), box.end());
    }
  }
  if (boxes_.size() > inputs.size()) batch_.evaluate(boxes_, count);
  if (patches_.size() < count) patches_.resize(count);
  live_.clear();
  for (std::size_t k = 0; k < count; ++k) {
    if (patches_[k].load(model_, batch_, k, Patch::Use::outer)) live_.push_back(k);
  }
  return lags && count < tuning::image_inputs_limit;
}

bool Preimage::propagate(std::span<Interval> box, std::span<const Interval> window) {
  std::ranges::copy(window, targets_.begin());
  return propagator_.contract(box, targets_);
}

Coverage Preimage::cover(std::span<const Interval> window) {
  const std::size_t n = model_.graph.arity;
  Coverage coverage;
  Box& inputs = coverage.inputs;
  candidates_.clear();
  for (const std::size_t k : live_) {
    spend(8 * n);
    inputs.insert(inputs.end(), boxes_.begin() + k * n, boxes_.begin() + (k + 1) * n);
    const std::span<Interval> box = std::span(inputs).last(n);
    double depth = 0;
    if (patches_[k].narrow(window, box, depth) && (!patches_[k].is_rough() || propagate(box, window))) {
      candidates_.push_back({depth, k, candidates_.size()});
    } else {
      inputs.resize(inputs.size() - n);
    }
  }
  if (candidates_.empty()) return coverage;
  std::ranges::partial_sort(
      candidates_, candidates_.begin() + std::min(candidates_.size(), tried_boxes),
      [](const Candidate& x, const Candidate& y) { return x.depth != y.depth ? x.depth > y.depth : x.box < y.box; });
  const double share = reached_share(window, inputs);
  const Interval whole = volume(window);
  coverage.membership = share == 1 ? Membership::inside : Membership::unknown;
  coverage.volume = share == 1 ? whole : unchecked(mul_down(share, whole.lo()), possible_volume(window));
  return coverage;
}

// It ends within the variables' true ranges, or else around one that holds no double.
void Preimage::enlarge(std::span<Interval> box, double factor) const {
  for (std::size_t j = 0; j < box.size(); ++j) {
    const Interval range = meet(model_.inner[j], unchecked(-largest, largest));
    const double margin = (factor - 1) * (box[j].hi() / 2 - box[j].lo() / 2) + 0x1p-44 * (*model_.core)[j].magnitude();
    box[j] = range.is_empty() ? model_.outer[j]
                              : unchecked(std::clamp(box[j].lo() - margin, range.lo(), range.hi()),
                                          std::clamp(box[j].hi() + margin, range.lo(), range.hi()));
  }
}

double Preimage::reached_share(std::span<const Interval> window, const Box& inputs) {
  const std::size_t n = model_.graph.arity;
  trials_.clear();
  for (const Candidate& candidate : std::span(candidates_).first(std::min(candidates_.size(), tried_boxes))) {
    trials_.insert(trials_.end(), boxes_.begin() + candidate.patch * n, boxes_.begin() + (candidate.patch + 1) * n);
    patches_[candidate.patch].aim(window, std::span(trials_).last(n));
    enlarge(std::span(trials_).last(n), aimed_enlargement);
    trials_.insert(trials_.end(), inputs.begin() + candidate.box * n, inputs.begin() + (candidate.box + 1) * n);
    enlarge(std::span(trials_).last(n), blind_enlargement);
  }
  const std::size_t count = trials_.size() / n;
  trial_batch_.evaluate(trials_, count);
  double share = 0;
  for (std::size_t k = 0; k < count && share < 1; ++k) {
    if (trial_.load(model_, trial_batch_, k, Patch::Use::inner)) share = std::max(share, trial_.reached_share(window));
  }
  return share;
}

// The image lies in the hull of the ranges, and between the two planes that support all patches in one direction.
double Preimage::possible_volume(std::span<const Interval> window) const {
  Normal sides;
  const std::span<Interval> part = std::span(sides).first(window.size());
  for (std::size_t i = 0; i < window.size(); ++i) {
    Interval range = Interval::empty();
    for (const Candidate& candidate : candidates_) range = join(range, patches_[candidate.patch].range(i));
    part[i] = meet(range, window[i]);
  }
  const double most = volume(part).hi();
  const std::optional<Patch::Direction> direction = patches_[candidates_.front().patch].deepest_facet(part);
  if (!direction) return most;
  Interval extent = Interval::empty();
  for (const Candidate& candidate : candidates_) extent = join(extent, patches_[candidate.patch].extent(*direction));
  Normal normal;
  std::copy_n(direction->begin(), window.size(), normal.begin());
  return mul_up(most, most_share(normal, part, extent));
}

}  // namespace pincer::detail::sets
