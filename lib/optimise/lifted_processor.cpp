// What is done with each node of a large or mixed-integer minimisation: solve its lifted relaxation from the basis of
// its parent, look for a witness near the solution, and branch.
#include <algorithm>
#include <cmath>

#include "contract/contractor.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "model/integrality.hpp"
#include "optimise/lifted_branching.hpp"
#include "optimise/minimiser.hpp"
#include "prove/feasibility.hpp"

namespace pincer::detail {
namespace {

constexpr int root_rounds = 40, node_rounds = 3;
// The root is tightened again while that gains, at most so often, and with about this much work each time.
constexpr std::uint32_t root_passes = 10, tightening_period = 4;
constexpr std::size_t root_tightening_work = 20'000'000, node_tightening_work = 1'500'000;
// Up to this share of the work goes on looking for witnesses at nodes whose solution is no candidate: before there is
// an incumbent, and after. One node in so many does so while the share allows.
constexpr double eager_share = 0.5, idle_share = 0.15;
// New discrete values get a search up to this share.
constexpr double novelty_share = 0.6;
constexpr std::uint64_t witness_period = 4;
constexpr int dive_steps = 150;
constexpr double smallest_useful_side = 1e-11;

class LiftedProcessor final : public NodeProcessor<MinimiserNode, MinimiserFindings> {
 public:
  LiftedProcessor(const Minimiser& minimiser, Meter& meter)
      : minimiser_(minimiser),
        model_(minimiser.model()),
        meter_(meter),
        discrete_(model_.analysis<DiscreteVariables>().list),
        relaxation_(model_),
        diver_(model_),
        heuristic_(model_, minimiser.budget()) {}

  void process(std::span<const MinimiserNode> nodes, std::vector<MinimiserNode>& children,
               MinimiserFindings& findings) override {
    goal_ = minimiser_.goal();
    heuristic_.reset(goal_.incumbent, goal_.tolerance);
    const std::size_t on_bounds = relaxation_.work(), on_witnesses = diver_.work() + heuristic_.work();
    for (const MinimiserNode& node : nodes) {
      if (minimiser_.observer().wants_processed_boxes()) findings.processed.push_back(node.box);
      process_one(node, children, findings);
    }
    findings.effort.on_witnesses = static_cast<double>(diver_.work() + heuristic_.work() - on_witnesses);
    findings.effort.total = findings.effort.on_witnesses + static_cast<double>(relaxation_.work() - on_bounds);
    findings.witness = heuristic_.best();
    findings.multipliers = heuristic_.multipliers();
  }

 private:
  // Whether the node needs no more work.
  bool is_done(const MinimiserNode& node, MinimiserFindings& findings) {
    goal_.incumbent = heuristic_.upper();
    goal_.cutoff = std::min(goal_.cutoff, goal_.incumbent);
    if (node.priority == infinity || node.priority >= goal_.incumbent || node.priority > goal_.cutoff) return true;
    if (!goal_.is_close(node.priority)) return false;
    set_aside(node, findings.closed, findings);
    return true;
  }

  void set_aside(const SearchNode& node, double& least, MinimiserFindings& findings) const {
    if (&least == &findings.given_up && node.priority < least) findings.given_up_at = node.box;
    least = std::min(least, node.priority);
    if (minimiser_.observer().wants_nodes_set_aside()) findings.set_aside.push_back(node);
  }

  void solve(MinimiserNode& node) {
    const auto stopwatch = meter_.time("envelopes");
    relaxation_.set_cutoff(goal_.cutoff);
    node.priority = std::max(node.priority, relaxation_.bound(node.box, node.depth == 0 ? root_rounds : node_rounds));
    stopwatch.count(node.priority == infinity ? 1 : 0);
  }

