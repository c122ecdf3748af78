#include "contract/lifted_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "contract/contractor.hpp"
#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "limits/budget.hpp"
#include "model/integrality.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

// A cut whose numbers are larger does the solver more harm than good.
constexpr double largest_cut_weight = 1e9, largest_cut_end = 1e12;
// The cost of a column whose range is as good as unbounded on one side is shifted by this much, so that its reduced
// cost has the sign that keeps the safe bound finite.
constexpr double cost_shift = 2e-8, far_end = 1e7;
// A term counts as violated from this share of its size on.
constexpr double least_violation = 1e-7;
// Rounds of tangents end when one raises the bound by less than this share of what is left to the cutoff.
constexpr double least_round_gain = 0.02;
constexpr int lifted_sweeps = 6;

double value_at(const Lifting::Linear& sum, std::span<const double> point) {
  double value = sum.constant.mid();
  for (const auto& [column, weight] : sum.entries) value += weight.lo() * point[column];
  return value;
}

}  // namespace

LiftedRelaxation::LiftedRelaxation(const Model& model)
    : model_(model),
      lifting_(model.analysis<Lifting>()),
      discrete_(model.analysis<DiscreteVariables>().list),
      propagator_(lifting_.graph),
      targets_(model.targets()),
      columns_(lifting_.columns),
      curvatures_(lifting_.terms.size()),
      places_(lifting_.columns, -1) {
  targets_.resize(lifting_.graph.outputs.size(), Interval::entire());
}

void LiftedRelaxation::begin(WarmStart start, double cutoff) {
  start_ = std::move(start);
  const std::size_t slots = model_.outputs() + lifting_.implied.size() + cut_slots * lifting_.terms.size();
  if (start_.basis.size() != lifting_.columns + slots) {
    start_.basis.assign(lifting_.columns, SparseSimplex::at_lower);
    start_.basis.resize(lifting_.columns + slots, SparseSimplex::basic);
  }
  start_.tangents.resize(tangent_slots * lifting_.terms.size(), std::nan(""));
  std::ranges::fill(places_, -1);
  earlier_work_ = work();
  simplex_.reset();
  set_cutoff(cutoff);
}

TermRanges LiftedRelaxation::ranges_of(const Lifting::Term& term) const {
  const bool has_b = operand_count(term.f.op) == 2;
  return {columns_[term.column], propagator_.range(term.a.output),
          has_b ? propagator_.range(term.b.output) : Interval()};
}

bool LiftedRelaxation::propagate(std::span<Interval> box) {
  if (!propagate_with_members(model_, discrete_, propagator_, box, targets_, lifted_sweeps)) return false;
  for (std::size_t i = model_.formulas(); i < model_.outputs(); ++i) {
    if (model_.condition_of(i).fails_for_all(propagator_.range(i))) return false;
  }
  for (std::size_t k = 0; k < columns_.size(); ++k)
    columns_[k] = k < box.size() ? box[k] : propagator_.range(model_.outputs() + k);
  for (std::size_t k = 0; k < curvatures_.size(); ++k)
    curvatures_[k] = curvature_of(lifting_.terms[k], ranges_of(lifting_.terms[k]));
  return true;
}

// Adds factor·sum to the row being written. Constants, and columns that are fixed, go to its target.
void LiftedRelaxation::add_entries(const Lifting::Linear& sum, Interval factor, Interval& target) {
  if (is_zero(factor)) return;
  if (!is_zero(sum.constant)) target -= factor * sum.constant;
  for (const auto& [column, weight] : sum.entries) {
    const Interval own = factor * weight;
    if (columns_[column].lo() == columns_[column].hi()) {
      target -= own * columns_[column];
    } else if (places_[column] >= 0) {
      weights_[places_[column]] += own;
    } else {
      places_[column] = static_cast<int>(weights_.size());
      program_.columns.push_back(static_cast<int>(column));
      weights_.push_back(own);
    }
  }
}

