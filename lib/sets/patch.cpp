#include "sets/patch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "sets/window.hpp"

namespace pincer::detail::sets {

bool Patch::load(const BoundedModel& model, const Batch& batch, std::size_t index, Use use) {
  outputs_ = model.outputs();
  is_rough_ = false;
  ranges_.clear();
  rows_.clear();
  slabs_.clear();
  slopes_.clear();
  generators_.assign(model.graph.arity, Vector{});
  variables_.resize(model.graph.arity);
  std::iota(variables_.begin(), variables_.end(), 0);
  bool has_forms = true;
  for (std::size_t output = 0; output < outputs_; ++output) {
    const Form form = batch.form(index, output);
    const bool is_formula = output < model.formulas();
    if (model.condition_of(output).fails_for_all(form.range)) return false;
    if (is_formula) ranges_.push_back(form.range);
    if (!is_formula && model.condition_of(output).holds_on(form)) continue;
    const bool fits = form.error < largest && form.range.is_bounded() && rows_.size() < max_dimension;
    is_rough_ = is_rough_ || !fits || form.regularity < Regularity::continuous;
    has_forms = has_forms && (fits || !is_formula);
    if (fits) add_row(model, output, form, use);
  }
  if (use == Use::inner && is_rough_) return false;
  if (!has_forms) {
    rows_.clear();
    return true;
  }

  constexpr std::size_t max_normals = 64;
  rank_generators();
  const std::size_t spanning = std::min(generators_.size(), most_generators(rows_.size(), max_normals));
  if (use == Use::inner) {
    // The lemma needs every facet, so the least generators stay at 0.
    generators_.resize(spanning);
    make_generic();
    if (std::ranges::any_of(error_, [](double error) { return std::isinf(error); })) return false;
  }
  for_each_normal(std::span(generators_).first(spanning), rows_.size(), [&](const Normal& normal, std::size_t) {
    if (use == Use::inner || !std::all_of(normal.begin(), normal.end(), holds_zero)) add_slab(normal);
  });
  if (use == Use::inner) return std::ranges::any_of(slabs_, [](const Slab& slab) { return slab.reach.lo() > 0; });
  facets_ = slabs_.size();
  for (std::size_t i = 0; i < rows_.size() && rows_.size() > 1; ++i) {
    Normal axis;
    axis[i] = 1;
    add_slab(axis);
  }
  return true;
}

void Patch::add_row(const BoundedModel& model, std::size_t output, const Form& form, Use use) {
  const std::size_t row = rows_.size();
  rows_.push_back(output);
  centre_[row] = form.centre;
  // g + s + δ = 0 with s >= 0 and δ > 0 gives g < 0.
  error_[row] = model.condition_of(output).is_strict ? next_up(form.error) : form.error;
  for (std::size_t k = 0; k < form.variables.size(); ++k) {
    const std::uint32_t j = form.variables[k];
    if (use == Use::inner && model.inner[j].is_empty()) {
      error_[row] = add_up(error_[row], std::abs(form.coefficients[k]));
    } else {
      generators_[j][row] = form.coefficients[k];
    }
  }
  if (output < model.formulas()) return;
  // g <= 0 is g + s = 0 for an s in [0, -least g]; |g| <= t is g + s = 0 for an s in [-t, t].
  const Interval target = model.condition_of(output).target;
  const double radius = target.is_bounded() ? target.hi() : mul_up(-0.5, form.range.lo());
  if (!target.is_bounded()) {
    const Interval centre = Interval(form.centre) + radius;
    centre_[row] = std::min(centre.hi(), largest);
    error_[row] = add_up(error_[row], sub_up(centre.hi(), centre.lo()));
  }
  generators_.emplace_back()[row] = radius;
  variables_.push_back(slack);
}

// Puts the longest first, and drops those that are zero.
void Patch::rank_generators() {
  Vector radii{};
  for (const Vector& generator : generators_) {
    for (std::size_t i = 0; i < rows_.size(); ++i) radii[i] = std::max(radii[i], std::abs(generator[i]));
  }
  const auto length = [&](const Vector& generator) {
    double sum = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) sum += generator[i] == 0 ? 0 : std::abs(generator[i]) / radii[i];
    return sum;
  };
  for (std::size_t k = 1; k < generators_.size(); ++k) {
    const double own = length(generators_[k]);
    for (std::size_t place = k; place > 0 && length(generators_[place - 1]) < own; --place) {
      std::swap(generators_[place], generators_[place - 1]);
      std::swap(variables_[place], variables_[place - 1]);
    }
  }
  while (!generators_.empty() && generators_.back() == Vector{}) generators_.pop_back();
}

// Parallel generators would give a normal that is all rounding error. Each entry moves a little, at the error's cost.
void Patch::make_generic() {
  if (rows_.size() < 3) return;
  std::uint32_t state = 1;
  for (Vector& generator : generators_) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      state = state * 1664525 + 1013904223;
      const double moved = generator[i] * (1 - 0x1p-56 * state);
      error_[i] = add_up(error_[i], sub_up(std::abs(generator[i]), std::abs(moved)));
      generator[i] = moved;
    }
  }
}

void Patch::add_slab(const Normal& normal) {
  Slab slab{normal, {}, {}, 0};
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    slab.offset += normal[i] * centre_[i];
    slab.blur = add_up(slab.blur, mul_up(std::max(-normal[i].lo(), normal[i].hi()), error_[i]));
  }
  for (const Vector& generator : generators_)
    slab.reach += abs(slopes_.emplace_back(project(normal, generator, rows_.size())));
  slabs_.push_back(slab);
}

