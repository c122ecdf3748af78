#include "optimise/branching.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "interval/access.hpp"
#include "optimise/symbols.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

double width_of(Interval side) { return std::min(side.hi() - side.lo(), largest); }
double magnitude_of(Interval side) { return std::max(-side.lo(), side.hi()); }
bool can_be_cut(Interval side) { return next_up(side.lo()) < side.hi(); }

// The width, in units that suit the variable where it now is.
double relative_width(Interval side, const Bounds& bounds) {
  const double width = side.hi() - side.lo();
  if (width == 0 || width == infinity) return std::min(width, 4.0);
  return width / std::min(width_of(bounds.outer()), std::max(1.0, magnitude_of(side)));
}

// How much of its width a side has kept.
double kept_of(Interval whole, Interval part) {
  const double width = whole.hi() - whole.lo();
  if (width == infinity) return part.hi() - part.lo() == infinity ? 1 : 0.25;
  return width > 0 ? (part.hi() - part.lo()) / width : 0;
}

// How far the slope's variation over the box can move a function along one side.
double variation(const Form& slope, Interval side) {
  if (side.lo() == side.hi() || slope.variables.empty()) return 0;
  if (slope.regularity < Regularity::defined) return infinity;
  const double spread = slope.range.hi() - slope.range.lo();
  return spread == 0 ? 0 : spread * (side.hi() - side.lo());
}

// For 0 <= lo < hi: the double halfway between them in the order of all doubles.
double ordinal_middle(double lo, double hi) {
  return std::bit_cast<double>((std::bit_cast<std::uint64_t>(lo + 0.0) + std::bit_cast<std::uint64_t>(hi)) / 2);
}

// For a side that reaches at least as far above zero as below.
double cut_of_positive(double lo, double hi, double scale, bool prefers_zero) {
  if (lo < 0 && (prefers_zero || hi == infinity)) return 0;
  const double near = std::max(lo, 1.0);
  if (hi == infinity) return std::min(lo < 1 ? 4 : 4 * near * near, largest);
  if (hi > 0x1p10 * near) return std::sqrt(near) * std::sqrt(hi);
  if (hi < 0x1p-40 * scale && hi > 4 * lo) return lo < 0 ? 0 : ordinal_middle(lo, hi);
  // Off the middle, where minimisers of symmetric problems lie: both halves would keep them.
  return 0.52 * lo + 0.48 * hi;
}

}  // namespace

double cut_of(Interval side, const Bounds& bounds, bool prefers_zero) {
  const double scale = std::min(1.0, width_of(bounds.outer()));
  const double cut = side.hi() >= -side.lo() ? cut_of_positive(side.lo(), side.hi(), scale, prefers_zero)
                                             : -cut_of_positive(-side.hi(), -side.lo(), scale, prefers_zero);
  return std::clamp(cut, next_up(side.lo()), next_down(side.hi()));
}

double simplest_in(Interval side) {
  if (holds_zero(side)) return 0;
  if (side.hi() < 0) return -simplest_in(unchecked(-side.hi(), -side.lo()));
  const auto lo = std::bit_cast<std::uint64_t>(side.lo());
  const auto hi = std::bit_cast<std::uint64_t>(std::min(side.hi(), std::min(2 * side.lo(), largest)));
  return std::bit_cast<double>(hi & ~(std::bit_floor((lo - 1) ^ hi) - 1));
}

void Brancher::weigh(const Survey& survey, double gap) {
  const std::size_t n = survey.box.size();
  is_singular_ = false;
  for (std::size_t function = 0; function < survey.is_active.size(); ++function)
    is_singular_ = is_singular_ || survey.forms[function].regularity < Regularity::lipschitz;
  weights_.assign(n, 0);
  if (survey.model.has_slopes) {
    weigh_by_slopes(survey);
    const Interval range = survey.forms[0].range;
    if (survey.model.has_waves && totals_[0] > 16 * (range.hi() - range.lo())) weigh_by_envelope(survey, gap);
  }
  is_nonlinear_.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    is_nonlinear_[j] = weights_[j] > 0;
    // Slopes are blind to steps, and to all else when there are none.
    const double width = relative_width(survey.box[j], survey.model.task.bounds[j]);
    weights_[j] += (is_singular_ ? 0.05 : 1e-9) * width;
  }
}