// False if the ranges of the columns imply the row being written. Otherwise it lessens weights of whole variables. Let
// the row be at most u, and let its greatest value be at most u + e. If a whole x has a weight of e + d, with d > 0,
// the row has a slack of d for each step that x is below its upper end h, if that is whole. So row + d·(h - x) <= u
// too.
bool LiftedRelaxation::presolve_row(Interval& target) {
  const std::size_t first = program_.starts.back();
  Interval range;
  for (std::size_t k = first; k < weights_.size(); ++k) range += weights_[k] * columns_[program_.columns[k]];
  if (target.contains(range)) return false;
  const double sign = target.lo() <= range.lo() ? 1 : target.hi() >= range.hi() ? -1 : 0;
  const double excess = sign > 0 ? sub_up(range.hi(), target.hi()) : sub_up(target.lo(), range.lo());
  if (sign == 0 || !(excess < infinity)) return true;
  for (std::size_t k = first; k < weights_.size(); ++k) {
    const std::size_t j = program_.columns[k];
    const double spare = sub_down(weights_[k].mignitude(), excess);
    if (j >= model_.arity() || !(spare > 1e-6 * excess) || !is_whole(model_.bounds[j])) continue;
    const double change = std::copysign(spare, weights_[k].lo());
    const double end = sign * change > 0 ? columns_[j].hi() : columns_[j].lo();
    if (std::floor(end) != end) continue;
    weights_[k] -= change;
    target = (sign > 0 ? unchecked(-infinity, target.hi()) : unchecked(target.lo(), infinity)) - Interval(change) * end;
  }
  return true;
}

// The row is dropped if it is of no use to the solver.
void LiftedRelaxation::close_row(std::uint32_t slot, Interval target) {
  const std::size_t first = program_.starts.back();
  const bool is_cut = slot >= model_.outputs() + lifting_.implied.size();
  const bool is_needed = slot == 0 || is_cut || presolve_row(target);
  double most = 0;
  for (std::size_t k = first; k < weights_.size(); ++k) {
    places_[program_.columns[k]] = -1;
    most = std::max({most, -weights_[k].lo(), weights_[k].hi()});
  }
  const double end = std::min(std::abs(target.lo()), std::abs(target.hi()));
  if (slot > 0 && !(is_needed && most > 0 && most < (is_cut ? largest_cut_weight : 1e18) &&
                    end < (is_cut ? largest_cut_end : 1e18))) {
    program_.columns.resize(first);
    return weights_.resize(first);
  }
  for (std::size_t k = first; k < weights_.size(); ++k)
    program_.values.push_back(most < 1e18 ? weights_[k].lo() / 2 + weights_[k].hi() / 2 : 0);
  // The row of the objective binds only in tighten().
  program_.close_row(slot == 0 ? -infinity : target.lo(), slot == 0 ? infinity : target.hi());
  row_targets_.push_back(target);
  slots_.push_back(slot);
}

void LiftedRelaxation::load() {
  program_.clear_rows();
  weights_.clear();
  row_targets_.clear();
  slots_.clear();
  std::uint32_t slot = 0;
  const auto add_row = [&](const Lifting::Linear& sum, Interval target) {
    add_entries(sum, unchecked(1, 1), target);
    close_row(slot++, target);
  };
  for (std::size_t i = 0; i < model_.outputs(); ++i) add_row(lifting_.outputs[i], targets_[i]);
  for (const auto& [sum, target] : lifting_.implied) add_row(sum, target);
  Lifting::Linear own{{}, {{0, unchecked(1, 1)}}};
  for (std::size_t k = 0; k < lifting_.terms.size(); ++k, slot += cut_slots) {
    const Lifting::Term& term = lifting_.terms[k];
    cuts_.clear();
    add_cuts(term, ranges_of(term), curvatures_[k], std::span(start_.tangents).subspan(k * tangent_slots), cuts_);
    own.entries[0].column = term.column;
    for (TermCut& cut : cuts_) {
      add_entries(own, cut.of_term, cut.target);
      add_entries(term.a.value, cut.of_a, cut.target);
      add_entries(term.b.value, cut.of_b, cut.target);
      close_row(slot + cut.slot, cut.target);
    }
  }
  spend(4 * weights_.size());
  program_.lo.resize(columns_.size());
  program_.hi.resize(columns_.size());
  std::ranges::transform(columns_, program_.lo.begin(), &Interval::lo);
  std::ranges::transform(columns_, program_.hi.begin(), &Interval::hi);
  std::vector<std::uint8_t> basis(start_.basis.begin(), start_.basis.begin() + std::ssize(columns_));
  for (const std::uint32_t row : slots_) basis.push_back(start_.basis[columns_.size() + row]);
  if (!simplex_) simplex_.emplace();
  simplex_->load(program_, basis);
}

