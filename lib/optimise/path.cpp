#include "optimise/path.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "model/seams.hpp"
#include "optimise/primal_heuristic.hpp"
#include "prove/continuation.hpp"
#include "prove/edges.hpp"
#include "prove/existence.hpp"
#include "prove/feasibility.hpp"
#include "prove/segments.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

// Feasible points, drawn from ever larger surroundings of the two witnesses.
class Waypoints {
 public:
  Waypoints(const Model& model, const Box& from, const Box& to, const Budget& budget)
      : model_(model), from_(from), to_(to), heuristic_(model, budget), point_(from.size()) {}

  std::optional<Box> next() {
    double distance = 0;
    for (std::size_t j = 0; j < point_.size(); ++j)
      distance = std::max(distance, std::abs(to_[j].mid() - from_[j].mid()));
    for (int tries = 0; tries < 32; ++tries) {
      const double t = uniform();
      const double spread = std::ldexp(distance, 1 - static_cast<int>(random_() % 6));
      for (std::size_t j = 0; j < point_.size(); ++j) {
        const double width = model_.bounds[j].outer().width();
        point_[j] = (1 - t) * from_[j].mid() + t * to_[j].mid() + std::min(spread, width) * (2 * uniform() - 1);
      }
      heuristic_.reset(infinity, {.rel = 1, .abs = 1});
      heuristic_.try_point(point_);
      if (const std::optional<Witness>& witness = heuristic_.best()) return witness->box;
    }
    return std::nullopt;
  }

 private:
  double uniform() { return static_cast<double>(random_()) / std::minstd_rand::max(); }

  const Model& model_;
  const Box &from_, &to_;
  PrimalHeuristic heuristic_;
  std::vector<double> point_;
  std::minstd_rand random_;
};

// A box that holds an exact solution of the equalities, and is joined to a witness.
std::optional<Box> solution_near(const Box& witness, const Model& model, Segments& segments) {
  if (std::any_of(model.conditions.begin(), model.conditions.end(), std::mem_fn(&Condition::is_exact_equality)))
    return witness;

  std::optional<Box> solution = ExistenceProver(equalities_of(model)).prove(midpoint(witness), movable_box(model));
  if (!solution) return std::nullopt;
  std::vector<Decorated> ranges;
  evaluate_natural(model.graph, *solution, ranges);
  return meets_conditions(model, ranges, true) && segments.joins(witness, *solution) ? solution : std::nullopt;
}

}  // namespace

bool is_continuous(const Model& model, const Budget& budget) {
  // A function that is continuous on each of finitely many closed boxes is so on their union.
  const Model free = model.with_free_parameters();
  const Box whole = free.outer_box();
  std::vector<Decorated> ranges;
  Regularity regularity = Regularity::nowhere;
  std::size_t work = 0;
  std::optional<Seams> seams;
  const auto holds = [&](const Box& box) {
    evaluate_natural(free.graph, box, ranges);
    work += ranges.size();
    regularity = ranges[free.graph.outputs[0]].regularity;
    if (regularity == Regularity::defined) {
      if (!seams) seams.emplace(free.graph, 0, whole);
      regularity = std::max(regularity, seams->regularity_on(box));
    }
    return regularity >= Regularity::continuous;
  };
  return holds_by_bisection(whole, holds, [&](const Box& box) -> std::optional<std::size_t> {
    if (regularity == Regularity::nowhere || work > tuning::continuity_effort || budget.is_overdue())
      return std::nullopt;
    std::optional<std::size_t> widest;
    double most = 0x1p-30;
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double share =
          box[j].is_bounded() ? box[j].width() / std::min(whole[j].width(), std::max(1.0, box[j].magnitude())) : 2;
      if (share > most && can_bisect(box[j])) most = share, widest = j;
    }
    return widest;
  });
}

std::optional<Interval> inner_up_to_edges(const Model& model, const Box& low, const Box& high, Interval between,
                                          const Budget& budget) {
  const std::optional<EdgePoint> from = approach_to_edge(model, low), to = approach_to_edge(model, high);
  const double lo = std::max(between.lo(), from ? from->value.hi() : -infinity);
  const double hi = std::min(between.hi(), to ? to->value.lo() : infinity);
  const bool is_proved =
      (from || to) && lo <= hi && are_connected(model, from ? from->box : low, to ? to->box : high, budget);
  return is_proved ? std::optional(unchecked(lo, hi)) : std::nullopt;
}

std::optional<Interval> inner_short_of_corners(const Model& model, const Box& low, const Box& high,
                                               const Budget& budget) {
  if (!model.has_equalities() || model.arity() > tuning::dense_step_variables || !is_bounded(low) || !is_bounded(high))
    return std::nullopt;
  PrimalHeuristic heuristic(model, budget);
  const auto point_near = [&](const Box& own, const Box& other) {
    std::vector<double> point = midpoint(own);
    for (std::size_t j = 0; j < point.size(); ++j) point[j] = (1 - 0x1p-10) * point[j] + 0x1p-10 * other[j].mid();
    heuristic.reset(infinity, {.rel = 1, .abs = 1});
    heuristic.try_point(point);
    return heuristic.best();
  };
  const std::optional<Witness> from = point_near(low, high), to = point_near(high, low);
  const bool is_proved =
      from && to && from->value.hi() <= to->value.lo() && are_connected(model, from->box, to->box, budget);
  return is_proved ? std::optional(unchecked(from->value.hi(), to->value.lo())) : std::nullopt;
}

bool are_connected(const Model& model, const Box& from, const Box& to, const Budget& budget) {
  Segments segments(model, budget);
  if (segments.joins(from, to)) return true;
  if (model.arity() < 2) return false;
  if (model.has_equalities()) {
    const std::optional<Box> start = solution_near(from, model, segments);
    const std::optional<Box> goal = solution_near(to, model, segments);
    if (start && goal && follow_equalities(model, *start, *goal, budget)) return true;
  }
  // Two trees grow, one from each witness, until a waypoint joins both.
  std::array<std::vector<Box>, 2> trees{{{from}, {to}}};
  Waypoints waypoints(model, from, to, budget);
  for (std::size_t count = 0; count < tuning::waypoints_limit && segments.can_go_on(); ++count) {
    const std::optional<Box> waypoint = waypoints.next();
    if (!waypoint) continue;
    int joined = 0;
    for (std::vector<Box>& tree : trees) {
      if (std::none_of(tree.begin(), tree.end(), [&](const Box& box) { return segments.joins(box, *waypoint); }))
        continue;
      tree.push_back(*waypoint);
      ++joined;
    }
    if (joined == 2) return true;
  }
  return false;
}

}  // namespace pincer::detail
