// Each obligation is a minimisation of its margin, with the cutoff zero. They take turns.
#include "pincer/prove.hpp"

#include <algorithm>
#include <list>

#include "claims/contact.hpp"
#include "claims/obligations.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "optimise/minimiser.hpp"
#include "prove/exact_point.hpp"
#include "prove/obstacles.hpp"
#include "rounding/environment.hpp"
#include "tolerance/equalities.hpp"

namespace pincer {

using namespace detail;

namespace {

constexpr std::uint64_t first_obligation_boxes = 256, vacuity_boxes = 64;
constexpr std::size_t most_exact_points = 64;

// Whether the margin is zero, or a multiple of the function of a condition that gives it its sign.
bool is_evident(const Model& model, bool is_strict) {
  Builder builder;
  NormalForms forms(builder, model.outer_box());
  const std::vector<NodeId> outputs = builder.insert(model.graph);
  const LaurentRatio& margin = forms.of(outputs[0]);
  if (const std::optional<Fraction> value = margin.constant()) return value->sign() >= (is_strict ? 1 : 0);
  for (std::size_t k = 0; k < model.conditions.size(); ++k) {
    const Condition& condition = model.conditions[k];
    const LaurentRatio& function = forms.of(outputs[k + 1]);
    if (function.is_zero() || (is_strict && !condition.is_strict)) continue;
    const Fraction ratio = margin.numerator.begin()->second / function.numerator.begin()->second;
    const NodeId multiple = builder.apply(Op::mul, ratio.node_in(builder), outputs[k + 1]);
    if ((ratio.enclosure() * condition.target).lo() >= 0 && forms.is_zero(builder.apply(Op::sub, outputs[0], multiple)))
      return true;
  }
  return false;
}

class ObligationSearch final : Observer {
 public:
  ObligationSearch(Obligation own, std::shared_ptr<const Model> model, Budget& budget)
      : obligation(std::move(own)),
        failure_{unchecked(-infinity, 0), !obligation.is_strict},
        strategy_{.contractor = recipe(obligation.is_strict), .cutoff = 0},
        minimiser_(std::move(model), {}, budget, this, &strategy_) {}

  const Obligation obligation;
  std::optional<Box> counterexample{};

  /// Nothing if it is to go on.
  std::optional<Status> advance(std::uint64_t boxes) {
    const Stop stop = minimiser_.search().advance(boxes);
    if (is_refuted()) return Status::refuted;
    if (!undecided_ && minimiser_.search().open() == 0) return Status::proved;
    if (stop == Stop::limit) return Status::limit;
    if (stop == Stop::paused) return std::nullopt;
    for (SearchNode& node : minimiser_.search().take_open()) set_aside(node);
    return counterexample ? Status::refuted : undecided_ ? Status::stalled : Status::proved;
  }

  Obstacle obstacle() const {
    const Box box = undecided_.value_or(SearchNode{minimiser_.model().outer_box()}).box;
    return {cause_at(minimiser_.model(), box), box};
  }

 private:
  static Contractor recipe(bool is_strict) {
    return Contractor::sequence({Contractor::for_minimize(), contact_contractor(is_strict)});
  }

  bool is_refuted() {
    const std::optional<Witness>& witness = minimiser_.witness();
    if (!counterexample && witness && failure_.holds_for_all(witness->value)) counterexample = witness->box;
    return counterexample.has_value();
  }

  void set_aside(SearchNode& node) {
    if (failure_.fails_for_all(unchecked(std::min(node.priority, largest), infinity))) return;
    if (!counterexample && exact_points_++ < most_exact_points) within_budget([&] { try_exact_point(node.box); });
    if (!undecided_ || node.priority < undecided_->priority) undecided_ = std::move(node);
  }

  // The claim may fail at a single point, which no double is.
  void try_exact_point(Box box) {
    const Model& model = minimiser_.model();
    std::vector<Condition> conditions{failure_};
    conditions.insert(conditions.end(), model.conditions.begin(), model.conditions.end());
    for (Interval& side : box) side = side.is_bounded() ? widened(side, 1e-7 * side.magnitude()) : side;
    counterexample = exact_point(model.graph, conditions, model.bounds, box);
  }

  bool wants_nodes_set_aside() const override { return true; }
  void see(MinimiserFindings& findings) override {
    for (SearchNode& node : findings.set_aside) set_aside(node);
  }
  bool is_satisfied(Interval /*infimum*/) override { return is_refuted(); }
  void describe(Interval infimum, Progress& progress) const override {
    progress.quantity = "margin";
    progress.enclosure = infimum;
  }

