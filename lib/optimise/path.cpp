#include "optimise/path.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "optimise/branching.hpp"
#include "optimise/continuation.hpp"
#include "optimise/feasibility.hpp"
#include "optimise/parameters.hpp"
#include "optimise/scout.hpp"
#include "optimise/vectors.hpp"
#include "rounding/directed.hpp"
#include "verify/existence.hpp"

namespace pincer::detail::optimise {
namespace {

// Evaluations of nodes that a proof may take: some hundredths of a second.
constexpr std::size_t effort = 1'000'000;
constexpr std::size_t most_waypoints = 48;

// Whether a node is an affine function of the variables, for each value of the parameters.
std::vector<bool> affine_nodes(const Graph& graph) {
  std::vector<int> degrees(graph.nodes.size());  // 2 stands for anything above 1.
  for (std::size_t id = 0; id < degrees.size(); ++id) {
    const Node& node = graph.nodes[id];
    int most = node.op == Op::variable ? 1 : 0;
    int sum = 0;
    for (const NodeId input : node.inputs()) most = std::max(most, degrees[input]), sum += degrees[input];
    const bool keeps_degree = node.inputs().empty() || node.op == Op::add || node.op == Op::sub || node.op == Op::neg ||
                              (node.op == Op::div && degrees[node.operands[1]] == 0);
    degrees[id] = keeps_degree ? most : node.op == Op::mul ? std::min(sum, 2) : 2 * std::min(most, 1);
  }
  std::vector<bool> result(degrees.size());
  std::transform(degrees.begin(), degrees.end(), result.begin(), [](int degree) { return degree < 2; });
  return result;
}

// Proves straight segments between feasible points.
class Segments {
 public:
  Segments(const Task& task, const Budget& budget) : task_(task), budget_(budget) {
    // An affine constraint that holds at both ends holds between them.
    const std::vector<bool> is_affine = affine_nodes(task.graph);
    for (std::size_t k = 0; k < task.conditions.size(); ++k) {
      if (!is_affine[task.graph.outputs[k + 1]]) curved_.push_back(k);
    }
    const auto builder = std::make_shared<Builder>();
    std::vector<NodeId> outputs = builder->insert(task.graph);
    for (const std::size_t k : curved_) {
      std::vector<Partial>& partials = partials_.emplace_back(differentiate(builder, outputs[k + 1]));
      for (Partial& partial : partials) {
        outputs.push_back(partial.node);
        partial.node = outputs.size() - 1;
      }
    }
    graph_ = builder->finish(task.arity(), outputs);
  }

  bool can_go_on() const { return work_ < effort + 64 * graph_.nodes.size() && !budget_.is_overdue(); }

  /// Each half is proved from its own end, where the constraints may only just hold.
  bool joins(const Box& from, const Box& to) { return reaches_middle(from, to) && reaches_middle(to, from); }

 private:
  const Decorated& output(std::size_t index) const { return ranges_[graph_.outputs[index]]; }

  // On the points a + t·(b - a), for any a in `from` and b in `to`.
  void evaluate(const Box& from, const Box& to, Interval t) {
    box_.resize(from.size());
    for (std::size_t j = 0; j < box_.size(); ++j) box_[j] = meet(from[j] + t * (to[j] - from[j]), join(from[j], to[j]));
    evaluate_natural(graph_, box_, ranges_);
    work_ += graph_.nodes.size();
  }

  // Steps grow while they succeed, and shrink when they fail.
  bool reaches_middle(const Box& from, const Box& to) {
    double step = 0.5;
    for (double t = 0; t < 0.5;) {
      if (step < 0x1p-30 || !can_go_on()) return false;
      const double next = std::min(t + step, 0.5);
      const bool holds = holds_on(from, to, t, next);
      step *= holds ? 2 : 0.25;
      if (holds) t = next;
    }
    return true;
  }

  // Given that the constraints hold at t0.
  bool holds_on(const Box& from, const Box& to, double t0, double t1) {
    evaluate(from, to, unchecked(t0, t1));
    if (output(0).regularity < Regularity::continuous) return false;
    changes_.clear();
    for (std::size_t i = 0; i < curved_.size(); ++i) {
      const Condition& condition = task_.conditions[curved_[i]];
      const Decorated& value = output(curved_[i] + 1);
      if (value.regularity >= Regularity::defined && condition.holds_for_all(value.range)) continue;
      if (value.regularity < Regularity::lipschitz) return false;
      Interval rate;
      for (const Partial& partial : partials_[i]) {
        if (output(partial.node).regularity < Regularity::defined) return false;
        rate += output(partial.node).range * (to[partial.variable] - from[partial.variable]);
      }
      if (rate.hi() > 0 || condition.is_equality())
        changes_.emplace_back(curved_[i], rate * unchecked(0, sub_up(t1, t0)));
    }
    if (changes_.empty()) return true;
    // The mean-value theorem, from t0.
    evaluate(from, to, unchecked(t0, t0));
    return std::all_of(changes_.begin(), changes_.end(), [this](const auto& entry) {
      return task_.conditions[entry.first].holds_for_all(output(entry.first + 1).range + entry.second);
    });
  }

  const Task& task_;
  const Budget& budget_;
  std::vector<std::size_t> curved_;
  std::vector<std::vector<Partial>> partials_;  // For each curved constraint, with the numbers of outputs as nodes.
  Graph graph_;
  std::size_t work_ = 0;
  Box box_;
  std::vector<Decorated> ranges_;
  std::vector<std::pair<std::size_t, Interval>> changes_;
};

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
    if (regularity == Regularity::nowhere || most < 0x1p-30 || work > effort / 8 || budget.is_overdue()) return false;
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
