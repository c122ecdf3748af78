#include "optimise/primal_heuristic.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "model/integrality.hpp"
#include "model/opposite_rows.hpp"
#include "prove/edges.hpp"
#include "prove/feasibility.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

PrimalHeuristic::PrimalHeuristic(const Model& model, const Budget& budget)
    : model_(model),
      budget_(budget),
      discrete_(model.analysis<DiscreteVariables>().list),
      movable_(movable_box(model)),
      descent_(model.graph, budget),
      sqp_(model, movable_, budget) {
  if (model.has_equalities()) prover_.emplace(equalities_of(model));
}

void PrimalHeuristic::reset(double incumbent, Tolerance tolerance) {
  upper_ = incumbent;
  tolerance_ = tolerance;
  best_.reset();
  if (!discrete_.empty()) std::ranges::copy(movable_box(model_), movable_.begin());
  multipliers_.clear();
}

// Replaces box_ by one nearby that holds an exact solution of the equalities.
bool PrimalHeuristic::solve_equalities() {
  bool is_needed = false;
  for (std::size_t k = 0; k < model_.conditions.size(); ++k)
    is_needed = is_needed || model_.conditions[k].needs_exact_solution(ranges_[model_.graph.outputs[k + 1]].range);
  if (!prover_ || !is_needed) return false;
  // Discrete variables stay where they are. One that is no double there has to be a constant of the equations.
  for (const std::uint32_t j : discrete_) movable_[j] = box_[j].lo();
  const bool has_inexact = std::ranges::any_of(discrete_, [this](std::uint32_t j) { return !box_[j].is_point(); });
  middle_.resize(box_.size());
  for (std::size_t j = 0; j < box_.size(); ++j)
    middle_[j] = std::clamp(box_[j].lo(), movable_[j].lo(), movable_[j].hi());
  const std::optional<Box> solution =
      (has_inexact ? ExistenceProver(equalities_of(model_, box_)) : *prover_).prove(middle_, movable_);
  if (!solution) return false;
  for (std::size_t j = 0; j < box_.size(); ++j) {
    if (!model_.bounds[j].inner().is_empty() && !model_.bounds[j].is_discrete()) box_[j] = (*solution)[j];
  }
  evaluate_natural(model_.graph, box_, ranges_);
  return true;
}

bool PrimalHeuristic::try_point(std::span<const double> point) {
  box_.resize(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) box_[j] = witness_side(point[j], model_.bounds[j]);
  evaluate_natural(model_.graph, box_, ranges_);
  const NodeId objective = model_.graph.outputs[0];
  if (ranges_[objective].range.lo() > upper_) return false;
  const bool is_feasible = meets_conditions(model_, ranges_, false) ||
                           (!discrete_.empty() && meets_conditions_exactly(model_, box_, ranges_) == true) ||
                           (solve_equalities() && meets_conditions(model_, ranges_, true));
  if (!is_feasible) return false;
  Decorated value = ranges_[objective];
  if (value.regularity == Regularity::nowhere) return false;
  const auto suffices = [this](Interval range) {
    const double size = range.mignitude();
    return !(range.hi() - range.lo() > std::max(tolerance_.near(size) / 8, 0x1p-51 * size) && range.lo() < upper_);
  };
  if (value.regularity < Regularity::defined || !suffices(value.range))
    value = evaluate_closely(model_.graph, box_, suffices);
  const bool is_first = upper_ == infinity && !best_;
  if (value.regularity < Regularity::defined || !(value.range.hi() < upper_ || is_first)) return false;
  upper_ = value.range.hi();
  best_ = {box_, value.range};
  return true;
}

void PrimalHeuristic::try_edge(std::span<const Interval> box) {
  std::optional<EdgePoint> point = witness_on_edge(model_, box);
  if (!point || !(point->value.hi() < upper_)) return;
  upper_ = point->value.hi();
  best_ = {std::move(point->box), point->value};
}

// Minimisers are often round numbers, at which the value may be exact, or a cusp that descent only approaches.
void PrimalHeuristic::try_simpler_point() {
  for (std::size_t j = 0; j < point_.size(); ++j) {
    const double radius = 0x1p-18 * std::min(movable_[j].hi() - movable_[j].lo(), std::max(1.0, std::abs(point_[j])));
    if (point_[j] > movable_[j].lo() && point_[j] < movable_[j].hi()) {
      const double simple = simplest_in(unchecked(point_[j] - radius, point_[j] + radius));
      if (std::abs(simple) < 0x1p20 && simple * 64 == std::floor(simple * 64)) point_[j] = simple;
    }
  }
  try_point(point_);
}

