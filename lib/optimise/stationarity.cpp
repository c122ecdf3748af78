#include "optimise/stationarity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "optimise/symbols.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// A Newton step costs the cube of this.
constexpr std::size_t most_unknowns = 64;

// The ways in which one variable can move without harm, all over the box.
struct Freedom {
  bool may_fall = true, may_rise = true;
  bool is_unconstrained = true;  // No active constraint depends on it.
  const Form* slope = nullptr;   // The objective's.
};

Freedom freedom_of(const Survey& survey, std::size_t j) {
  Freedom freedom;
  for (const auto [function, output] : survey.model.slopes[j]) {
    if (!survey.is_active[function]) continue;
    const Form& slope = survey.forms[output];
    if (slope.regularity < Regularity::defined) return {false, false, false};
    if (function == 0) freedom.slope = &slope;
    if (function > 0) freedom.is_unconstrained = false;
    const bool is_one_sided = function == 0 || !survey.model.task.conditions[function - 1].is_equality();
    freedom.may_fall = freedom.may_fall && is_one_sided && slope.range.lo() >= 0;
    freedom.may_rise = freedom.may_rise && is_one_sided && slope.range.hi() <= 0;
  }
  return freedom;
}

bool is_lipschitz(const Survey& survey) {
  for (std::size_t function = 0; function < survey.is_active.size(); ++function) {
    if (survey.forms[function].regularity < Regularity::lipschitz) return false;
  }
  return true;
}

// The range of a slope on a part of side j.
Interval slope_on(const Form& slope, std::size_t j, Interval side, Interval part, std::span<Interval> symbols) {
  return meet(range_over(slope, symbols, j, symbol_on(side, part)), slope.range);
}

}  // namespace

Interval lower_face(Interval side, const Bounds& bounds) {
  return unchecked(side.lo(), std::clamp(bounds.lower().hi(), side.lo(), side.hi()));
}

Interval upper_face(Interval side, const Bounds& bounds) {
  return unchecked(std::clamp(bounds.upper().lo(), side.lo(), side.hi()), side.hi());
}

bool Stationarity::contract(const Survey& survey, std::span<Interval> symbols, std::span<Interval> box) {
  faces_suffice_.assign(box.size(), false);
  if (!survey.model.has_slopes || !is_lipschitz(survey)) return true;
  equations_.clear();
  unknowns_.clear();
  const bool is_bounded =
      std::all_of(box.begin(), box.end(), [](Interval side) { return side.lo() > -infinity && side.hi() < infinity; });
  for (std::size_t j = 0; j < box.size(); ++j) {
    const Interval side = box[j];
    const Bounds& bounds = survey.model.task.bounds[j];
    const Freedom freedom = freedom_of(survey, j);
    spend_flops(freedom.slope != nullptr ? 8 * freedom.slope->variables.size() : 0);
    // Lemma Monotone.
    if (freedom.may_fall && side.lo() > -infinity) {
      box[j] = lower_face(side, bounds);
    } else if (freedom.may_rise && side.hi() < infinity) {
      box[j] = upper_face(side, bounds);
    }
    if (is_bounded && freedom.is_unconstrained && freedom.slope != nullptr &&
        !test_variable(survey, j, symbols, box[j]))
      return false;
  }
  return newton_step(survey, symbols);
}

