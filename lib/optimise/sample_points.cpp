#include "optimise/sample_points.hpp"

#include <algorithm>
#include <cmath>

#include "contract/contractor.hpp"
#include "interval/boxes.hpp"
#include "prove/feasibility.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

void SamplePoints::clear() {
  points_.clear();
  widths_.clear();
  boxes_.clear();
}

void SamplePoints::add(std::span<const Interval> box, std::span<const double> guessed) {
  double width = 0;
  for (const Kind kind : {centre, guess, simplest}) {
    for (std::size_t j = 0; j < box.size(); ++j) {
      const Interval side = box[j];
      double x = side.lo() / 2 + side.hi() / 2;
      if (kind == guess && !guessed.empty()) x = std::clamp(guessed[j], side.lo(), side.hi());
      if (kind == simplest || !std::isfinite(x)) x = simplest_in(side);
      points_.push_back(std::clamp(x, side.lo(), side.hi()));
      boxes_.push_back(witness_side(points_.back(), model_.bounds[j]));
      width = std::max(width, side.hi() - side.lo());
    }
  }
  widths_.push_back(width);
}

std::span<const double> SamplePoints::point(std::size_t index) const {
  return std::span(points_).subspan(index * model_.arity(), model_.arity());
}

// The lowest of those that may be feasible, and at which the objective is at least so regular.
std::optional<std::size_t> SamplePoints::best_sample(Regularity needed) const {
  std::optional<std::size_t> best;
  double least = infinity;
  for (std::size_t index = 0; index < kinds * widths_.size(); ++index) {
    const Form value = batch_->form(index, 0);
    bool is_promising = value.regularity >= needed && (!best || value.range.hi() < least);
    for (std::size_t k = 0; is_promising && k < model_.conditions.size(); ++k)
      is_promising = !model_.conditions[k].fails_for_all(batch_->form(index, k + 1).range);
    if (is_promising) best = index, least = value.range.hi();
  }
  return best;
}

void SamplePoints::follow(std::size_t index, PrimalHeuristic& heuristic, Tolerance tolerance) const {
  const double before = heuristic.upper();
  const Interval range = batch_->form(index, 0).range;
  if (range.lo() <= before) heuristic.try_point(point(index));
  const double width = widths_[index / kinds];
  if (heuristic.upper() < before - tolerance.near(before) / 16 || is_drawn(range.hi(), tuning::restart_period))
    heuristic.search_from(point(index), width < infinity ? width / 4 : 1);
}

void SamplePoints::explore(PrimalHeuristic& heuristic, Tolerance tolerance) {
  const std::shared_ptr<const Program>& program = workspace_.program();
  if (!batch_ || batch_->program() != program.get()) batch_ = std::make_unique<Batch>(program);
  batch_->evaluate(boxes_, kinds * widths_.size());
  const std::optional<std::size_t> best = best_sample(Regularity::partial);
  if (best) follow(*best, heuristic, tolerance);
  // Propagation puts the ends of a side just beyond the edge of a domain, so the best may well have no value.
  if (const std::optional<std::size_t> safe = best_sample(Regularity::defined); safe && safe != best)
    follow(*safe, heuristic, tolerance);
  if (model_.conditions.empty()) return;
  if (is_drawn(value(0, centre).lo(), tuning::constrained_restart_period)) heuristic.search_from(point(0, centre), 0);
  heuristic.project(point(0, value(0, guess).is_bounded() ? guess : centre));
}

}  // namespace pincer::detail
