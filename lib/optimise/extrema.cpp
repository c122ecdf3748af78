#include "optimise/extrema.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "model/integrality.hpp"
#include "optimise/minimiser.hpp"
#include "optimise/rival.hpp"
#include "optimise/separation.hpp"
#include "optimise/surrogates.hpp"
#include "prove/feasibility.hpp"
#include "prove/obstacles.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr std::array<End, 2> both_ends{lowest, highest};
constexpr End opposite(End end) { return end == lowest ? highest : lowest; }

// From the value of a formula to that of the model toward() an end, and back.
Interval oriented(End end, Interval value) { return end == lowest ? value : -value; }

class SeparableSearch final : public ExtremaSearch, Observer {
 public:
  SeparableSearch(std::shared_ptr<const Model> model, ExtremaGoal goal, Budget& budget)
      : model_(std::move(model)),
        goal_(std::move(goal)),
        budget_(budget),
        first_box_(budget.boxes()),
        box_(model_->outer_box()),
        separation_(separate(model_->graph, box_)) {
    for (const Part& part : parts()) {
      Box box;
      for (const std::size_t j : part.variables) box.push_back(box_[j]);
      evaluate_natural(part.graph, box, ranges_);
      outers_.push_back(ranges_[part.graph.outputs[0]].range);
    }
    // The errors of the parts add up, to a first guess.
    tolerance_ = goal_.tolerance.times(parts().size() > 1 ? 0.5 / static_cast<double>(parts().size()) : 1);
    start_searches();
    next_ = searches_.size();
    // The searches have copies of their own.
    for (Part& part : separation_.parts) part.graph = {};
    ranges_.shrink_to_fit();
  }

  bool step() override {
    bool goes_on = true;
    const bool is_complete = within_budget([&] {
      if (surrogate_) return continue_surrogate();
      if (next_ < searches_.size()) return take_turn(searches_[next_++]);
      goes_on = start_turns();
    });
    if (is_complete) return goes_on;
    within_budget([&] { combine(false); }, final_grace);
    return finish(Status::limit);
  }

  const Extrema& result() const override { return result_; }

 private:
  struct PartSearch {
    std::size_t part;
    End end;
    std::array<bool, 2> serves;  // The ends of the whole.
    std::unique_ptr<Minimiser> minimiser;
    int turns = 0;  // At this tolerance.
    Rival rival{};
  };

  // Once every search has had its turn. False if there are to be no more.
  bool start_turns() {
    combine(false);
    if (is_done() || !is_in_budget_) return finish(Status::limit);
    if (budget_.boxes() - first_box_ >= goal_.allowance) return finish(Status::stalled);
    if (std::ranges::any_of(searches_, [this](const PartSearch& search) { return is_due(search); })) {
      turn_boxes_ = turn_boxes_ == 0 ? tuning::first_turn_boxes : turn_boxes_ + turn_boxes_ / 2;
      next_ = 0;
      return true;
    }
    combine(true);
    return (!is_done() && tighten(++tightenings_)) || finish(Status::stalled);
  }

  const std::vector<Part>& parts() const { return separation_.parts; }
  const Graph& skeleton() const { return separation_.skeleton; }