// Lemma Stationary: at a minimiser the slope is zero, or at least zero at the lower bound, or at most at the upper.
bool Stationarity::test_variable(const Survey& survey, std::size_t j, std::span<Interval> symbols, Interval& side) {
  const Interval whole = survey.box[j];
  const Bounds& bounds = survey.model.task.bounds[j];
  const Form& slope = survey.forms[survey.model.slopes[j].front().output];
  const Interval lower = lower_face(whole, bounds);
  const Interval upper = upper_face(whole, bounds);
  const bool may_be_at_lower = whole.lo() <= bounds.lower().hi() && slope_on(slope, j, whole, lower, symbols).hi() >= 0;
  const bool may_be_at_upper = whole.hi() >= bounds.upper().lo() && slope_on(slope, j, whole, upper, symbols).lo() <= 0;
  bool may_be_inside = holds_zero(slope.range);

  // Lemma Concave.
  const std::optional<std::uint32_t> curvature = survey.model.curvatures[j];
  if (curvature && survey.forms[0].regularity == Regularity::smooth) {
    const Form& form = survey.forms[*curvature];
    faces_suffice_[j] = form.regularity >= Regularity::defined && form.range.hi() <= 0;
    may_be_inside = may_be_inside && !(faces_suffice_[j] && form.range.hi() < 0);
  }

  if (!may_be_at_lower && !may_be_at_upper) {
    if (whole.lo() < whole.hi() && slope.error < norm_of(slope)) {
      equations_.push_back(&slope);
      unknowns_.push_back(j);
    }
    return may_be_inside && narrow_symbols(slope, Interval(), symbols);
  }
  Interval kept = Interval::empty();
  if (may_be_inside) {
    // Only this symbol may be narrowed, since the slope need not vanish.
    const Interval before = symbols[j];
    const Interval range = range_over(slope, symbols);
    const auto own = std::lower_bound(slope.variables.begin(), slope.variables.end(), j);
    const double a = own != slope.variables.end() && *own == j ? slope.coefficients[own - slope.variables.begin()] : 0;
    if (holds_zero(range)) {
      const Interval symbol = meet(within_room(before, a, -range.lo()), within_room(before, -a, range.hi()));
      if (!symbol.is_empty()) kept = part_of(whole, symbol);
    }
  }
  if (kept.is_empty()) faces_suffice_[j] = true;
  if (may_be_at_lower) kept = join(kept, lower);
  if (may_be_at_upper) kept = join(kept, upper);
  side = meet(side, kept);
  return !side.is_empty();
}

// Any combination of the equations holds too. Those that an approximate inverse of their own block gives nearly isolate
// one unknown each.
bool Stationarity::newton_step(const Survey& survey, std::span<Interval> symbols) {
  const std::size_t m = equations_.size();
  const std::size_t n = survey.box.size();
  if (m < 2 || m > most_unknowns) return true;
  hessian_.assign(m * n, 0);
  block_.resize(m * m);
  inverse_.resize(m * m);
  norms_.resize(m);
  for (std::size_t i = 0; i < m; ++i) {
    const Form& form = *equations_[i];
    for (std::size_t k = 0; k < form.variables.size(); ++k) hessian_[i * n + form.variables[k]] = form.coefficients[k];
    for (std::size_t k = 0; k < m; ++k) block_[i * m + k] = hessian_[i * n + unknowns_[k]];
    norms_[i] = std::abs(form.centre) + norm_of(form) + form.error;
  }
  if (!lu_.factor(block_, m) || !lu_.invert(inverse_)) return true;
  all_variables_.resize(n);
  std::iota(all_variables_.begin(), all_variables_.end(), 0);
  for (std::size_t i = 0; i < m; ++i) {
    row_.assign(n, 0);
    double centre = 0;
    double error = 0;
    double size = 0;
    for (std::size_t k = 0; k < m; ++k) {
      const double weight = inverse_[i * m + k];
      centre += weight * equations_[k]->centre;
      error += std::abs(weight) * equations_[k]->error;
      size += std::abs(weight) * norms_[k];
      for (std::size_t j = 0; j < n; ++j) row_[j] += weight * hessian_[k * n + j];
    }
    if (!(size < largest / 4)) continue;
    const Form sum{
        Interval::entire(), Regularity::defined, centre, error + rounding_allowance(m, size), all_variables_, row_};
    if (!narrow_symbols(sum, Interval(), symbols)) return false;
  }
  return true;
}

}  // namespace pincer::detail::optimise