  // True if it has narrowed the box much.
  bool tighten(MinimiserNode& node) {
    const auto stopwatch = meter_.time("bound tightening");
    wanted_.clear();
    const std::vector<std::uint32_t>& nonlinear = relaxation_.lifting().nonlinear_variables;
    for (std::uint32_t j = 0; j < node.box.size(); ++j) {
      const bool is_binary = model_.bounds[j].is_discrete() && node.box[j].width() <= 1;
      const bool matters = node.box[j].is_entire() || (!is_binary && std::ranges::binary_search(nonlinear, j));
      if (matters && !node.box[j].is_point()) wanted_.push_back(j);
    }
    const Box before = node.box;
    if (!relaxation_.tighten(node.box, wanted_, node.depth == 0 ? root_tightening_work : node_tightening_work))
      node.priority = infinity;
    stopwatch.count(node.priority == infinity ? 1 : 0);
    const auto has_closed = [&](std::uint32_t j) { return !before[j].is_bounded() && node.box[j].is_bounded(); };
    return node.priority < infinity &&
           (least_fraction_left(before, node.box) < 0.8 || std::ranges::any_of(wanted_, has_closed));
  }

  bool is_integral(const LiftedRelaxation& relaxation, const Box& box) const {
    return std::ranges::none_of(
        discrete_, [&](std::uint32_t j) { return split_around(model_, j, box[j], relaxation.point()[j]).has_value(); });
  }

  // Confines one variable after another to a side of its solution, and turns back once where that is infeasible.
  void dive(Box box, bool goes_up) {
    diver_.begin(relaxation_.warm_start(), goal_.cutoff);
    if (diver_.bound(box, 0) == infinity) return;
    for (int step = 0; step < dive_steps && diver_.is_solved(); ++step) {
      std::optional<LiftedSplit> best;
      const auto distance = [goes_up](const LiftedSplit& split) {
        return goes_up ? split.distances[1] : std::min(split.distances[0], split.distances[1]);
      };
      for (const std::uint32_t j : discrete_) {
        const std::optional<LiftedSplit> split = split_around(model_, j, box[j], diver_.point()[j]);
        if (split && (!best || distance(*split) < distance(*best))) best = split;
      }
      if (!best) return heuristic_.search_from(diver_.point().first(box.size()), 0);
      const std::size_t first = goes_up || best->distances[1] < best->distances[0] ? 1 : 0;
      Box other = box;
      box[best->variable] = best->halves[first];
      other[best->variable] = best->halves[1 - first];
      if (diver_.bound(box, 1) == infinity && diver_.bound(box = std::move(other), 1) == infinity) return;
    }
  }

  void look_for_witness(MinimiserNode& node) {
    const auto stopwatch = meter_.time("local search");
    stopwatch.count(0);
    const std::size_t n = node.box.size();
    std::vector<double> point(n);
    for (std::size_t j = 0; j < n; ++j)
      point[j] = relaxation_.is_solved() ? relaxation_.point()[j] : simplest_in(node.box[j]);
    double key = node.depth;
    for (std::size_t j = 0; j < n; ++j) key += std::atan(point[j]) / static_cast<double>(j + 3);
    const Effort effort = minimiser_.effort();
    const bool is_first = node.depth == 0 && node.pass <= 1;
    const bool is_affordable =
        effort.on_witnesses <= (heuristic_.upper() == infinity ? eager_share : idle_share) * effort.total;
    const bool is_due = is_first || (is_affordable && (node.depth == 0 || is_drawn(key, witness_period)));
    if (relaxation_.is_solved() && !is_integral(relaxation_, node.box)) {
      if (is_first) heuristic_.search_from(point, 0);
      for (const bool goes_up : {true, false}) {
        if (is_first || (is_due && goes_up == is_drawn(key + 1, 2))) dive(node.box, goes_up);
      }
      return;
    }
    // The descendants of a node often have the same discrete values, for which one search is enough.
    std::uint64_t assignment = 1;
    for (const std::uint32_t j : discrete_)
      assignment =
          (assignment ^ std::hash<double>{}(nearest_member(model_.bounds[j], point[j]).lo())) * 0x9e3779b97f4a7c15U;
    const bool is_new = std::exchange(node.assignment, assignment) != assignment;
    const auto is_small = [](const LiftedRelaxation::Violation& violation) { return violation.size < 1e-6; };
    const bool is_nearly_feasible = relaxation_.is_solved() && std::ranges::all_of(relaxation_.violations(), is_small);
    if (heuristic_.try_point(point) || (is_new && effort.on_witnesses <= novelty_share * effort.total) || is_due ||
        is_nearly_feasible)
      heuristic_.search_from(point, 0);
  }

