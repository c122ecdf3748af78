#include "optimise/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "algebra/symbols.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

double width_of(Interval side) { return std::min(side.hi() - side.lo(), largest); }
double magnitude_of(Interval side) { return std::max(-side.lo(), side.hi()); }

// The width, in units that suit the variable where it now is.
double scaled_width(Interval side, const Bounds& bounds) {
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

bool is_wave(const Node& node) { return node.op == Op::sin || node.op == Op::cos; }

}  // namespace

Brancher::Brancher(const Workspace& workspace)
    : workspace_(workspace), model_(workspace.model), has_waves_(std::ranges::any_of(model_.graph.nodes, is_wave)) {}

void Brancher::weigh(const Lane& lane) {
  const std::size_t n = lane.frame.size();
  is_singular_ = false;
  for (std::size_t function = 0; function < lane.is_active.size(); ++function)
    is_singular_ = is_singular_ || lane.forms[function].regularity < Regularity::lipschitz;
  weights_.assign(n, 0);
  if (const Jacobian* jacobian = workspace_.jacobian()) {
    weigh_by_slopes(lane, *jacobian);
    const double gap = workspace_.goal.cutoff - lane.lower;
    const Interval range = lane.forms[0].range;
    if (has_waves_ && totals_[0] > 16 * (range.hi() - range.lo())) weigh_by_envelope(lane, gap);
  }
  for (std::size_t j = 0; j < n; ++j) {
    // Slopes are blind to steps, and to all else when there are none.
    const double width = scaled_width(lane.frame[j], model_.bounds[j]);
    weights_[j] += (is_singular_ ? 0.05 : model_.bounds[j].is_discrete() ? 1e-3 : 1e-9) * width;
  }
}

// A function has a share by how far it is from linear, and divides it among the variables.
void Brancher::weigh_by_slopes(const Lane& lane, const Jacobian& jacobian) {
  totals_.assign(lane.is_active.size(), 0);
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    for (const auto [function, column, output, node] : jacobian.column(j))
      totals_[function] += variation(lane.forms[output], lane.frame[j]);
  }
  shares_.assign(totals_.size(), 0);
  for (std::size_t function = 0; function < totals_.size(); ++function) {
    const Form& form = lane.forms[function];
    if (lane.is_active[function] && totals_[function] > 0)
      shares_[function] = form.error == infinity ? 1 : (form.error + 1e-300) / (form.error + norm_of(form) + 1e-300);
  }
  const double all_shares = std::accumulate(shares_.begin(), shares_.end(), 1e-300);
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    const double width = scaled_width(lane.frame[j], model_.bounds[j]);
    for (const auto [function, column, output, node] : jacobian.column(j)) {
      const double own = variation(lane.forms[output], lane.frame[j]);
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
void Brancher::weigh_by_envelope(const Lane& lane, double gap) {
  const Graph& graph = model_.graph;
  evaluate_natural(graph, lane.frame, ranges_);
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
    if (node.op == Op::variable) total += smears_[node.index] = adjoints_[id] * width_of(lane.frame[node.index]);
    if (inputs.empty()) continue;
    const Interval a = ranges_[inputs.front()].range;
    if (is_wave(node) && width_of(a) > 32 * std::numbers::pi) {
      has_full_wave = true;
      continue;
    }
    const auto slopes = derivatives(node.operation(), a, ranges_[inputs.back()].range, ranges_[id].range);
    for (std::size_t k = 0; k < inputs.size(); ++k) adjoints_[inputs[k]] += adjoints_[id] * slopes[k].magnitude();
  }
  if (!has_full_wave || !(total > gap && total < infinity)) return;
  for (std::size_t j = 0; j < weights_.size(); ++j) weights_[j] = weights_[j] / 64 + smears_[j] / total;
}

std::optional<std::size_t> Brancher::choose(const Lane& lane) const {
  const Box& part = lane.box;
  std::optional<std::size_t> best;
  double most = -1;
  for (std::size_t j = 0; j < part.size(); ++j) {
    const double weight = weights_[j] * kept_of(lane.frame[j], part[j]);
    if (weight > most && can_split(model_.bounds[j], part[j])) most = weight, best = j;
  }
  return best;
}

double Brancher::share_left(const Lane& lane) const {
  const Box& part = lane.box;
  double before = 0;
  double after = 0;
  for (std::size_t j = 0; j < part.size(); ++j) {
    before += weights_[j];
    after += weights_[j] * kept_of(lane.frame[j], part[j]);
  }
  return before > 0 ? after / before : 1;
}

}  // namespace pincer::detail