// For any y, c·x = Σ y_i·(a_i·x) + r·x with r = c - Σ y_i·a_i, and each part is bounded below. Where c·x is at most the
// cutoff, no one r_j·x_j can be above its least value by more than the gap.
double LiftedRelaxation::safe_bound(const Lifting::Linear& objective, std::span<const double> multipliers,
                                    double factor, double cutoff) {
  spend(weights_.size() + 2 * columns_.size());
  reduced_costs_.assign(columns_.size(), Interval());
  for (const auto& [column, weight] : objective.entries) reduced_costs_[column] = weight;
  double bound = objective.constant.lo();
  for (std::size_t i = 0; i < multipliers.size(); ++i) {
    const double y = multipliers[i] * factor, end = y > 0 ? row_targets_[i].lo() : row_targets_[i].hi();
    if (y == 0 || !std::isfinite(y) || std::isinf(end)) continue;
    bound = add_down(bound, mul_down(y, end));
    for (int k = program_.starts[i]; k < program_.starts[i + 1]; ++k)
      reduced_costs_[program_.columns[k]] -= weights_[k] * y;
  }
  for (std::size_t j = 0; j < columns_.size(); ++j) bound = add_down(bound, (reduced_costs_[j] * columns_[j]).lo());
  if (bound > cutoff) return infinity;
  if (!(bound > -infinity) || cutoff == infinity) return bound > -infinity ? bound : -infinity;
  const double gap = sub_up(cutoff, bound);
  for (std::size_t j = 0; j < model_.arity(); ++j) {
    const Interval r = reduced_costs_[j];
    if (!holds_zero(r)) columns_[j] = meet(columns_[j], unchecked(-infinity, add_up((r * columns_[j]).lo(), gap)) / r);
    if (columns_[j].is_empty()) return infinity;
  }
  return bound;
}

// With no cost, a bound above zero is a contradiction.
bool LiftedRelaxation::is_proved_infeasible() {
  const auto contradicts = [this](std::span<const double> multipliers, double sign) {
    const Box before = columns_;
    const bool is_proved = safe_bound({}, multipliers, sign, 0) == infinity;
    columns_ = before;
    return is_proved;
  };
  return contradicts(simplex_->multipliers(), -1) || contradicts(simplex_->multipliers(), 1) ||
         contradicts(multipliers_of_violation(program_), 1);
}

double LiftedRelaxation::solve(const Lifting::Linear& objective, double cutoff, bool is_primal) {
  cost_.assign(columns_.size(), 0);
  cost_scale_ = 1e-300;
  for (const auto& [column, weight] : objective.entries) {
    if (!weight.is_bounded()) return -infinity;
    if (columns_[column].lo() < columns_[column].hi()) cost_scale_ = std::max(cost_scale_, weight.magnitude());
  }
  cost_scale_ = cost_scale_ > 1e-300 ? std::min(cost_scale_, std::max(1.0, 1e-4 * cost_scale_)) : 1;
  for (const auto& [column, weight] : objective.entries)
    cost_[column] = columns_[column].lo() < columns_[column].hi() ? weight.mid() / cost_scale_ : 0;
  for (std::size_t j = 0; j < cost_.size(); ++j)
    cost_[j] += cost_shift * ((columns_[j].lo() < -far_end ? 1 : 0) - (columns_[j].hi() > far_end ? 1 : 0));
  const SparseSimplex::Result result = simplex_->minimise(cost_, is_primal);
  if (result == SparseSimplex::Result::infeasible) return is_proved_infeasible() ? infinity : -infinity;
  if (result == SparseSimplex::Result::optimal && !is_primal) keep_solution();
  return safe_bound(objective, simplex_->multipliers(), cost_scale_, cutoff);
}

