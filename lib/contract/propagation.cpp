// The contractors that propagate intervals through the graph: HC4, and shaving.
#include <algorithm>

#include "algebra/symbols.hpp"
#include "contract/contractor.hpp"
#include "contract/smear.hpp"
#include "evaluate/propagate.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "model/integrality.hpp"
#include "model/linear_structure.hpp"
#include "model/rows.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

// The affine sums that are operands of nonlinear operations.
std::vector<NodeId> inner_sums(const Graph& graph) {
  const std::vector<bool> is_affine = affine_nodes(graph);
  std::vector<NodeId> sums;
  for (NodeId id = 0; id < graph.nodes.size() && sums.size() < tuning::implied_sums_limit; ++id) {
    const Op op = graph.nodes[id].op;
    if (is_affine[id] || op == Op::add || op == Op::sub) continue;
    for (const NodeId input : graph.nodes[id].inputs()) {
      const bool is_sum = graph.nodes[input].op == Op::add || graph.nodes[input].op == Op::sub;
      if (is_affine[input] && is_sum && std::ranges::find(sums, input) == sums.end()) sums.push_back(input);
    }
  }
  return sums;
}

// A graph, and targets that hold its outputs at every feasible point. The outputs are those of the model, then the
// terms of its rows, and then sums that the linear relaxation bounds. So propagation learns from a + b >= c + 1 that
// (a + b + c)/2 - c is at least 1/2, which it cannot find out from a box.
struct PropagationGraph {
  explicit PropagationGraph(const Model& model)
      : graph(model.conditions.empty() ? Graph() : model.analysis<SparseRows>().whole),
        terms(model.conditions.empty() ? 0 : graph.outputs.size() - model.outputs()),
        targets(model.targets()) {
    const std::vector<NodeId> sums = inner_sums(graph);
    Box box = model.outer_box();
    if (sums.empty() || !Propagator(graph).contract(box, targets)) return;
    Graph with_sums = graph;
    with_sums.outputs.resize(model.outputs());
    with_sums.outputs.insert(with_sums.outputs.end(), sums.begin(), sums.end());
    Batch batch(compile(with_sums));
    batch.evaluate(box, 1);
    Polytope polytope;
    polytope.reset(Box(box.size(), unchecked(-1, 1)), tuning::relaxation_entries);
    for (std::size_t i = 0; i < model.outputs(); ++i) polytope.require(batch.form(0, i), targets[i]);
    std::vector<double> negated;
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const Form form = batch.form(0, model.outputs() + k);
      negated.clear();
      for (const double coefficient : form.coefficients) negated.push_back(-coefficient);
      const Form opposite{-form.range, form.regularity, -form.centre, form.error, form.variables, negated};
      const double lo = polytope.minimise(form, infinity), hi = -polytope.minimise(opposite, infinity);
      if (form.regularity < Regularity::defined || lo > hi || lo == infinity || hi == -infinity) continue;
      if (lo <= form.range.lo() && form.range.hi() <= hi) continue;
      targets.resize(graph.outputs.size(), Interval::entire());
      graph.outputs.push_back(sums[k]);
      targets.push_back(unchecked(lo, hi));
    }
  }

  Graph graph;  // Empty without conditions, where the model's own serves.
  std::size_t terms;
  Box targets;
};

class Hc4 : public LaneContractor {
 public:
  Hc4(Workspace& workspace, int sweeps)
      : LaneContractor(workspace),
        analysis_(model_.analysis<PropagationGraph>()),
        discrete_(model_.analysis<DiscreteVariables>().list),
        propagator_(model_.conditions.empty() ? model_.graph : analysis_.graph),
        targets_(analysis_.targets),
        sweeps_(sweeps) {}

 protected:
  bool narrow(Lane& lane) override {
    if (model_.has_objective()) targets_[0] = unchecked(-infinity, goal().cutoff);
    if (!propagate_with_members(model_, discrete_, propagator_, lane.box, targets_, sweeps_) || !shave(lane.box))
      return false;
    lane.term_ranges.resize(analysis_.terms);
    for (std::size_t k = 0; k < analysis_.terms; ++k) lane.term_ranges[k] = propagator_.range(model_.outputs() + k);
    return !model_.has_objective() || lane.raise_lower(propagator_.range(0).lo());
  }

  virtual bool shave(Box& /*box*/) { return true; }

  const PropagationGraph& analysis_;
  std::span<const std::uint32_t> discrete_;
  Propagator propagator_;
  Box targets_;
  int sweeps_;
};

class Shaving final : public Hc4 {
 public:
  explicit Shaving(Workspace& workspace) : Hc4(workspace, tuning::shaving_first_sweeps), smear_(model_) {}

 private:
  // Takes the sides in turn, best first, until a few in a row have gained little. The more unknowns there are, the less
  // a bisection gains, and the more shaving is worth.
  bool shave(Box& box) override {
    const std::span<const std::size_t> order = smear_.rank(box);
    const std::size_t n = model_.arity() - model_.free_parameters;
    std::size_t idle = 0;
    for (std::size_t k = 0; k < tuning::shaving_rounds * order.size() && idle < tuning::shaving_idle_sides(n); ++k) {
      before_ = box;
      if (!propagator_.shave(box, order[k % order.size()], tuning::shaving_slices(n), tuning::shaving_sweeps(n)))
        return false;
      idle = least_fraction_left(before_, box) < tuning::shaving_progress ? 0 : idle + 1;
    }
    return true;
  }

  Smear smear_;
  Box before_;
};

}  // namespace

Contractor Contractor::hc4(int sweeps) {
  if (sweeps < 1) throw Error("propagation needs at least one sweep");
  return contractor_of<Hc4>("hc4", Keeps::better_points, sweeps);
}

Contractor Contractor::shaving() { return contractor_of<Shaving>("shaving", Keeps::better_points); }

}  // namespace pincer
