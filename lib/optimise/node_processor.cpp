// What is done with each node of a minimisation: contract it, look for a witness in it, and bisect it or give it up.
#include <algorithm>
#include <array>
#include <optional>

#include "algebra/symbols.hpp"
#include "contract/contractor.hpp"
#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "model/integrality.hpp"
#include "optimise/branching.hpp"
#include "optimise/lifted_branching.hpp"
#include "optimise/minimiser.hpp"
#include "optimise/sample_points.hpp"

namespace pincer::detail {
namespace {

// So narrow that the error of an affine form is mostly rounding.
bool is_tiny(Interval side, const Bounds& bounds) {
  const double unit = std::min(1.0, bounds.outer().hi() - bounds.outer().lo());
  return side.hi() - side.lo() <= tuning::tiny_relative_width * std::max(side.mignitude(), 0x1p-8 * unit);
}

class MinimiserProcessor final : public NodeProcessor<MinimiserNode, MinimiserFindings> {
 public:
  MinimiserProcessor(const Minimiser& minimiser, Meter& meter)
      : minimiser_(minimiser),
        model_(minimiser.model()),
        strategy_(minimiser.strategy()),
        discrete_(model_.analysis<DiscreteVariables>().list),
        workspace_(model_, meter),
        contractor_(strategy_.contractor.value_or(Contractor::for_minimize()), workspace_),
        brancher_(workspace_),
        samples_(workspace_),
        heuristic_(model_, minimiser.budget()) {}

  void process(std::span<const MinimiserNode> nodes, std::vector<MinimiserNode>& children,
               MinimiserFindings& findings) override {
    workspace_.goal = minimiser_.goal();
    const Lanes lanes = workspace_.lanes(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      lanes[k]->reset(nodes[k].box, nodes[k].priority);
      lanes[k]->is_closed = goal().is_close(nodes[k].priority);
      if (minimiser_.observer().wants_processed_boxes()) findings.processed.push_back(nodes[k].box);
    }
    contractor_.run(lanes);
    open_.clear();
    for (Lane* lane : lanes) {
      if (lane->is_open() && !round_to_members(model_, discrete_, lane->box)) lane->discard();
      if (lane->is_open()) open_.push_back(lane);
      if (lane->is_closed) set_aside(*lane, findings.closed, findings);
    }
    if (open_.empty()) return;
    look_for_witness(findings);
    const auto stopwatch = workspace_.meter.time("branching");
    if (!strategy_.brancher) workspace_.require_forms(open_);
    // Among equal priorities the newest node goes first, so this keeps the dive of the first node going.
    for (std::size_t index = open_.size(); index-- > 0;) {
      dispose(index, children, findings);
      stopwatch.count(0);
    }
    findings.witness = heuristic_.best();
  }

 private:
  // What is to become of a box that has survived its bounds.
  struct Branching {
    std::optional<std::size_t> variable{};  // The one to bisect, if any can be.
    std::array<Interval, 2> halves{};       // Its side in the two children.
    bool has_shrunk = false;                // So much that it is processed again as it is.
    bool is_singular = false;               // Tiny, yet still at a singularity or on a constraint.
  };

  const Goal& goal() const { return workspace_.goal; }

  void set_aside(const Lane& lane, double& least, MinimiserFindings& findings) const {
    if (&least == &findings.given_up && lane.lower < least) findings.given_up_at = lane.box;
    least = std::min(least, lane.lower);
    if (minimiser_.observer().wants_nodes_set_aside()) findings.set_aside.push_back({lane.box, lane.lower});
  }

  void look_for_witness(MinimiserFindings& findings) {
    const auto stopwatch = workspace_.meter.time("local search");
    heuristic_.reset(goal().incumbent, goal().tolerance);
    samples_.clear();
    for (const Lane* lane : open_) {
      samples_.add(lane->box, lane->guess);
      stopwatch.count(0);
    }
    if (strategy_.local_search) samples_.explore(heuristic_, goal().tolerance);
    for (std::size_t k = 0; !strategy_.local_search && k < open_.size(); ++k)
      heuristic_.try_point(samples_.point(k, SamplePoints::guess));
    findings.multipliers = heuristic_.multipliers();
  }

  // Of the discrete variables that the relaxation has between two members, the one of most weight.
  std::optional<LiftedSplit> split_at_guess(const Lane& lane) const {
    std::optional<LiftedSplit> best;
    if (!lane.is_constrained || lane.guess.empty()) return best;
    for (const std::uint32_t j : discrete_) {
      const std::optional<LiftedSplit> split = split_around(model_, j, lane.box[j], lane.guess[j]);
      if (split && (!best || brancher_.weight(j) > brancher_.weight(best->variable))) best = split;
    }
    return best;
  }

