#include "optimise/extrema.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "optimise/branching.hpp"
#include "optimise/feasibility.hpp"
#include "optimise/minimiser.hpp"
#include "optimise/separation.hpp"
#include "optimise/surrogates.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

constexpr std::size_t most_fine_steps = 500;
constexpr std::array<End, 2> both_ends{lowest, highest};
constexpr End opposite(End end) { return end == lowest ? highest : lowest; }

// From the value of a formula to that of the task toward() an end, and back.
Interval oriented(End end, Interval value) { return end == lowest ? value : -value; }

class Coordinator final : Observer {
 public:
  Coordinator(const Task& task, const Request& request, Budget& budget)
      : task_(task),
        request_(request),
        budget_(budget),
        box_(task.outer_box()),
        separation_(separate(task.graph, box_)) {
    for (const Part& part : parts()) {
      Box box;
      for (const std::size_t j : part.variables) box.push_back(box_[j]);
      evaluate_natural(part.graph, box, ranges_);
      outers_.push_back(ranges_[part.graph.outputs[0]].range);
    }
    // The errors of the parts add up, to a first guess.
    const double share = parts().size() > 1 ? 0.5 / static_cast<double>(parts().size()) : 1;
    tolerance_ = {request.tolerance.rel * share, request.tolerance.abs * share};
    start_searches();
  }

  Extrema run() {
    Extrema result;
    if (within_budget([&] { result = run_searches(); })) return result;
    within_budget([&] { combine(false); }, final_grace);
    return finish(Status::limit);
  }

 private:
  Extrema run_searches() {
    const std::uint64_t first_box = budget_.boxes();
    std::uint64_t allowance = 64;
    int tightenings = 0;
    for (bool is_in_budget = true;;) {
      combine(false);
      if (is_done() || !is_in_budget) break;
      if (budget_.boxes() - first_box >= request_.allowance) return finish(Status::stalled);
      if (std::any_of(searches_.begin(), searches_.end(), [this](const Search& search) { return is_due(search); })) {
        is_in_budget = take_turns(allowance);
        allowance += allowance / 2;
        continue;
      }
      combine(true);
      if (is_done() || !tighten(++tightenings)) return finish(Status::stalled);
    }
    return finish(Status::limit);
  }

  struct Search {
    std::size_t part;
    End end;
    std::array<bool, 2> serves;  // The ends of the whole.
    std::unique_ptr<Minimiser> minimiser;
    int turns = 0;  // At this tolerance.
  };

  const std::vector<Part>& parts() const { return separation_.parts; }
  const Graph& skeleton() const { return separation_.skeleton; }

  // For one end of the whole, which ends of each node of the skeleton it may depend on.
  std::vector<std::array<bool, 2>> needs_of(End end) const {
    std::vector<std::array<bool, 2>> needs(skeleton().nodes.size());
    needs[skeleton().outputs[0]][end] = request_.wanted[end];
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
    Task task{part.graph, {}, task_.conditions};
    std::vector<double> start;
    for (const std::size_t j : part.variables) {
      task.bounds.push_back(task_.bounds[j]);
      if (!request_.start.empty()) start.push_back(request_.start[j]);
    }
    auto minimiser =
        std::make_unique<Minimiser>(toward(end, std::move(task)), tolerance_, budget_, static_cast<Observer*>(this));
    if (!start.empty()) minimiser->suggest(start);
    return minimiser;
  }

  bool is_narrow(End end) const { return !request_.wanted[end] || request_.tolerance.allows(result_.ends[end].value); }
  bool is_empty() const { return result_.ends[lowest].value.is_empty(); }
  bool is_done() const { return is_empty() || (is_narrow(lowest) && is_narrow(highest)); }
  bool matters(const Search& search) const {
    return (search.serves[lowest] && !is_narrow(lowest)) || (search.serves[highest] && !is_narrow(highest));
  }
  bool is_due(const Search& search) const { return matters(search) && !search.minimiser->is_settled(); }

  bool take_turns(std::uint64_t allowance) {
    for (Search& search : searches_) {
      if (!is_due(search)) continue;
      current_ = &search;
      if (!search.minimiser->advance(allowance)) return false;
      if (search.minimiser->infimum().is_empty()) break;
      // After 500 boxes, and each time that there are ten times as many.
      if (++search.turns % 6 == 4 && !search.minimiser->is_settled()) try_surrogate(*search.minimiser, 2 * allowance);
    }
    return true;
  }

  void try_surrogate(Minimiser& minimiser, std::uint64_t allowance) {
    const Task& task = minimiser.task();
    minimiser.raise(task.conditions.empty()
                        ? bound_through_modules(task, tolerance_, allowance, budget_)
                        : bound_through_lagrangian(task, minimiser.multipliers(), tolerance_, allowance, budget_));
  }

