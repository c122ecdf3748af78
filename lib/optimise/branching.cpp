#include "optimise/branching.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "interval/access.hpp"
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
  if (hi > 0x1p16 * near) return std::sqrt(near) * std::sqrt(hi);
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

void Brancher::weigh(const Survey& survey, std::span<const double> multipliers) {
  const std::size_t n = survey.box.size();
  is_singular_ = false;
  for (std::size_t function = 0; function < survey.is_active.size(); ++function)
    is_singular_ = is_singular_ || survey.forms[function].regularity < Regularity::lipschitz;
  weights_.assign(n, 0);
  if (survey.model.has_slopes) weigh_by_slopes(survey, multipliers);
  is_nonlinear_.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    is_nonlinear_[j] = weights_[j] > 0;
    // Slopes are blind to steps, and to all else when there are none.
    const double width = relative_width(survey.box[j], survey.model.task.bounds[j]);
    weights_[j] += (is_singular_ ? 0.05 : 1e-9) * width;
  }
}

// Each function has a share, which it divides among the variables.
void Brancher::weigh_by_slopes(const Survey& survey, std::span<const double> multipliers) {
  const std::size_t functions = survey.is_active.size();
  totals_.assign(functions, 0);
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    for (const auto [function, output] : survey.model.slopes[j])
      totals_[function] += variation(survey.forms[output], survey.box[j]);
  }
  shares_.assign(functions, 0);
  double gap = 0;
  double count = 0;
  for (std::size_t function = 0; function < functions; ++function) {
    if (!survey.is_active[function] || totals_[function] == 0) continue;
    shares_[function] = std::abs(multipliers[function]) * std::min(survey.forms[function].error, 1e150);
    gap += shares_[function];
    ++count;
  }
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    for (const auto [function, output] : survey.model.slopes[j]) {
      if (!survey.is_active[function] || totals_[function] == 0) continue;
      const double share = (gap > 0 && gap < infinity ? shares_[function] / gap : 0) + 1 / count;
      const double own = variation(survey.forms[output], survey.box[j]);
      const double width = relative_width(survey.box[j], survey.model.task.bounds[j]);
      const double singular = own == infinity ? width : own > 0 ? width / 8 : 0;
      weights_[j] += share * (totals_[function] < infinity ? own / totals_[function] : singular);
    }
  }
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