  Branching choose_branching(const Lane& lane) {
    const Box& box = lane.box;
    if (strategy_.brancher) {
      const std::optional<Split> split = checked_split(strategy_.brancher, lane);
      if (!split) return {};
      const Interval side = box[split->variable];
      return {split->variable, {unchecked(side.lo(), split->at), unchecked(split->at, side.hi())}};
    }
    brancher_.weigh(lane);
    if (const std::optional<LiftedSplit> split = split_at_guess(lane)) return {split->variable, split->halves};
    Branching branching{brancher_.choose(lane)};
    branching.is_singular = (brancher_.is_singular() || lane.is_constrained) &&
                            std::equal(box.begin(), box.end(), model_.bounds.begin(), is_tiny);
    branching.has_shrunk =
        branching.variable ? brancher_.share_left(lane) < tuning::reprocess_share : box != lane.frame;
    if (!branching.variable) return branching;
    const std::size_t j = *branching.variable;
    const double at = split_point(box[j], model_.bounds[j].outer(), brancher_.is_singular());
    branching.halves = {unchecked(box[j].lo(), at), unchecked(at, box[j].hi())};
    if (model_.bounds[j].is_discrete()) {
      branching.halves = split_members(model_.bounds[j], box[j], at);
      branching.is_singular = false;
    }
    if (const auto faces = lane.faces.empty() ? std::nullopt : lane.faces[j])
      branching.halves = {meet((*faces)[0], box[j]), meet((*faces)[1], box[j])};
    return branching;
  }

  // Whether rounding, which no bisection lessens, makes up much of the gap below the value at the centre.
  bool is_rounding_left(std::size_t index) const {
    const Lane& lane = *open_[index];
    if (!strategy_.local_search || !lane.has_forms() || workspace_.is_lean()) return false;
    const Interval value = samples_.value(index, SamplePoints::centre);
    const double noise = value.hi() - value.lo();
    return noise > goal().tolerance.near(heuristic_.upper()) / 8 && noise < infinity &&
           lane.forms[0].error <= 4 * noise && value.lo() - lane.lower <= 4 * noise;
  }

  // The natural extension, and the mean-value form f(c) + Σ slope·(x - c), in high precision.
  double bound_precisely(const Lane& lane) const {
    const double natural = evaluate_precisely(model_.graph, 0, lane.box).range.lo();
    const Jacobian* jacobian = lane.has_forms() ? workspace_.jacobian() : nullptr;
    if (jacobian == nullptr || lane.forms[0].regularity < Regularity::lipschitz || goal().is_close(natural))
      return natural;
    const Box middle = point_box(midpoint(lane.box));
    Interval change;
    for (const Jacobian::Entry& entry : jacobian->row(0)) {
      const Form& slope = lane.forms[entry.output];
      if (slope.regularity < Regularity::defined) return natural;
      change += slope.range * (lane.box[entry.column] - middle[entry.column]);
    }
    return std::max(natural, (evaluate_precisely(model_.graph, 0, middle).range + change).lo());
  }

  // The bound of a lane, raised by the form of the objective on a part of its box.
  double bound_on(const Lane& lane, const Box& part) {
    if (!lane.has_forms()) return lane.lower;
    symbols_on(lane.frame, part, symbols_);
    return std::max(lane.lower, range_over(lane.forms[0], symbols_).lo());
  }

  void dispose(std::size_t index, std::vector<MinimiserNode>& children, MinimiserFindings& findings) {
    Lane& lane = *open_[index];
    lane.lower = bound_on(lane, lane.box);
    if (lane.hides_in_rounding) heuristic_.try_point(samples_.point(index, SamplePoints::centre));
    if (lane.lower >= heuristic_.upper() || lane.lower > goal().cutoff) return;
    if (goal().is_close(lane.lower)) return set_aside(lane, findings.closed, findings);
    const Branching branching = choose_branching(lane);
    const bool is_atom = !branching.variable && !branching.has_shrunk;
    const bool is_noisy =
        is_rounding_left(index) && !(branching.variable && model_.bounds[*branching.variable].is_discrete());
    if ((is_atom && !strategy_.brancher) || (is_noisy && minimiser_.may_waste_work())) {
      findings.wasted_work += tuning::cost_of_high_precision;
      heuristic_.try_point(samples_.point(index, SamplePoints::guess));
      lane.raise_lower(bound_precisely(lane));
      if (lane.lower >= heuristic_.upper()) return;
    }
    if (is_atom || (branching.is_singular && is_drawn(lane.lower, 4))) heuristic_.try_edge(lane.box);
    if (branching.is_singular) ++findings.wasted_work;
    if (is_atom || ((is_noisy || branching.is_singular) && !minimiser_.may_waste_work()))
      return set_aside(lane, findings.given_up, findings);
    if (branching.has_shrunk || !branching.variable) return children.push_back({{lane.box, lane.lower}});
    for (const Interval half : branching.halves) {
      if (half.is_empty()) continue;
      SearchNode& child = children.emplace_back(MinimiserNode{{lane.box}});
      child.box[*branching.variable] = half;
      child.priority = bound_on(lane, child.box);
    }
  }

  const Minimiser& minimiser_;
  const Model& model_;
  const Strategy& strategy_;
  std::span<const std::uint32_t> discrete_;
  Workspace workspace_;
  ContractorRunner contractor_;
  Brancher brancher_;
  SamplePoints samples_;
  PrimalHeuristic heuristic_;
  std::vector<Lane*> open_;
  Box symbols_;
};

}  // namespace

std::unique_ptr<NodeProcessor<MinimiserNode, MinimiserFindings>> Minimiser::make_processor(Meter& meter) const {
  if (is_lifted_) return make_lifted_processor(*this, meter);
  return std::make_unique<MinimiserProcessor>(*this, meter);
}

}  // namespace pincer::detail
