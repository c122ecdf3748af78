#include "solve/root_search.hpp"

#include <algorithm>
#include <cmath>

#include "contract/contractor.hpp"
#include "contract/singular.hpp"
#include "contract/smear.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "local/continuum.hpp"
#include "model/rows.hpp"
#include "search/search.hpp"

namespace pincer {

using namespace detail;

namespace {

Contractor solve_recipe(const Contractor& linear_step) {
  const Contractor propagation = Contractor::sequence({Contractor::hc4(), Contractor::growth()});
  const Contractor refinement = Contractor::sequence({linear_step, propagation}).fixpoint();
  return Contractor::sequence({propagation, Contractor::shaving(), refinement, quotient_contractor(), pole_contractor(),
                               taylor_contractor().adaptive(0.125)});
}

// Its counts are of the bisections that led to it.
struct RootNode : SearchNode {
  int depth = 0;
  int below_tolerance = 0;                         // Of a side that was narrow already.
  int along_continuum = 0;                         // Of a box that solutions span in every direction.
  int next_probe = tuning::first_continuum_probe;  // The depth at which to look for a continuum.

  static auto fields(auto& self) {
    return std::tie(self.box, self.priority, self.depth, self.below_tolerance, self.along_continuum, self.next_probe);
  }
};

bool is_small(std::span<const Interval> box) {
  return std::ranges::all_of(box, [](Interval side) {
    return side.hi() - side.lo() <= tuning::root_isolation_width * std::max(1.0, side.mignitude());
  });
}

// One for each factor of about a thousand in the distance from the origin.
int remoteness(std::span<const Interval> box) {
  double distance = 1;
  for (const Interval side : box) distance = std::max(distance, side.mignitude());
  return std::ilogb(distance) / 10;
}

class RootProcessor final : public NodeProcessor<RootNode, RootFindings> {
 public:
  RootProcessor(const RootProblem& problem, const Strategy& strategy, const Contractor& contractor,
                const SearchOptions& options, Meter& meter)
      : strategy_(strategy),
        options_(options),
        unknowns_(problem.system().unknowns()),
        workspace_(problem.model(), meter),
        contractor_(contractor, workspace_),
        newton_(problem.system(), leading_square(unknowns_)),
        smear_(problem.model()),
        probe_(problem.system()) {}

  void process(std::span<const RootNode> nodes, std::vector<RootNode>& children, RootFindings& findings) override {
    const Lanes lanes = workspace_.lanes(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) lanes[k]->reset(nodes[k].box, -infinity);
    for (Lane* lane : lanes) {
      if (newton_.is_dominant(lane->box) && isolates_root(lane->box, findings, true)) lane->discard();
    }
    contractor_.run(lanes);
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (!lanes[k]->is_discarded() && !isolates_root(lanes[k]->box, findings))
        branch(nodes[k], *lanes[k], children, findings);
    }
  }

 private:
  bool isolates_root(const Box& box, RootFindings& findings, bool is_injective = false) {
    const std::span<const Interval> sides = std::span(box).first(unknowns_);
    if (!is_injective && !is_small(sides)) return false;
    const auto stopwatch = workspace_.meter.time("root isolation");
    std::optional<Box> root = isolate_root(newton_, box, Residuals::quick);
    // With parameters that spread the root, bisection gives a tighter hull.
    const auto is_fine = [this](Interval side) { return is_narrow(side, options_); };
    const bool is_isolated =
        root && (unknowns_ == box.size() || std::ranges::all_of(std::span(*root).first(unknowns_), is_fine));
    if (is_isolated && intersects(*root, sides)) findings.roots.push_back(std::move(*root));
    stopwatch.count(is_isolated ? 1 : 0);
    return is_isolated;
  }

  void branch(RootNode node, const Lane& lane, std::vector<RootNode>& children, RootFindings& findings) {
    const auto stopwatch = workspace_.meter.time("branching");
    stopwatch.count(0);
    node.box = lane.box;
    const std::optional<Split> split =
        strategy_.brancher ? checked_split(strategy_.brancher, lane) : choose_split(node);
    if (!split) return findings.undecided.push_back(std::move(node.box));
    ++node.depth;
    // Depth first. Boxes that are far out, or small and so may hold a continuum of roots, go last.
    const std::span<const Interval> sides = std::span(node.box).first(unknowns_);
    node.priority = remoteness(sides) + (is_small(sides) ? 1 : 0);
    const Interval whole = node.box[split->variable];
    children.emplace_back(node).box[split->variable] = unchecked(split->at, whole.hi());
    children.emplace_back(std::move(node)).box[split->variable] = unchecked(whole.lo(), split->at);
  }