  Condition failure_;  // What the margin is at a counterexample.
  Strategy strategy_;
  Minimiser minimiser_;
  std::optional<SearchNode> undecided_;  // The lowest that was set aside, and may hold a counterexample.
  std::size_t exact_points_ = 0;
};

class ClaimProver {
 public:
  ClaimProver(const Model& model, std::span<const Constraint> claims, Budget& budget, Verdict& verdict)
      : model_(model),
        free_(model.with_free_parameters()),
        obligations_(free_, claims, budget.options().eq_tol),
        budget_(budget),
        verdict_(verdict) {}

  void run() {
    for (const Obligation& obligation : obligations_.all()) {
      if (searches_.empty() && verdict_.obstacles.empty()) verdict_.claim = obligation.claim;
      std::shared_ptr<const Model> model = obligations_.model_of(obligation);
      if (is_evident(*model, obligation.is_strict)) continue;
      searches_.emplace_back(obligation, std::move(model), budget_);
      if (!take_turn(std::prev(searches_.end()), first_obligation_boxes)) return;
    }
    for (std::uint64_t boxes = first_obligation_boxes; !searches_.empty(); boxes += boxes / 2) {
      if (verdict_.obstacles.empty()) verdict_.claim = searches_.front().obligation.claim;
      for (auto search = searches_.begin(); search != searches_.end();) {
        if (!take_turn(search++, boxes)) return;
      }
    }
    verdict_.status = verdict_.obstacles.empty() ? Status::proved : Status::stalled;
    if (verdict_.status != Status::proved) return;
    verdict_.claim = 0;
    if (model_.conditions.empty()) return;
    const Obligation absurdity = obligations_.absurdity();
    verdict_.is_vacuous =
        ObligationSearch(absurdity, obligations_.model_of(absurdity), budget_).advance(vacuity_boxes) == Status::proved;
  }

 private:
  // False if that ends the whole.
  bool take_turn(std::list<ObligationSearch>::iterator search, std::uint64_t boxes) {
    const std::optional<Status> status = search->advance(boxes);
    if (search->counterexample) refute(search->obligation, *search->counterexample);
    if (status == Status::refuted || status == Status::limit) return false;
    if (status == Status::stalled) {
      if (verdict_.obstacles.empty()) verdict_.claim = search->obligation.claim;
      verdict_.obstacles.emplace_back(search->obstacle()).where.resize(model_.arity());
    }
    if (status) searches_.erase(search);
    return true;
  }

  void refute(const Obligation& obligation, Box point) {
    verdict_ = {.status = Status::refuted, .claim = obligation.claim, .has_value = !obligation.is_for_value};
    for (std::size_t k = 0; k < model_.graph.parameters.size(); ++k) {
      const std::string& name = model_.graph.parameters[k]->name;
      if (!name.empty()) verdict_.parameters.push_back({name, point[model_.arity() + k]});
    }
    point.resize(model_.arity());
    verdict_.counterexample = std::move(point);
  }

  const Model& model_;
  Model free_;
  Obligations obligations_;
  Budget& budget_;
  Verdict& verdict_;
  std::list<ObligationSearch> searches_;
};

Verdict verdict_on(const Problem& given, std::span<const Constraint> claims, const SearchOptions& options) {
  Problem both = given;
  both.constraints.insert(both.constraints.end(), claims.begin(), claims.end());
  Restated question = with_double_eq_tol(both, options, Formulas::values);
  Problem& problem = question.problem;
  for (const Constraint& claim : std::span(problem.constraints).last(claims.size()))
    problem.formulas.push_back(claim.function);
  problem.constraints.erase(problem.constraints.end() - std::ssize(claims), problem.constraints.end());

  Budget budget(question.options);
  Verdict verdict;
  within_budget([&] {
    const Model model = Model::of(problem, question.options.eq_tol);
    ClaimProver(model, claims, budget, verdict).run();
  });
  if (verdict.status != Status::stalled) verdict.obstacles.clear();
  verdict.boxes = budget.boxes();
  verdict.seconds = budget.seconds();
  return verdict;
}

}  // namespace

Verdict prove(const Problem& given, std::span<const Constraint> claims, const SearchOptions& options) {
  if (!given.formulas.empty()) throw Error("a formula is no claim: compare it with something, as in \"x^2 >= 0\"");
  if (claims.empty()) throw Error("there is no claim to prove: write one as \"exp(x) >= 1 + x\"");
  if (!options.checkpoint.empty()) throw Error("a proof cannot be saved in a checkpoint");
  return guarded([&] { return verdict_on(given, claims, options); });
}

}  // namespace pincer