void LiftedRelaxation::keep_solution() {
  point_.assign(simplex_->point().begin(), simplex_->point().end());
  for (std::size_t j = 0; j < point_.size(); ++j)
    point_[j] = std::clamp(std::isfinite(point_[j]) ? point_[j] : 0, columns_[j].lo(), columns_[j].hi());
  value_ = value_at(lifting_.outputs[0], point_);
  const std::vector<std::uint8_t> basis = simplex_->basis();
  std::copy_n(basis.begin(), columns_.size(), start_.basis.begin());
  std::fill(start_.basis.begin() + std::ssize(columns_), start_.basis.end(), SparseSimplex::basic);
  prices_.assign(lifting_.terms.size(), 0);
  const std::size_t first_cut = model_.outputs() + lifting_.implied.size();
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    start_.basis[columns_.size() + slots_[i]] = basis[columns_.size() + i];
    if (slots_[i] >= first_cut)
      prices_[(slots_[i] - first_cut) / cut_slots] += std::abs(simplex_->multipliers()[i]) * cost_scale_;
  }
}

// Positive if the column is below the true value, and zero if that does not matter.
double LiftedRelaxation::violation_of(const Lifting::Term& term) const {
  const TermRanges ranges = ranges_of(term);
  if (term.f.op == Op::select || operand_count(term.f.op) == 0) return std::min(ranges.term.width(), largest);
  const double a = std::clamp(value_at(term.a.value, point_), ranges.a.lo(), ranges.a.hi());
  const double b = std::clamp(value_at(term.b.value, point_), ranges.b.lo(), ranges.b.hi());
  const double own = point_[term.column], excess = approximate(term.f, a, b) - own;
  if (!std::isfinite(excess)) return (term.needs_lower ? 1 : -1) * (1 + std::abs(own));
  const bool matters =
      std::abs(excess) > least_violation * (1e-3 + std::abs(own)) && (excess > 0 ? term.needs_lower : term.needs_upper);
  return matters ? excess : 0;
}

std::vector<LiftedRelaxation::Violation> LiftedRelaxation::violations() const {
  std::vector<Violation> all(lifting_.terms.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const double size = violation_of(lifting_.terms[k]);
    // A tangent mends the convex side better than a bisection does.
    all[k] = {std::abs(size) * (size * curvatures_[k] > 0 ? 0.01 : 1), prices_[k]};
  }
  return all;
}

// A new tangent replaces one that is out of range, or else the farthest of those that do not bind. False if it is
// there.
bool LiftedRelaxation::add_tangent(std::size_t k, double at) {
  const std::size_t first_cut = columns_.size() + model_.outputs() + lifting_.implied.size();
  const Interval range = ranges_of(lifting_.terms[k]).a;
  // At an end of the range the slope may be infinite.
  const double margin = 1e-4 * std::min(range.hi() - range.lo(), 1.0);
  const double t = std::max(std::min(at, range.hi() - margin), range.lo() + margin);
  const std::span<double> own = std::span(start_.tangents).subspan(k * tangent_slots, tangent_slots);
  const auto uselessness = [&](std::size_t slot) {
    if (!(range.lo() < own[slot] && own[slot] < range.hi())) return std::pair(2, 0.0);
    const bool is_slack = start_.basis[first_cut + k * cut_slots + first_tangent_slot + slot] == SparseSimplex::basic;
    return std::pair(is_slack ? 1 : 0, std::abs(own[slot] - t));
  };
  if (std::ranges::find(own, t) != own.end()) return false;
  std::size_t worst = 0;
  for (std::size_t slot = 1; slot < tangent_slots; ++slot)
    worst = uselessness(slot) > uselessness(worst) ? slot : worst;
  own[worst] = t;
  return true;
}

bool LiftedRelaxation::add_tangents() {
  bool has_added = false;
  for (std::size_t k = 0; k < lifting_.terms.size(); ++k) {
    const Lifting::Term& term = lifting_.terms[k];
    if (curvatures_[k] != 0 && violation_of(term) * curvatures_[k] > 0)
      has_added = add_tangent(k, value_at(term.a.value, point_)) || has_added;
  }
  return has_added;
}

bool LiftedRelaxation::add_tangents_at(std::span<const Interval> point) {
  std::vector<Decorated> values;
  evaluate_natural(lifting_.graph, point, values);
  bool has_added = false;
  for (std::size_t k = 0; k < lifting_.terms.size(); ++k) {
    const Interval at = values[lifting_.graph.outputs[lifting_.terms[k].a.output]].range;
    if (curvatures_[k] != 0 && !at.is_empty() && at.is_bounded()) has_added = add_tangent(k, at.mid()) || has_added;
  }
  return has_added;
}