  // Nothing if the node is not worth bisecting.
  std::optional<Split> choose_split(RootNode& node) {
    const Box& box = node.box;
    const auto split_of = [&box](std::size_t j) { return Split{j, root_split_point(box[j])}; };
    if (std::ranges::any_of(box, is_at_infinity)) return std::nullopt;
    const bool has_parameters = unknowns_ < box.size();
    const bool probes = node.depth >= node.next_probe || has_parameters || is_small(box);
    std::optional<Split> spanned;
    for (const std::size_t j : smear_.rank(box)) {
      const bool is_fine = is_narrow(box[j], options_);
      if (is_fine && (spanned || node.below_tolerance >= tuning::bisections_below_tolerance)) continue;
      if (probes && !is_vast(box[j]) && probe_.spans(box, j)) {
        if (is_fine) node.below_tolerance = tuning::bisections_below_tolerance;
        if (!is_fine && !spanned) spanned = split_of(j);
        continue;
      }
      if (is_fine) ++node.below_tolerance;
      if (probes && !spanned && node.along_continuum == 0)
        node.next_probe = node.depth + tuning::continuum_probe_period;
      return split_of(j);
    }
    // The hull of what parameters spread gets tighter with every bisection; that of another continuum hardly does.
    const int count = node.along_continuum++;
    const bool is_enough = has_parameters
                               ? count >= tuning::continuum_depth
                               : count >= tuning::continuum_bisections && node.depth >= tuning::continuum_depth;
    return is_enough ? std::nullopt : spanned;
  }

  const Strategy& strategy_;
  const SearchOptions& options_;
  std::size_t unknowns_;
  Workspace workspace_;
  ContractorRunner contractor_;
  Newton newton_;
  Smear smear_;
  ContinuumProbe probe_;
};

// Processors never read the findings, which are only collected.
class RootPolicy final : public Policy<RootNode, RootFindings> {
 public:
  RootPolicy(const RootProblem& problem, const Strategy& strategy, Budget& budget, RootFindings& all)
      : problem_(problem), strategy_(strategy), budget_(budget), all_(all), search_(*this, budget) {}

  bool run() {
    search_.restart({RootNode{{problem_.outer()}}});
    const Stop stop = search_.advance();
    for (RootNode& node : search_.take_open()) all_.undecided.push_back(std::move(node.box));
    return stop == Stop::exhausted;
  }

 private:
  std::unique_ptr<NodeProcessor<RootNode, RootFindings>> make_processor(Meter& meter) const override {
    const auto& sparse = problem_.model().analysis<SparseRows>();
    const bool is_large = sparse.rows.size() * sparse.terms.outputs.size() > tuning::polytope_hull_entries;
    const Contractor recipe = is_large ? solve_recipe(Contractor::newton()) : Contractor::for_solve();
    return std::make_unique<RootProcessor>(problem_, strategy_, strategy_.contractor.value_or(recipe),
                                           budget_.options(), meter);
  }

  void absorb(RootFindings& findings) override {
    std::ranges::move(findings.roots, std::back_inserter(all_.roots));
    std::ranges::move(findings.undecided, std::back_inserter(all_.undecided));
  }

  bool is_finished(double /*least_priority*/) override {
    // Merging the findings takes some copies of each.
    const std::size_t bytes = 4 * (sizeof(Box) + problem_.outer().size() * sizeof(Interval));
    if (all_.roots.size() >= tuning::roots_limit ||
        (all_.roots.size() + all_.undecided.size()) * bytes > budget_.memory())
      return true;
    const LimitsScope suspended(nullptr);
    return strategy_.stop && strategy_.stop({budget_.boxes(), search_.open(), budget_.seconds()});
  }

  std::string state() const override { return encoded(all_); }
  void restore(std::string_view bytes) override { decode(bytes, all_ = {}); }

  const RootProblem& problem_;
  const Strategy& strategy_;
  Budget& budget_;
  RootFindings& all_;
  Search<RootNode, RootFindings> search_;
};

}  // namespace

Contractor Contractor::for_solve() { return solve_recipe(polytope_hull()); }

bool detail::search_for_roots(const RootProblem& problem, const Strategy& strategy, Budget& budget,
                              RootFindings& findings) {
  return RootPolicy(problem, strategy, budget, findings).run();
}

std::optional<Box> detail::isolate_root(Newton& newton, const Box& box, Residuals residuals) {
  const System& system = newton.system();
  Box region = system.with_parameters(box);
  if (!is_bounded(region)) return std::nullopt;
  std::vector<double> point = midpoint(region);
  double size = 0;
  for (const Interval side : box) size = std::max(size, side.width() + 1e-6 * side.magnitude());
  for (Interval& side : region) side = widened(side, size + 1e-12);
  if (!newton.iteration().converge(point, newton.square(), region, tuning::newton_iterations)) return std::nullopt;
  std::optional<Box> found =
      newton.enclose(system.with_parameters(point_box(point)), RadiusRule::kashiwagi, tuning::inflations, residuals);
  if (!found) return std::nullopt;
  Box both = *found;
  hull_with(both, box);
  return newton.is_injective(both) ? found : std::nullopt;
}

}  // namespace pincer
