#include "optimise/path.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "optimise/branching.hpp"
#include "optimise/continuation.hpp"
#include "optimise/feasibility.hpp"
#include "optimise/parameters.hpp"
#include "optimise/scout.hpp"
#include "optimise/segments.hpp"
#include "optimise/vectors.hpp"
#include "rounding/directed.hpp"
#include "verify/existence.hpp"

namespace pincer::detail::optimise {
namespace {

// Evaluations of nodes that a proof of continuity on the whole box may take: about a hundredth of a second.
constexpr std::size_t effort_on_box = 125'000;
constexpr std::size_t most_waypoints = 48;

// Feasible points, drawn from ever larger surroundings of the two witnesses.
class Waypoints {
 public:
  Waypoints(const Task& task, const Box& from, const Box& to, const Budget& budget)
      : task_(task), from_(from), to_(to), scout_(task, budget), point_(from.size()) {}

  std::optional<Box> next() {
    double distance = 0;
    for (std::size_t j = 0; j < point_.size(); ++j)
      distance = std::max(distance, std::abs(to_[j].mid() - from_[j].mid()));
    for (int tries = 0; tries < 32; ++tries) {
      const double t = uniform();
      const double spread = std::ldexp(distance, 1 - static_cast<int>(random_() % 6));
      for (std::size_t j = 0; j < point_.size(); ++j) {
        const double width = task_.bounds[j].outer().width();
        point_[j] = (1 - t) * from_[j].mid() + t * to_[j].mid() + std::min(spread, width) * (2 * uniform() - 1);
      }
      scout_.reset(infinity, {.rel = 1, .abs = 1});
      scout_.try_point(point_);
      if (const std::optional<Witness>& witness = scout_.best()) return witness->box;
    }
    return std::nullopt;
  }

 private:
  double uniform() { return static_cast<double>(random_()) / std::minstd_rand::max(); }

  const Task& task_;
  const Box &from_, &to_;
  Scout scout_;
  std::vector<double> point_;
  std::minstd_rand random_;
};

// A box that holds an exact solution of the equalities, and is joined to a witness.
std::optional<Box> solution_near(const Box& witness, const Task& task, Segments& segments) {
  if (std::any_of(task.conditions.begin(), task.conditions.end(), std::mem_fn(&Condition::is_exact_equality)))
    return witness;

  std::optional<Box> solution = ExistenceProver(equalities_of(task)).prove(middle_of(witness), movable_box(task));
  if (!solution) return std::nullopt;
  std::vector<Decorated> ranges;
  evaluate_natural(task.graph, *solution, ranges);
  return meets_conditions(task, ranges, true) && segments.joins(witness, *solution) ? solution : std::nullopt;
}

}  // namespace

bool is_continuous(const Task& task, const Budget& budget) {
  // A function that is continuous on each of finitely many closed boxes is so on their union.
  const Task free = with_free_parameters(task);
  const Box whole = free.outer_box();
  std::vector<Box> pending{whole};
  std::vector<Decorated> ranges;
  for (std::size_t work = 0; !pending.empty(); work += task.graph.nodes.size()) {
    Box box = std::move(pending.back());
    pending.pop_back();
    evaluate_natural(free.graph, box, ranges);
    const Regularity regularity = ranges[free.graph.outputs[0]].regularity;
    if (regularity >= Regularity::continuous) continue;
    std::size_t widest = 0;
    double most = 0;
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double share =
          box[j].is_bounded() ? box[j].width() / std::min(whole[j].width(), std::max(1.0, box[j].magnitude())) : 2;
      if (share > most && next_up(box[j].lo()) < box[j].hi()) most = share, widest = j;
    }
    if (regularity == Regularity::nowhere || most < 0x1p-30 || work > effort_on_box || budget.is_overdue())
      return false;
    const Interval side = box[widest];
    const double cut = cut_of(side, free.bounds[widest], false);
    pending.push_back(box);
    pending.back()[widest] = unchecked(side.lo(), cut);
    box[widest] = unchecked(cut, side.hi());
    pending.push_back(std::move(box));
  }
  return true;
}

bool are_connected(const Task& task, const Box& from, const Box& to, const Budget& budget) {
  Segments segments(task, budget);
  if (segments.joins(from, to)) return true;
  if (task.arity() < 2) return false;
  if (task.has_equalities()) {
    const std::optional<Box> start = solution_near(from, task, segments);
    const std::optional<Box> goal = solution_near(to, task, segments);
    if (start && goal && follow_equalities(task, *start, *goal, budget)) return true;
  }
  // Two trees grow, one from each witness, until a waypoint joins both.
  std::array<std::vector<Box>, 2> trees{{{from}, {to}}};
  Waypoints waypoints(task, from, to, budget);
  for (std::size_t count = 0; count < most_waypoints && segments.can_go_on(); ++count) {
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

}  // namespace pincer::detail::optimise