Interval Patch::distance(const Slab& slab, std::span<const Interval> window) const {
  Interval sum = -slab.offset;
  for (std::size_t i = 0; i < window.size(); ++i) sum += slab.normal[i] * window[i];
  return sum;
}

bool Patch::narrow(std::span<const Interval> window, std::span<Interval> box, double& depth) const {
  for (std::size_t i = 0; i < window.size(); ++i) {
    if (meet(ranges_[i], window[i]).is_empty()) return false;
  }
  depth = slabs_.empty() ? -largest : largest;
  alphas_.assign(generators_.size(), unchecked(-1, 1));
  for (std::size_t s = 0; s < slabs_.size(); ++s) {
    const Slab& slab = slabs_[s];
    // Σ slope_k·α_k lies in `sum`.
    const Interval away = distance(slab, window);
    const Interval sum = away + unchecked(-slab.blur, slab.blur);
    const double reach = slab.reach.hi();
    if (sum.lo() > reach || sum.hi() < -reach) return false;
    if (!sum.is_bounded() || std::isinf(reach)) continue;
    if (!away.is_point())
      depth = std::min(depth, (reach - slab.blur - std::abs(away.lo() + away.hi()) / 2) / (away.hi() - away.lo()) * 2);
    const double room = std::min(reach + sum.hi(), reach - sum.lo());
    for (std::size_t k = 0; k < generators_.size(); ++k) {
      const Interval slope = slopes_[s * generators_.size() + k];
      const double size = std::max(-slope.lo(), slope.hi());
      if (2 * size <= room || holds_zero(slope)) continue;
      const double others = sub_up(reach, size);
      alphas_[k] = meet(alphas_[k], (sum + unchecked(-others, others)) / slope);
      if (alphas_[k].is_empty()) return false;
    }
  }
  for (std::size_t k = 0; k < generators_.size() && !slabs_.empty(); ++k) {
    if (variables_[k] != slack) box[variables_[k]] = part_of(box[variables_[k]], alphas_[k]);
  }
  return true;
}

void Patch::aim(std::span<const Interval> window, std::span<Interval> box) const {
  // A slab says where a variable belongs only if the other generators leave it little freedom.
  constexpr double most_freedom = 4, farthest = 64, by_default = 1.5;
  for (std::size_t k = 0; k < generators_.size() && !slabs_.empty(); ++k) {
    if (variables_[k] == slack) continue;
    double lo = -infinity, hi = infinity;
    for (std::size_t s = 0; s < facets_; ++s) {
      const double slope = slopes_[s * generators_.size() + k].lo();
      const double others = slabs_[s].reach.hi() - std::abs(slope) + slabs_[s].blur;
      if (!(others < most_freedom * std::abs(slope))) continue;
      const Interval away = distance(slabs_[s], window);
      const double first = (away.lo() - others) / slope, second = (away.hi() + others) / slope;
      lo = std::max(lo, std::min(first, second));
      hi = std::min(hi, std::max(first, second));
    }
    Interval& side = box[variables_[k]];
    const double radius = side.radius();
    lo = side.mid() + radius * (lo < -farthest ? -by_default : lo);
    hi = side.mid() + radius * (hi > farthest ? by_default : hi);
    if (std::isfinite(hi - lo) && lo <= hi) side = unchecked(lo, hi);
  }
}

std::optional<Patch::Direction> Patch::deepest_facet(std::span<const Interval> window) const {
  const Slab* deepest = nullptr;
  double least = 1;
  for (const Slab& slab : slabs_) {
    const Interval away = distance(slab, window);
    const double reach = slab.reach.hi() + slab.blur;
    const double kept = (std::min(away.hi(), reach) - std::max(away.lo(), -reach)) / (away.hi() - away.lo());
    if (!(kept < least) || !away.is_bounded()) continue;
    least = kept;
    deepest = &slab;
  }
  if (deepest == nullptr) return std::nullopt;
  Direction direction(outputs_);
  for (std::size_t i = 0; i < rows_.size(); ++i) direction[rows_[i]] = deepest->normal[i].mid();
  return direction;
}

Interval Patch::extent(const Direction& direction) const {
  if (rows_.empty()) return Interval::entire();
  // The rows of constraints are 0, so they may have any weight, and be left out.
  Normal normal;
  Interval sum;
  double radius = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    normal[i] = direction[rows_[i]];
    sum += normal[i] * centre_[i];
    radius = add_up(radius, mul_up(std::abs(direction[rows_[i]]), error_[i]));
  }
  for (const Vector& generator : generators_)
    radius = add_up(radius, project(normal, generator, rows_.size()).magnitude());
  return sum + unchecked(-radius, radius);
}

// Lemma Patch: y is reached if |normal·(y - centre)| <= reach - blur for each slab.
double Patch::reached_share(std::span<const Interval> window) const {
  Intersection reached(window);
  for (const Slab& slab : slabs_) {
    const double room = sub_down(slab.reach.lo(), slab.blur);
    const Interval away = distance(slab, window);
    if (-room <= away.lo() && away.hi() <= room) continue;
    if (room <= 0 || away.lo() >= room || away.hi() <= -room || !away.is_bounded()) return 0;
    if (away.hi() > room) reached.require(slab.normal, 1, add_down(room, slab.offset.lo()));
    if (away.lo() < -room) reached.require(slab.normal, -1, sub_down(room, slab.offset.hi()));
  }
  return reached.least_share();
}

}  // namespace pincer::detail::sets