  // For one end of the whole, which ends of each node of the skeleton it may depend on.
  std::vector<std::array<bool, 2>> needs_of(End end) const {
    std::vector<std::array<bool, 2>> needs(skeleton().nodes.size());
    needs[skeleton().outputs[0]][end] = goal_.wanted[end];
    for (std::size_t id = needs.size(); id-- > 0;) {
      const Node& node = skeleton().nodes[id];
      const std::span<const NodeId> inputs = node.inputs();
      if (inputs.empty()) continue;
      const auto signs = trends(node.operation(), ranges_[inputs.front()].range, ranges_[inputs.back()].range);
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        for (const End own : both_ends) {
          if (needs[id][own] && (signs[k].hi() > 0 || signs[k].lo() == 0)) needs[inputs[k]][own] = true;
          if (needs[id][own] && signs[k].lo() < 0) needs[inputs[k]][opposite(own)] = true;
        }
      }
    }
    return needs;
  }

  void start_searches() {
    evaluate_natural(skeleton(), outers_, ranges_);
    const std::array needs{needs_of(lowest), needs_of(highest)};
    for (std::size_t id = 0; id < skeleton().nodes.size(); ++id) {
      if (skeleton().nodes[id].op != Op::variable) continue;
      const std::size_t k = skeleton().nodes[id].index;
      for (const End end : both_ends) {
        const std::array serves{needs[lowest][id][end], needs[highest][id][end]};
        if (serves[lowest] || serves[highest]) searches_.push_back({k, end, serves, minimiser_for(parts()[k], end)});
      }
    }
  }

  std::unique_ptr<Minimiser> minimiser_for(const Part& part, End end) {
    spend(64 + part.graph.nodes.size());
    std::vector<Bounds> bounds;
    std::vector<double> start;
    for (const std::size_t j : part.variables) {
      bounds.push_back(model_->bounds[j]);
      if (!goal_.start.empty()) start.push_back(goal_.start[j]);
    }
    auto model = std::make_shared<const Model>(toward(end, part.graph), std::move(bounds), model_->conditions);
    auto minimiser = std::make_unique<Minimiser>(std::move(model), tolerance_, budget_, static_cast<Observer*>(this));
    if (prefers_lifted_relaxation(minimiser->model())) minimiser->use_lifted_relaxation();
    if (!start.empty()) minimiser->suggest(start);
    return minimiser;
  }

  bool is_narrow(End end) const { return !goal_.wanted[end] || goal_.tolerance.allows(result_.ends[end].value); }
  bool is_empty() const { return result_.ends[lowest].value.is_empty(); }
  bool is_done() const { return is_empty() || (is_narrow(lowest) && is_narrow(highest)); }
  bool matters(const PartSearch& search) const {
    return (search.serves[lowest] && !is_narrow(lowest)) || (search.serves[highest] && !is_narrow(highest));
  }
  bool is_due(const PartSearch& search) const { return matters(search) && !search.minimiser->is_settled(); }

  void take_turn(PartSearch& search) {
    if (!is_due(search)) return;
    current_ = &search;
    is_in_budget_ = search.rival.take_turns(search.minimiser, turn_boxes_) != Stop::limit;
    const Minimiser& minimiser = *search.minimiser;
    if (!is_in_budget_ || minimiser.infimum().is_empty()) {
      next_ = searches_.size();
    } else if (++search.turns % tuning::turns_between_surrogates == tuning::first_surrogate_turn &&
               !minimiser.is_settled() && minimiser.model().analysis<DiscreteVariables>().list.empty()) {
      surrogate_.emplace(minimiser.model(), minimiser.goal().multipliers, tolerance_, 2 * turn_boxes_, budget_);
    }
  }

  void continue_surrogate() {
    if (surrogate_->step()) return;
    current_->minimiser->raise(surrogate_->bound());
    surrogate_.reset();
  }

  // The parts are as narrow as was asked of them, but the whole is not. False if asking more is pointless.
  bool tighten(int times) {
    const auto has_stalled = [this](const PartSearch& search) {
      return matters(search) && !search.minimiser->is_narrow();
    };
    const int most = std::any_of(searches_.begin(), searches_.end(), has_stalled) ? tuning::tightenings_after_stall
                                                                                  : tuning::tightenings_limit;
    if (parts().size() == 1 || times > most) return false;
    // Past the precision of a double only the absolute tolerance can still be felt, and it falls ever faster.
    tolerance_.rel = std::max(tolerance_.rel / 32, std::min(tolerance_.rel, 0x1p-50));
    tolerance_.abs /= times < 8 ? 32 : 0x1p16;
    for (PartSearch& search : searches_) {
      search.minimiser->set_tolerance(tolerance_);
      search.turns = 0;
    }
    return true;
  }

  Decorated skeleton_on(const Box& values, bool is_precise) {
    if (is_precise && parts().size() > 1) return evaluate_precisely(skeleton(), 0, values);
    evaluate_natural(skeleton(), values, ranges_);
    return ranges_[skeleton().outputs[0]];
  }

  void combine(bool is_precise) {
    std::vector<std::array<const PartSearch*, 2>> found(parts().size());
    for (const PartSearch& search : searches_) {
      const Interval infimum = search.minimiser->infimum();
      const Interval allowed = infimum.is_empty() ? infimum : unchecked(infimum.lo(), infinity);
      outers_[search.part] = meet(outers_[search.part], oriented(search.end, allowed));
      if (!search.minimiser->witness()) continue;
      found[search.part][search.end] = &search;
      if (found[search.part][opposite(search.end)] == nullptr) found[search.part][opposite(search.end)] = &search;
    }
    const Interval outer = skeleton_on(outers_, is_precise).range;
    const bool has_witnesses =
        std::all_of(found.begin(), found.end(), [](const auto& pair) { return pair[0] != nullptr; });
    for (const End end : both_ends) {
      Extremum& extremum = result_.ends[end];
      if (!goal_.wanted[end] && !outer.is_empty()) continue;
      extremum.value = meet(extremum.value,
                            outer.is_empty() ? outer : oriented(end, unchecked(oriented(end, outer).lo(), infinity)));
      if (has_witnesses && !outer.is_empty()) assemble_witness(end, found, is_precise);
    }
    SearchRecord* const record = goal_.record;
    if (record == nullptr) return;
    if (!record->steps.empty() && record->steps.back().boxes == budget_.boxes()) record->steps.pop_back();
    record->steps.push_back({budget_.boxes(), result_.ends[lowest].value, result_.ends[highest].value});
  }

  static Interval value_at_witness(const PartSearch& search) {
    const std::optional<Witness>& witness = search.minimiser->witness();
    return witness ? oriented(search.end, witness->value) : Interval::entire();
  }

  // For one end of the whole, the end of each part at whose witness it seems to lie.
  std::vector<End> best_corner(End end, const std::vector<std::array<const PartSearch*, 2>>& found) const {
    const std::vector<Node>& nodes = skeleton().nodes;
    std::vector<std::array<double, 2>> values(nodes.size());
    std::vector<std::array<std::array<End, 2>, 2>> choices(nodes.size());
    for (std::size_t id = 0; id < nodes.size(); ++id) {
      const Node& node = nodes[id];
      for (const End own : both_ends) {
        double& value = values[id][own];
        if (node.op == Op::constant) value = skeleton().constants[node.index].value.mid();
        if (node.op == Op::variable) value = value_at_witness(*found[node.index][own]).mid();
        if (node.inputs().empty()) continue;
        value = std::nan("");
        // Ties go to the corner that suits a rising function, and rounding makes ties of 1e20 + x and 1e20 - x.
        for (const End a : {own, opposite(own)}) {
          for (const End b : {own, opposite(own)}) {
            const double corner =
                approximate(node.operation(), values[node.inputs().front()][a], values[node.inputs().back()][b]);
            if (!std::isnan(value) && !(own == lowest ? corner < value : corner > value)) continue;
            value = corner;
            choices[id][own] = {a, b};
          }
        }
      }
    }
    std::vector<End> ends(nodes.size(), end);
    std::vector<End> corner(parts().size());
    for (std::size_t id = nodes.size(); id-- > 0;) {
      if (nodes[id].op == Op::variable) corner[nodes[id].index] = ends[id];
      for (std::size_t k = 0; k < nodes[id].inputs().size(); ++k)
        ends[nodes[id].operands[k]] = choices[id][ends[id]][k];
    }
    return corner;
  }

  void assemble_witness(End end, const std::vector<std::array<const PartSearch*, 2>>& found, bool is_precise) {
    const std::vector<End> corner = best_corner(end, found);
    Box values;
    for (std::size_t k = 0; k < parts().size(); ++k) values.push_back(value_at_witness(*found[k][corner[k]]));
    const Decorated value = skeleton_on(values, is_precise);
    Extremum& extremum = result_.ends[end];
    const Interval known = oriented(end, extremum.value);
    const double reached = oriented(end, value.range).hi();
    if (value.regularity < Regularity::defined || (extremum.witness && reached >= known.hi())) return;
    extremum.value = oriented(end, unchecked(known.lo(), reached));
    Box box;
    for (const Bounds& bounds : model_->bounds) box.push_back(witness_side(simplest_in(bounds.outer()), bounds));
    for (std::size_t k = 0; k < parts().size(); ++k) {
      if (const std::optional<Witness>& witness = found[k][corner[k]]->minimiser->witness())
        embed(parts()[k], witness->box, box);
    }
    extremum.witness = std::move(box);
  }

  static void embed(const Part& part, const Box& sides, Box& whole) {
    for (std::size_t j = 0; j < sides.size(); ++j) whole[part.variables[j]] = sides[j];
  }

  // Where the parts have given up, and for the other parts where their witnesses are.
  Obstacle obstacle_at(End end) const {
    const Extremum& extremum = result_.ends[end];
    Obstacle obstacle{Cause::unbounded, extremum.witness.value_or(box_)};
    if (oriented(end, extremum.value).hi() <= -largest) return obstacle;
    for (const PartSearch& search : searches_) {
      const Box* box = search.minimiser->given_up_at();
      if (search.serves[end] && box != nullptr && !search.minimiser->is_narrow())
        embed(parts()[search.part], *box, obstacle.where);
    }
    obstacle.cause = Cause::rounding;
    within_budget([&] { obstacle.cause = cause_at(*model_, obstacle.where); }, final_grace);
    const bool is_all_but_met = Tolerance{1e-13, 0}.allows(extremum.value);
    if (obstacle.cause == Cause::feasibility && is_all_but_met) obstacle.cause = Cause::rounding;
    return obstacle;
  }

  bool finish(Status otherwise) {
    result_.status = is_empty() ? Status::empty : is_done() ? Status::converged : otherwise;
    for (const End end : both_ends) {
      if (result_.status == Status::stalled && !is_narrow(end)) result_.obstacles.push_back(obstacle_at(end));
    }
    return false;
  }

  bool wants_processed_boxes() const override {
    return goal_.record != nullptr && goal_.record->boxes.size() < goal_.record->max_boxes;
  }

  void see(MinimiserFindings& findings) override {
    for (const Box& box : findings.processed) {
      if (wants_processed_boxes()) embed(parts()[current_->part], box, goal_.record->boxes.emplace_back(box_));
    }
  }

  // The first rounds of a search in one part are recorded one by one.
  bool is_satisfied(Interval infimum) override {
    if (goal_.record == nullptr || parts().size() > 1) return false;
    std::vector<SearchRecord::Step>& steps = goal_.record->steps;
    if (steps.size() >= tuning::recorded_rounds || steps.back().boxes == budget_.boxes()) return false;
    SearchRecord::Step step{budget_.boxes(), steps.back().min, steps.back().max};
    (current_->end == lowest ? step.min : step.max) = oriented(current_->end, infimum);
    steps.push_back(step);
    return false;
  }

  void describe(Interval infimum, Progress& progress) const override {
    if (!goal_.shows_progress) return;
    const End end = current_->serves[lowest] && !is_narrow(lowest) ? lowest : highest;
    progress.quantity = end == lowest ? "min" : "max";
    progress.enclosure = parts().size() == 1 ? oriented(end, infimum) : result_.ends[end].value;
  }

  std::shared_ptr<const Model> model_;
  ExtremaGoal goal_;
  Budget& budget_;
  std::uint64_t first_box_, turn_boxes_ = 0;
  Box box_;
  Separation separation_;
  Box outers_;  // Each holds every value of a part.
  std::vector<Decorated> ranges_;
  Tolerance tolerance_;  // Of each part.
  int tightenings_ = 0;
  std::vector<PartSearch> searches_;
  std::size_t next_ = 0;                     // The search whose turn is next.
  const PartSearch* current_ = nullptr;      // The one that had the last turn.
  std::optional<SurrogateBound> surrogate_;  // For that one.
  bool is_in_budget_ = true;
  Extrema result_;
};

}  // namespace

Graph toward(End end, Graph graph) {
  if (end == lowest) return graph;
  const NodeId objective = std::exchange(graph.outputs[0], graph.nodes.size());
  graph.nodes.reserve(graph.nodes.size() + 1);
  graph.nodes.push_back({.op = Op::neg, .operands = {objective, 0, 0}});
  return graph;
}

std::unique_ptr<ExtremaSearch> start_extrema_search(std::shared_ptr<const Model> model, ExtremaGoal goal,
                                                    Budget& budget) {
  return std::make_unique<SeparableSearch>(std::move(model), std::move(goal), budget);
}

}  // namespace pincer::detail
