#include "optimise/scout.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "evaluate/precise.hpp"
#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "optimise/branching.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

Box movable_box(const Task& task) {
  Box box;
  for (const Bounds& bounds : task.bounds) {
    const Interval inner = meet(bounds.inner(), unchecked(-largest, largest));
    box.push_back(inner.is_empty() ? Interval(bounds.lower().mid()) : inner);
  }
  return box;
}

// The equalities, in which a variable with no double between its bounds is the constant at its lower bound.
std::optional<ExistenceProver> prover_for(const Task& task) {
  if (std::none_of(task.conditions.begin(), task.conditions.end(), std::mem_fn(&Condition::is_equality)))
    return std::nullopt;
  Builder builder;
  std::vector<NodeId> variables;
  for (const Bounds& bounds : task.bounds)
    variables.push_back(bounds.inner().is_empty() ? builder.enclosed(bounds.lower())
                                                  : builder.variable(variables.size()));
  const std::vector<NodeId> outputs = builder.insert(task.graph, variables);
  std::vector<NodeId> equations;
  for (std::size_t k = 0; k < task.conditions.size(); ++k) {
    if (task.conditions[k].is_equality()) equations.push_back(outputs[k + 1]);
  }
  return ExistenceProver(builder.finish(task.arity(), equations));
}

}  // namespace

Interval witness_side(double x, const Bounds& bounds) {
  const double lo = std::max(bounds.lower().hi(), -largest);
  const double hi = std::min(bounds.upper().lo(), largest);
  if (lo > hi) return bounds.lower();
  const double inside = std::clamp(std::isnan(x) ? 0 : x, lo, hi) + 0.0;  // Adding zero turns -0 into 0.
  return unchecked(inside, inside);
}

Scout::Scout(const Task& task, const Budget& budget)
    : task_(task),
      movable_(movable_box(task)),
      descent_(task.graph, budget),
      restoration_(task, movable_, budget),
      prover_(prover_for(task)) {}

void Scout::reset(double incumbent, Tolerance tolerance) {
  upper_ = incumbent;
  tolerance_ = tolerance;
  best_.reset();
}

bool Scout::meets_conditions(bool equalities_are_proved) const {
  for (std::size_t k = 0; k < task_.conditions.size(); ++k) {
    const Condition& condition = task_.conditions[k];
    if (equalities_are_proved && condition.is_equality()) continue;
    const Decorated& value = ranges_[task_.graph.outputs[k + 1]];
    if (value.regularity < Regularity::defined || !condition.holds_for_all(value.range)) return false;
  }
  return true;
}

// Replaces box_ by one nearby that holds an exact solution of the equalities.
bool Scout::solve_equalities() {
  bool is_needed = false;
  for (std::size_t k = 0; k < task_.conditions.size(); ++k)
    is_needed = is_needed || task_.conditions[k].needs_exact_solution(ranges_[task_.graph.outputs[k + 1]].range);
  if (!prover_ || !is_needed) return false;
  middle_.resize(box_.size());
  for (std::size_t j = 0; j < box_.size(); ++j)
    middle_[j] = std::clamp(box_[j].lo(), movable_[j].lo(), movable_[j].hi());
  const std::optional<Box> solution = prover_->prove(middle_, movable_);
  if (!solution) return false;
  for (std::size_t j = 0; j < box_.size(); ++j) {
    if (!task_.bounds[j].inner().is_empty()) box_[j] = (*solution)[j];
  }
  evaluate_natural(task_.graph, box_, ranges_);
  return true;
}

bool Scout::try_point(std::span<const double> point) {
  box_.resize(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) box_[j] = witness_side(point[j], task_.bounds[j]);
  evaluate_natural(task_.graph, box_, ranges_);
  const NodeId objective = task_.graph.outputs[0];
  if (ranges_[objective].range.lo() > upper_) return false;
  if (!meets_conditions(false) && !(solve_equalities() && meets_conditions(true))) return false;
  Decorated value = ranges_[objective];
  if (value.regularity == Regularity::nowhere) return false;
  const double width = value.range.hi() - value.range.lo();
  const double size = value.range.mignitude();
  const bool is_blurred = width > std::max(tolerance_.near(size) / 8, 0x1p-51 * size) && value.range.lo() < upper_;
  if (value.regularity < Regularity::defined || is_blurred) value = evaluate_precisely(task_.graph, 0, box_);
  const bool is_first = upper_ == infinity && !best_;
  if (value.regularity < Regularity::defined || !(value.range.hi() < upper_ || is_first)) return false;
  upper_ = value.range.hi();
  best_ = {box_, value.range};
  return true;
}

// Minimisers are often round numbers, at which the value may be exact, or a cusp that descent only approaches.
void Scout::try_simpler_point() {
  for (std::size_t j = 0; j < point_.size(); ++j) {
    const double radius = 0x1p-18 * std::min(movable_[j].hi() - movable_[j].lo(), std::max(1.0, std::abs(point_[j])));
    if (point_[j] > movable_[j].lo() && point_[j] < movable_[j].hi()) {
      const double simple = simplest_in(unchecked(point_[j] - radius, point_[j] + radius));
      if (std::abs(simple) < 0x1p20 && simple * 64 == std::floor(simple * 64)) point_[j] = simple;
    }
  }
  try_point(point_);
}

void Scout::search_from(std::span<const double> point, double reach) {
  point_.resize(point.size());
  for (std::size_t j = 0; j < point.size(); ++j)
    point_[j] = std::clamp(std::isnan(point[j]) ? 0 : point[j], movable_[j].lo(), movable_[j].hi());
  if (task_.conditions.empty()) {
    descent_.run(point_, movable_, reach, 1e-4 * tolerance_.near(upper_));
  } else {
    if (!restoration_.restore(point_) || !(restoration_.value() < upper_)) return;
    const double before = upper_;
    const double value = restoration_.value();
    const bool is_better = try_point(point_);
    if (is_better && before - upper_ < tolerance_.near(value) / 16) return;
    restoration_.descend(point_, tolerance_.near(value) / 16);
  }
  if (try_point(point_)) try_simpler_point();
}

}  // namespace pincer::detail::optimise