  void process_one(MinimiserNode node, std::vector<MinimiserNode>& children, MinimiserFindings& findings) {
    if (is_done(node, findings)) return;
    relaxation_.begin(std::move(node.start), goal_.cutoff);
    solve(node);
    if (node.distance > 0 && (relaxation_.is_solved() || goal_.cutoff < infinity)) {
      const double gain =
          (relaxation_.is_solved() ? std::min(relaxation_.value(), goal_.cutoff) : goal_.cutoff) - node.parent_value;
      if (std::isfinite(gain))
        findings.gains.push_back({node.variable, node.is_upper && model_.bounds[node.variable].is_discrete(),
                                  std::max(gain, 0.0) / node.distance});
    }
    if (is_done(node, findings)) return;
    // The root goes back to the frontier after each step, so that a limit loses only that step.
    const auto put_back = [&] {
      node.start = relaxation_.warm_start();
      ++node.pass;
      children.push_back(std::move(node));
    };
    if (node.depth == 0 && node.pass == 0) return put_back();
    const double incumbent = heuristic_.upper();
    look_for_witness(node);
    if (is_done(node, findings)) return;
    const std::optional<Witness>& best = heuristic_.best();
    if (best && heuristic_.upper() < incumbent && relaxation_.add_tangents_at(best->box)) solve(node);
    if (is_done(node, findings)) return;
    if (node.depth == 0 && node.pass == 1) return put_back();
    const bool is_spatial = !relaxation_.is_solved() || is_integral(relaxation_, node.box);
    if (node.depth == 0 || (is_spatial && node.depth % tightening_period == 0)) {
      const double before = node.priority;
      const bool has_narrowed = tighten(node);
      if (node.priority < infinity) solve(node);
      if (is_done(node, findings)) return;
      const bool has_gained = node.pass < 4 || node.priority - before >= 0.02 * (goal_.cutoff - before);
      if (node.depth == 0 && has_narrowed && has_gained && node.pass < root_passes) return put_back();
    }
    branch(std::move(node), children, findings);
  }

  // Of a box that cannot be cut. Propagation keeps a point at which a strict inequality just fails.
  bool is_infeasible_member(const Box& box) const {
    std::vector<Decorated> ranges;
    evaluate_natural(model_.graph, box, ranges);
    return meets_conditions_exactly(model_, box, ranges) == false;
  }

  void branch(MinimiserNode node, std::vector<MinimiserNode>& children, MinimiserFindings& findings) {
    const auto stopwatch = meter_.time("branching");
    stopwatch.count(0);
    std::optional<LiftedSplit> split;
    if (relaxation_.is_solved())
      split = choose_discrete_split(model_, relaxation_, node.box, minimiser_.pseudocosts(), findings.gains);
    if (!split) split = choose_spatial_split(model_, relaxation_, node.box, minimiser_.pseudocosts());
    const auto is_spent = [](Interval side) {
      return side.width() < smallest_useful_side * std::max(1.0, side.mignitude()) || is_at_infinity(side);
    };
    if (!split && is_infeasible_member(node.box)) return;
    if (!split || (!model_.bounds[split->variable].is_discrete() && is_spent(node.box[split->variable])))
      return set_aside(node, findings.given_up, findings);
    node.start = relaxation_.warm_start();
    node.variable = split->variable;
    node.parent_value = relaxation_.value();
    ++node.depth;
    for (const std::size_t k : {0, 1}) {
      MinimiserNode& child = children.emplace_back(node);
      child.box[split->variable] = split->halves[k];
      child.is_upper = k == 1;
      child.distance = relaxation_.is_solved() ? split->distances[k] : 0;
    }
  }

  const Minimiser& minimiser_;
  const Model& model_;
  Meter& meter_;
  std::span<const std::uint32_t> discrete_;
  LiftedRelaxation relaxation_, diver_;
  PrimalHeuristic heuristic_;
  Goal goal_;
  std::vector<std::uint32_t> wanted_;
};

}  // namespace

std::unique_ptr<NodeProcessor<MinimiserNode, MinimiserFindings>> make_lifted_processor(const Minimiser& minimiser,
                                                                                       Meter& meter) {
  return std::make_unique<LiftedProcessor>(minimiser, meter);
}

}  // namespace pincer::detail