bool LiftedRelaxation::narrow_box(std::span<Interval> box) const {
  std::copy_n(columns_.begin(), box.size(), box.begin());
  return round_to_members(model_, discrete_, box);
}

double LiftedRelaxation::bound(std::span<Interval> box, int rounds) {
  point_.clear();
  if (!propagate(box)) return infinity;
  const double cutoff = targets_[0].hi();
  double lower = propagator_.range(0).lo(), last = -infinity;
  for (int round = 0, idle = 0;; ++round) {
    point_.clear();
    load();
    lower = std::max(lower, solve(lifting_.outputs[0], cutoff, false));
    if (lower == infinity) return lower;
    if (!is_solved()) break;
    const double room = cutoff < infinity ? cutoff - value_ : 0.01 * std::abs(value_);
    idle = value_ - last > least_round_gain * room ? 0 : idle + 1;
    last = value_;
    if (round >= rounds || idle > rounds / 8 || !add_tangents()) break;
  }
  return narrow_box(box) ? lower : infinity;
}

double LiftedRelaxation::value_with(std::size_t variable, Interval side, int iterations) {
  const std::vector<std::uint8_t> basis = simplex_->basis();
  simplex_->set_bounds(variable, side.lo(), side.hi());
  const bool is_infeasible = simplex_->minimise(cost_, false, iterations) == SparseSimplex::Result::infeasible;
  const double value = value_at(lifting_.outputs[0], simplex_->point());
  simplex_->set_bounds(variable, program_.lo[variable], program_.hi[variable]);
  simplex_->set_basis(basis);
  return is_infeasible ? infinity : std::isfinite(value) ? value : value_;
}

bool LiftedRelaxation::tighten(std::span<Interval> box, std::span<const std::uint32_t> variables, std::size_t work) {
  const std::size_t last_work = simplex_->work() + work;
  program_.row_hi[0] = row_targets_[0].hi();
  simplex_->set_row_bounds(0, -infinity, program_.row_hi[0]);
  // An end that some solution has come near cannot be moved far.
  Box reached(box.size(), Interval::empty());
  for (const std::uint32_t j : variables) {
    for (const double sign : {1.0, -1.0}) {
      for (const std::uint32_t k : variables) {
        const double x = simplex_->point()[k];
        if (std::isfinite(x)) reached[k] = join(reached[k], unchecked(x, x));
      }
      const Interval own = columns_[j] * sign, seen = reached[j] * sign;
      const bool is_near = own.is_bounded() && seen.lo() - own.lo() <= 0.02 * (own.hi() - own.lo());
      if (is_near || (own.lo() > -infinity && seen.lo() <= own.lo()) || simplex_->work() > last_work) continue;
      const double least = solve({{}, {{j, sign}}}, own.hi(), true);
      if (least == infinity) return false;
      columns_[j] = meet(columns_[j], unchecked(least, infinity) * sign);
      if (columns_[j].is_empty()) return false;
      simplex_->set_bounds(j, columns_[j].lo(), columns_[j].hi());
    }
  }
  return narrow_box(box);
}

namespace {

class EnvelopeBound final : public LaneContractor {
 public:
  using LaneContractor::LaneContractor;

 private:
  bool narrow(Lane& lane) override {
    constexpr int rounds = 8;
    if (!model_.has_objective()) return true;
    if (!relaxation_) relaxation_.emplace(model_);
    relaxation_->begin({}, goal().cutoff);
    if (!lane.raise_lower(relaxation_->bound(lane.box, rounds))) return false;
    if (relaxation_->is_solved())
      lane.guess.assign(relaxation_->point().begin(), relaxation_->point().begin() + std::ssize(lane.box));
    return true;
  }

  std::optional<LiftedRelaxation> relaxation_;
};

}  // namespace
}  // namespace pincer::detail

pincer::Contractor pincer::Contractor::envelopes() {
  return detail::contractor_of<detail::EnvelopeBound>("envelopes", Keeps::better_points);
}
