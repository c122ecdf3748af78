#include "solve/discrete.hpp"

#include <algorithm>

#include "contract/contractor.hpp"
#include "evaluate/precise.hpp"
#include "expression/builder.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "model/fingerprint.hpp"
#include "model/integrality.hpp"
#include "prove/feasibility.hpp"
#include "search/search.hpp"
#include "solve/clusters.hpp"

namespace pincer::detail {
namespace {

struct Assignments {
  std::vector<Box> fixed;  ///< Each discrete side holds one member.
  std::vector<Box> open;   ///< Too far out to be cut, or left at a limit.

  static auto fields(auto& self) { return std::tie(self.fixed, self.open); }
};

class AssignmentProcessor final : public NodeProcessor<SearchNode, Assignments> {
 public:
  AssignmentProcessor(const Model& model, const Contractor& contractor, Meter& meter)
      : model_(model),
        discrete_(model.analysis<DiscreteVariables>().list),
        workspace_(model, meter),
        contractor_(contractor, workspace_) {}

  void process(std::span<const SearchNode> nodes, std::vector<SearchNode>& children, Assignments& findings) override {
    const Lanes lanes = workspace_.lanes(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) lanes[k]->reset(nodes[k].box, -infinity);
    contractor_.run(lanes);
    for (Lane* lane : lanes) {
      if (!lane->is_discarded() && round_to_members(model_, discrete_, lane->box))
        branch(lane->box, children, findings);
    }
  }

 private:
  // Depth first on the widest side, but what lies far out goes last.
  void branch(const Box& box, std::vector<SearchNode>& children, Assignments& findings) const {
    std::optional<std::uint32_t> widest;
    bool is_fixed = true, is_beyond_doubles = false;
    for (const std::uint32_t j : discrete_) {
      if (is_one_member(model_.bounds[j], box[j])) continue;
      is_fixed = false;
      is_beyond_doubles = is_beyond_doubles || (box[j].mignitude() >= 0x1p53 && model_.bounds[j].values().empty());
      if (!widest || box[j].width() > box[*widest].width()) widest = j;
    }
    if (!widest || is_beyond_doubles) return (is_fixed ? findings.fixed : findings.open).push_back(box);
    for (const Interval half : split_members(model_.bounds[*widest], box[*widest], root_split_point(box[*widest]))) {
      SearchNode& child = children.emplace_back(SearchNode{box});
      child.box[*widest] = half;
      for (const std::uint32_t j : discrete_)
        child.priority = std::max(child.priority, std::floor(std::log2(1 + child.box[j].mignitude()) / 10));
    }
  }

  const Model& model_;
  std::span<const std::uint32_t> discrete_;
  Workspace workspace_;
  ContractorRunner contractor_;
};

class AssignmentSearch final : public Policy<SearchNode, Assignments> {
 public:
  AssignmentSearch(const Model& model, const Strategy& strategy, Budget& budget)
      : model_(model), strategy_(strategy), budget_(budget), search_(*this, budget) {}

  // False if a limit ends it.
  bool run() {
    search_.restart({{model_.outer_box()}});
    const Stop stop = search_.advance();
    for (SearchNode& node : search_.take_open()) all.open.push_back(std::move(node.box));
    return stop == Stop::exhausted;
  }

  Assignments all;

 private:
  std::unique_ptr<NodeProcessor<SearchNode, Assignments>> make_processor(Meter& meter) const override {
    static const Contractor recipe = Contractor::sequence(
        {Contractor::hc4(), Contractor::growth(), Contractor::polytope_hull().adaptive(), Contractor::hc4()});
    return std::make_unique<AssignmentProcessor>(model_, strategy_.contractor.value_or(recipe), meter);
  }

  void absorb(Assignments& findings) override {
    std::ranges::move(findings.fixed, std::back_inserter(all.fixed));
    std::ranges::move(findings.open, std::back_inserter(all.open));
  }

  bool is_finished(double /*least_priority*/) override {
    const std::size_t count = all.fixed.size() + all.open.size();
    return count >= tuning::roots_limit || 4 * count * model_.arity() * sizeof(Interval) > budget_.memory();
  }

  std::string state() const override { return encoded(all); }
  void restore(std::string_view bytes) override { decode(bytes, all = {}); }

  const Model& model_;
  const Strategy& strategy_;
  Budget& budget_;
  Search<SearchNode, Assignments> search_;
};

class DiscreteSolver {
 public:
  DiscreteSolver(const Problem& problem, const Strategy& strategy, const SearchOptions& options)
      : strategy_(strategy), options_(options), budget_(options), problem_{problem.variables, {}, problem.constraints} {
    for (const Function& formula : problem.formulas) problem_.constraints.push_back({formula, Relation::equal});
    open_checkpoint(budget_, problem, "solve");
  }