// A function has a share by how far it is from linear, and divides it among the variables.
void Brancher::weigh_by_slopes(const Survey& survey) {
  totals_.assign(survey.is_active.size(), 0);
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    for (const auto [function, output] : survey.model.slopes[j])
      totals_[function] += variation(survey.forms[output], survey.box[j]);
  }
  shares_.assign(totals_.size(), 0);
  for (std::size_t function = 0; function < totals_.size(); ++function) {
    const Form& form = survey.forms[function];
    if (survey.is_active[function] && totals_[function] > 0)
      shares_[function] = form.error == infinity ? 1 : (form.error + 1e-300) / (form.error + norm_of(form) + 1e-300);
  }
  const double all_shares = std::accumulate(shares_.begin(), shares_.end(), 1e-300);
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    const double width = relative_width(survey.box[j], survey.model.task.bounds[j]);
    for (const auto [function, output] : survey.model.slopes[j]) {
      const double own = variation(survey.forms[output], survey.box[j]);
      if (own == 0) continue;
      weights_[j] += shares_[function] / all_shares *
                     (totals_[function] < infinity ? own / totals_[function]
                      : own == infinity            ? width
                                                   : width / 8);
    }
    weights_[j] *= std::sqrt(std::sqrt(width));
  }
}

// A sine of many periods has a steep slope, yet no cut narrows its range. While the rest of the objective varies enough
// to account for the gap, the rest decides.
void Brancher::weigh_by_envelope(const Survey& survey, double gap) {
  const Graph& graph = survey.model.task.graph;
  evaluate_natural(graph, survey.box, ranges_);
  adjoints_.assign(ranges_.size(), 0);
  adjoints_[graph.outputs[0]] = 1;
  smears_.assign(weights_.size(), 0);
  bool has_full_wave = false;
  double total = 0;
  for (std::size_t id = ranges_.size(); id-- > 0;) {
    const Node& node = graph.nodes[id];
    const std::span<const NodeId> inputs = node.inputs();
    if (adjoints_[id] == 0) continue;
    if (node.op == Op::select || ranges_[id].range.is_empty()) return;
    if (node.op == Op::variable) total += smears_[node.index] = adjoints_[id] * width_of(survey.box[node.index]);
    if (inputs.empty()) continue;
    const Interval a = ranges_[inputs.front()].range;
    if (is_wave(node.op) && width_of(a) > 32 * std::numbers::pi) {
      has_full_wave = true;
      continue;
    }
    const auto slopes = derivatives(node.operation(), a, ranges_[inputs.back()].range, ranges_[id].range);
    for (std::size_t k = 0; k < inputs.size(); ++k) adjoints_[inputs[k]] += adjoints_[id] * slopes[k].magnitude();
  }
  if (!has_full_wave || !(total > gap && total < infinity)) return;
  for (std::size_t j = 0; j < weights_.size(); ++j) weights_[j] = weights_[j] / 64 + smears_[j] / total;
}

std::optional<std::size_t> Brancher::choose(const Survey& survey, std::span<const Interval> part) const {
  std::optional<std::size_t> best;
  double most = -1;
  for (std::size_t j = 0; j < part.size(); ++j) {
    const double weight = weights_[j] * kept_of(survey.box[j], part[j]);
    if (weight > most && can_be_cut(part[j])) most = weight, best = j;
  }
  return best;
}

double Brancher::share_left(const Survey& survey, std::span<const Interval> part) const {
  double before = 0;
  double after = 0;
  for (std::size_t j = 0; j < part.size(); ++j) {
    before += weights_[j];
    after += weights_[j] * kept_of(survey.box[j], part[j]);
  }
  return before > 0 ? after / before : 1;
}

}  // namespace pincer::detail::optimise
