#include "optimise/probes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "optimise/branching.hpp"
#include "optimise/feasibility.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// True for about one number in `period`. It stands in for chance, which would make answers depend on threads.
bool is_drawn(double number, std::uint64_t period) {
  return (std::bit_cast<std::uint64_t>(number) * 0x9e3779b97f4a7c15U >> 32) % period == 0;
}

}  // namespace

void Probes::clear() {
  points_.clear();
  widths_.clear();
  boxes_.clear();
}

void Probes::add(std::span<const Interval> whole, std::span<const Interval> part,
                 std::span<const double> lowest_symbols) {
  double width = 0;
  for (const Kind kind : {centre, lowest, simplest}) {
    for (std::size_t j = 0; j < part.size(); ++j) {
      const Interval side = part[j];
      const double symbol = lowest_symbols[j];
      double x = side.lo() / 2 + side.hi() / 2;
      if (kind == lowest && std::abs(symbol) >= 1) {
        x = symbol < 0 ? side.lo() : side.hi();
      } else if (kind == lowest) {
        x = (1 - symbol) / 2 * whole[j].lo() + (1 + symbol) / 2 * whole[j].hi();
      }
      if (kind == simplest || !std::isfinite(x)) x = simplest_in(side);
      points_.push_back(std::clamp(x, side.lo(), side.hi()));
      boxes_.push_back(witness_side(points_.back(), task_.bounds[j]));
      width = std::max(width, side.hi() - side.lo());
    }
  }
  widths_.push_back(width);
}

std::span<const double> Probes::point(std::size_t index) const {
  return std::span(points_).subspan(index * task_.arity(), task_.arity());
}

// The lowest of those that may be feasible, and at which the objective is at least so regular.
std::optional<std::size_t> Probes::best_probe(Regularity needed) const {
  std::optional<std::size_t> best;
  double least = infinity;
  for (std::size_t index = 0; index < kinds * widths_.size(); ++index) {
    const Form value = batch_.form(index, 0);
    bool is_promising = value.regularity >= needed && (!best || value.range.hi() < least);
    for (std::size_t k = 0; is_promising && k < task_.conditions.size(); ++k)
      is_promising = !task_.conditions[k].fails_for_all(batch_.form(index, k + 1).range);
    if (is_promising) best = index, least = value.range.hi();
  }
  return best;
}

void Probes::follow(std::size_t index, Scout& scout, Tolerance tolerance) const {
  const double before = scout.upper();
  const Interval range = batch_.form(index, 0).range;
  if (range.lo() <= before) scout.try_point(point(index));
  const double width = widths_[index / kinds];
  if (scout.upper() < before - tolerance.near(before) / 16 || is_drawn(range.hi(), 8))
    scout.search_from(point(index), width < infinity ? width / 4 : 1);
}

void Probes::explore(Scout& scout, Tolerance tolerance) {
  batch_.evaluate(boxes_, kinds * widths_.size());
  const std::optional<std::size_t> best = best_probe(Regularity::partial);
  if (best) follow(*best, scout, tolerance);
  // Propagation puts the ends of a side just beyond the edge of a domain, so the best may well have no value.
  if (const std::optional<std::size_t> safe = best_probe(Regularity::defined); safe && safe != best)
    follow(*safe, scout, tolerance);
  if (task_.conditions.empty()) return;
  if (is_drawn(value(0, centre).lo(), 16)) scout.search_from(point(0, centre), 0);
  scout.project(point(0, value(0, lowest).is_bounded() ? lowest : centre));
}

}  // namespace pincer::detail::optimise