// Holds the discrete variables at the members nearest to the point, and with them those that they leave no room. False
// if that is infeasible.
bool PrimalHeuristic::hold_discrete(std::span<const double> point) {
  Box box = model_.outer_box();
  for (const std::uint32_t j : discrete_) box[j] = nearest_member(model_.bounds[j], point[j]);
  if (!propagator_) propagator_.emplace(model_.graph);
  std::ranges::copy(movable_box(model_), movable_.begin());
  if (!propagator_->contract(box, model_.targets(), 4)) return false;
  for (std::size_t j = 0; j < box.size(); ++j) {
    const bool is_held = model_.bounds[j].is_discrete() || box[j].width() <= 0x1p-48 * box[j].mignitude();
    if (is_held && box[j].intersects(movable_[j])) movable_[j] = simplest_in(meet(box[j], movable_[j]));
  }
  return true;
}

bool PrimalHeuristic::start_at(std::span<const double> point) {
  if (!discrete_.empty() && !hold_discrete(point)) return false;
  point_.resize(point.size());
  for (std::size_t j = 0; j < point.size(); ++j)
    point_[j] = std::clamp(std::isnan(point[j]) ? 0 : point[j], movable_[j].lo(), movable_[j].hi());
  return true;
}

// Two opposite inequalities have no point with room to spare, so they are proved as the equality that they are. False
// if there are none.
bool PrimalHeuristic::searches_with_equalities(double reach) {
  if (model_.conditions.size() < 2) return false;
  Box members(point_.size());
  for (const std::uint32_t j : discrete_) members[j] = nearest_member(model_.bounds[j], point_[j]);
  std::vector<Condition> conditions = model_.conditions;
  const std::vector<std::size_t> equalities = model_.analysis<OppositeRows>().merge(members, conditions);
  // Variables that are held make an equality hold exactly, or not at all.
  const auto can_move = [this](std::size_t k) {
    return std::ranges::any_of(model_.analysis<Jacobian>().row(k + 1),
                               [this](const Jacobian::Entry& entry) { return !movable_[entry.column].is_point(); });
  };
  if (std::ranges::none_of(equalities, can_move)) return false;
  const Model merged(model_.graph, model_.bounds, std::move(conditions));
  PrimalHeuristic nested(merged, budget_);
  nested.reset(upper_, tolerance_);
  if (!nested.start_at(point_)) return true;
  nested.descend_from_point(reach);
  work_ += nested.work() + 200 * model_.graph.nodes.size();
  if (nested.best_) upper_ = nested.upper_, best_ = std::move(nested.best_);
  return true;
}

void PrimalHeuristic::search_from(std::span<const double> point, double reach) {
  if (start_at(point) && !searches_with_equalities(reach)) descend_from_point(reach);
}

void PrimalHeuristic::descend_from_point(double reach) {
  if (model_.conditions.empty()) {
    descent_.run(point_, movable_, reach, 1e-4 * tolerance_.near(upper_));
    if (try_point(point_)) try_simpler_point();
  } else if (sqp_.start(point_)) {
    descend_under_constraints();
  } else if (!discrete_.empty()) {
    try_point(point_);  // It may be feasible with no room to spare.
  }
}

void PrimalHeuristic::project(std::span<const double> point) {
  if (!start_at(point)) return;
  if (!sqp_.start(point_) || !(sqp_.value() < upper_)) return;
  const bool is_far_better = sqp_.value() < upper_ - tolerance_.near(sqp_.value()) / 16;
  try_point(point_);
  if (is_far_better) descend_under_constraints();
}

void PrimalHeuristic::descend_under_constraints() {
  sqp_.descend(point_, tolerance_.near(sqp_.value()) / 256);
  if (sqp_.value() <= upper_ + tolerance_.near(upper_) / 256) multipliers_ = sqp_.multipliers();
  if (try_point(point_)) try_simpler_point();
}

}  // namespace pincer::detail