  Solutions run() {
    Box whole;
    for (const Variable& variable : problem_.variables) whole.push_back(variable.bounds.outer());
    Assignments found{{}, {whole}};
    bool is_complete = false;
    std::optional<Model> model;
    within_budget([&] {
      const Model free = model.emplace(Model::of(problem_, options_.eq_tol)).with_free_parameters();
      AssignmentSearch search(free, strategy_, budget_);
      is_complete = search.run();
      found = std::move(search.all);
    });
    for (std::vector<Box>* boxes : {&found.fixed, &found.open}) {
      for (Box& box : *boxes) box.resize(whole.size());
    }
    std::ranges::sort(found.fixed, precedes);
    for (const Box& box : found.fixed) {
      const std::size_t before = result_.solutions.size();
      if (model && !budget_.is_overdue() && within_budget([&] { is_complete = settle(*model, box) && is_complete; }))
        continue;
      result_.solutions.resize(before);
      found.open.push_back(box);
      is_complete = false;
    }
    // Too many boxes to print become one.
    constexpr std::size_t most_open = 1000;
    for (; found.open.size() > most_open; found.open.pop_back())
      hull_with(found.open[most_open - 1], found.open.back());
    for (Box& box : found.open) add({std::move(box)}, Cause::infinity);
    return finish(is_complete);
  }

 private:
  void add(Solution solution, Cause cause) {
    if (solution.proof == Proof::undecided) result_.obstacles.push_back({cause, solution.box});
    result_.solutions.push_back(std::move(solution));
  }

  Solutions finish(bool is_complete) {
    std::ranges::stable_sort(result_.solutions, precedes, &Solution::box);
    std::ranges::stable_sort(result_.obstacles, precedes, &Obstacle::where);
    if (!is_complete) result_.obstacles.clear();
    result_.status = is_complete ? Status::complete : Status::limit;
    result_.boxes += budget_.boxes();
    return std::move(result_);
  }

  // A member as an exact constant, if that is known.
  static NodeId constant_of(Builder& builder, const Bounds& bounds, Interval side) {
    const std::string_view fraction = fraction_of(bounds, side);
    const std::size_t slash = fraction.find('/');
    if (side.is_point() || fraction.empty()) return builder.enclosed(side);
    const NodeId numerator = builder.literal(fraction.substr(0, slash));
    return slash == std::string_view::npos
               ? numerator
               : builder.apply(Op::div, numerator, builder.literal(fraction.substr(slash + 1)));
  }

  // Of a constraint without variables.
  std::optional<bool> holds(const Function& f, Relation relation) const {
    const Model model = Model::of({{}, {}, {{f, relation}}}, options_.eq_tol);
    std::vector<Decorated> ranges;
    evaluate_natural(model.graph, {}, ranges);
    if (const std::optional<bool> answer = meets_conditions_exactly(model, {}, ranges)) return answer;
    ranges[model.graph.outputs[0]] = evaluate_precisely(model.graph, 0, {});
    return meets_conditions_exactly(model, {}, ranges);
  }

  // False if a limit cuts it short.
  bool settle(const Model& model, const Box& box) {
    Builder builder;
    Problem rest;
    std::vector<NodeId> arguments;
    std::vector<std::size_t> places;
    for (std::size_t j = 0; j < box.size(); ++j) {
      const bool is_discrete = model.bounds[j].is_discrete();
      arguments.push_back(is_discrete ? constant_of(builder, model.bounds[j], box[j])
                                      : builder.variable(places.size()));
      if (!is_discrete) places.push_back(j), rest.variables.push_back(problem_.variables[j]);
    }
    bool is_certain = true;
    for (const auto& [function, relation] : problem_.constraints) {
      Graph graph = builder.finish(places.size(), builder.insert(graph_of(function), arguments));
      const bool varies = std::ranges::count(graph.nodes, Op::variable, &Node::op) > 0;
      if (!varies) graph.arity = 0;
      const Function part = FunctionAccess::function(std::move(graph));
      const std::optional<bool> answer = varies ? true : holds(part, relation);
      if (answer == false) return true;
      is_certain = is_certain && answer.has_value();
      if (varies) rest.constraints.push_back({part, relation});
    }
    if (std::ranges::count(rest.constraints, Relation::equal, &Constraint::relation) == 0) {
      add({box, places.empty() && is_certain ? Proof::unique : Proof::undecided},
          places.empty() ? Cause::rounding : Cause::multiple_root);
      return true;
    }
    SearchOptions own = options_;
    own.timeout = std::max(options_.timeout - budget_.seconds(), 0.0);
    own.max_boxes -= std::min(own.max_boxes, result_.boxes + budget_.boxes());
    own.checkpoint.clear();
    own.peers = nullptr;
    const Solutions found = solve(rest, own);
    result_.boxes += found.boxes;
    auto obstacle = found.obstacles.begin();
    for (const Solution& solution : found.solutions) {
      Solution whole{box, is_certain ? solution.proof : Proof::undecided};
      for (std::size_t k = 0; k < places.size(); ++k) whole.box[places[k]] = solution.box[k];
      const bool has_cause = solution.proof == Proof::undecided && obstacle != found.obstacles.end();
      add(std::move(whole), has_cause ? (obstacle++)->cause : Cause::rounding);
    }
    return found.status == Status::complete;
  }

  const Strategy& strategy_;
  const SearchOptions& options_;
  Budget budget_;
  Problem problem_;
  Solutions result_;
};

}  // namespace

bool has_discrete_variable(const Problem& problem) {
  return std::ranges::any_of(problem.variables, [](const Variable& variable) { return variable.bounds.is_discrete(); });
}

Solutions solve_with_discrete(const Problem& problem, const Strategy& strategy, const SearchOptions& options) {
  if (problem.formulas.empty() && problem.constraints.empty())
    throw Error("there is no equation to solve: write one as \"x^2 = 2\"");
  return DiscreteSolver(problem, strategy, options).run();
}

}  // namespace pincer::detail