  // The parts are as narrow as was asked of them, but the whole is not. False if asking more is pointless.
  bool tighten(int times) {
    const auto has_stalled = [this](const Search& search) { return matters(search) && !search.minimiser->is_narrow(); };
    const int most = std::any_of(searches_.begin(), searches_.end(), has_stalled) ? 3 : 80;
    if (parts().size() == 1 || times > most) return false;
    // Past the precision of a double only the absolute tolerance can still be felt, and it falls ever faster.
    tolerance_.rel = std::max(tolerance_.rel / 32, std::min(tolerance_.rel, 0x1p-50));
    tolerance_.abs /= times < 8 ? 32 : 0x1p16;
    for (Search& search : searches_) {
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
    std::vector<std::array<const Search*, 2>> found(parts().size());
    for (const Search& search : searches_) {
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
      if (!request_.wanted[end] && !outer.is_empty()) continue;
      extremum.value = meet(extremum.value,
                            outer.is_empty() ? outer : oriented(end, unchecked(oriented(end, outer).lo(), infinity)));
      if (has_witnesses && !outer.is_empty()) assemble_witness(end, found, is_precise);
    }
    SearchRecord* const record = request_.record;
    if (record == nullptr) return;
    if (!record->steps.empty() && record->steps.back().boxes == budget_.boxes()) record->steps.pop_back();
    record->steps.push_back({budget_.boxes(), result_.ends[lowest].value, result_.ends[highest].value});
  }

  static Interval value_at_witness(const Search& search) {
    const std::optional<Witness>& witness = search.minimiser->witness();
    return witness ? oriented(search.end, witness->value) : Interval::entire();
  }

  // For one end of the whole, the end of each part at whose witness it seems to lie.
  std::vector<End> best_corner(End end, const std::vector<std::array<const Search*, 2>>& found) const {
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

  void assemble_witness(End end, const std::vector<std::array<const Search*, 2>>& found, bool is_precise) {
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
    for (const Bounds& bounds : task_.bounds) box.push_back(witness_side(simplest_in(bounds.outer()), bounds));
    for (std::size_t k = 0; k < parts().size(); ++k) {
      if (const std::optional<Witness>& witness = found[k][corner[k]]->minimiser->witness())
        embed(parts()[k], witness->box, box);
    }
    extremum.witness = std::move(box);
  }

  static void embed(const Part& part, const Box& sides, Box& whole) {
    for (std::size_t j = 0; j < sides.size(); ++j) whole[part.variables[j]] = sides[j];
  }

  Extrema finish(Status otherwise) {
    result_.status = is_empty() ? Status::empty : is_done() ? Status::converged : otherwise;
    return std::move(result_);
  }

  bool wants_boxes() const override {
    return request_.record != nullptr && request_.record->boxes.size() < request_.record->max_boxes;
  }

  void examined(const Box& box) override {
    embed(parts()[current_->part], box, request_.record->boxes.emplace_back(box_));
  }

  // The first rounds of a search in one part are recorded one by one.
  void passed(Interval infimum) override {
    if (request_.record == nullptr || parts().size() > 1) return;
    std::vector<SearchRecord::Step>& steps = request_.record->steps;
    if (steps.size() >= most_fine_steps || steps.back().boxes == budget_.boxes()) return;
    SearchRecord::Step step{budget_.boxes(), steps.back().min, steps.back().max};
    (current_->end == lowest ? step.min : step.max) = oriented(current_->end, infimum);
    steps.push_back(step);
  }

  void describe(Interval infimum, Progress& progress) const override {
    if (!request_.shows_progress) return;
    const End end = current_->serves[lowest] && !is_narrow(lowest) ? lowest : highest;
    progress.quantity = end == lowest ? "min" : "max";
    progress.enclosure = parts().size() == 1 ? oriented(end, infimum) : result_.ends[end].value;
  }

  const Task& task_;
  const Request& request_;
  Budget& budget_;
  Box box_;
  Separation separation_;
  Box outers_;  // Each holds every value of a part.
  std::vector<Decorated> ranges_;
  Tolerance tolerance_;
  std::vector<Search> searches_;
  const Search* current_ = nullptr;
  Extrema result_;
};

}  // namespace

Task toward(End end, Task task) {
  if (end == lowest) return task;
  const NodeId objective = task.graph.outputs[0];
  task.graph.outputs[0] = task.graph.nodes.size();
  task.graph.nodes.push_back({.op = Op::neg, .operands = {objective, 0, 0}});
  return task;
}

Extrema find_extrema(const Task& task, const Request& request, Budget& budget) {
  return Coordinator(task, request, budget).run();
}

}  // namespace pincer::detail::optimise
