// The public functions: range, minimize and maximize.
#include <cmath>
#include <string>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "model/fingerprint.hpp"
#include "model/integrality.hpp"
#include "optimise/extrema.hpp"
#include "optimise/path.hpp"
#include "pincer/minimize.hpp"
#include "pincer/range.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {

using namespace detail;

namespace {

std::shared_ptr<const Model> model_of(const Problem& problem, const SearchOptions& options) {
  if (problem.formulas.size() != 1)
    throw Error("one formula is needed, not " + std::to_string(problem.formulas.size()));
  return std::make_shared<const Model>(Model::of(problem, options.eq_tol));
}

ExtremaGoal goal_for(std::array<bool, 2> wanted, const SearchOptions& options, SearchRecord* record) {
  if (record != nullptr) *record = {.max_boxes = record->max_boxes};
  return {.wanted = wanted, .tolerance = {options.rel, options.abs}, .record = record, .shows_progress = true};
}

// A box across a step has the values between its two levels too, which no bisection removes.
void search_by_steps(const Model& model, ExtremaGoal goal, Budget& budget, Extrema& extrema) {
  std::optional<Model> stepped = with_steps_as_variables(model);
  if (!stepped) return;
  goal.start.clear();
  goal.record = nullptr;
  goal.allowance = std::max<std::uint64_t>(100'000, 4 * budget.boxes());
  const std::unique_ptr<ExtremaSearch> search =
      start_robust_search(std::make_shared<const Model>(std::move(*stepped)), goal, budget);
  while (search->step()) continue;
  const Extrema& found = search->result();
  if (found.status == Status::empty) return void(extrema = found);
  bool is_done = true;
  for (const End end : {lowest, highest}) {
    Extremum& own = extrema.ends[end];
    const Extremum& other = found.ends[end];
    if (other.witness && (end == lowest ? other.value.hi() < own.value.hi() : other.value.lo() > own.value.lo()))
      own.witness.emplace(other.witness->begin(), other.witness->begin() + std::ssize(model.bounds));
    own.value = meet(own.value, other.value);
    is_done = is_done && (!goal.wanted[end] || goal.tolerance.allows(own.value));
  }
  if (is_done) extrema.status = Status::converged;
}

Extrema extrema_of(const Problem& problem, const std::shared_ptr<const Model>& model, const ExtremaGoal& goal,
                   Budget& budget) {
  const std::unique_ptr<ExtremaSearch> search = start_robust_search(model, goal, budget);
  while (search->step()) continue;
  Extrema extrema = search->result();
  within_budget([&] {
    if (extrema.status == Status::stalled) search_by_steps(*model, goal, budget, extrema);
    if (extrema.status == Status::stalled && !extrema.ends[lowest].witness && !extrema.ends[highest].witness &&
        is_narrowly_infeasible(problem, budget.options().eq_tol, [&] { return budget.is_overdue(); })) {
      extrema = {{{{Interval::empty()}, {Interval::empty()}}}, Status::empty};
    }
  });
  return extrema;
}

// What one pass of interval arithmetic proves, for when a limit comes before the search.
Extrema unsearched(const Problem& problem) {
  const Interval values = natural_range(problem.formulas.front(), problem.variables);
  if (values.is_empty()) return {{{{values}, {values}}}, Status::empty};
  return {{{{unchecked(values.lo(), infinity)}, {unchecked(-infinity, values.hi())}}}, Status::limit};
}

// A discrete variable cannot move along a path between two witnesses. Nothing if they differ in one.
std::optional<Model> with_discrete_held(const Model& model, const Box& from, const Box& to) {
  std::vector<Bounds> bounds = model.bounds;
  if (std::ranges::none_of(bounds, &Bounds::is_discrete)) return model;
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    if (!bounds[j].is_discrete()) continue;
    if (from[j] != to[j]) return std::nullopt;
    bounds[j] = Bounds::between(from[j], from[j]);
  }
  return Model(model.graph, std::move(bounds), model.conditions);
}

Range range_of(const Problem& problem, const SearchOptions& options, SearchRecord* record) {
  Budget budget(options);
  open_checkpoint(budget, problem, "range");
  const ExtremaGoal goal = goal_for({true, true}, options, record);
  std::shared_ptr<const Model> model;
  Range result;
  Extrema extrema;
  const bool is_searched = within_budget([&] {
    model = model_of(problem, options);
    result.continuous = is_continuous(*model, budget);
    extrema = extrema_of(problem, model, goal, budget);
  });
  if (!is_searched) extrema = unsearched(problem);
  result.status = extrema.status;
  result.min = extrema.ends[lowest].value;
  result.max = extrema.ends[highest].value;
  result.outer = result.status == Status::empty ? Interval::empty() : unchecked(result.min.lo(), result.max.hi());
  result.min_witness = std::move(extrema.ends[lowest].witness);
  result.max_witness = std::move(extrema.ends[highest].witness);
  const bool is_complete = within_budget([&] {
    if (!result.min_witness || !result.max_witness || result.min.hi() > result.max.lo()) return;
    const Box &from = *result.min_witness, &to = *result.max_witness;
    const std::optional<Model> held = with_discrete_held(*model, from, to);
    if (!held) return;
    const Interval between = unchecked(result.min.hi(), result.max.lo());
    if ((result.continuous && model->conditions.empty()) || are_connected(*held, from, to, budget)) {
      result.inner = between;
    } else {
      result.inner = inner_up_to_edges(*held, from, to, between, budget);
      if (!result.inner) result.inner = inner_short_of_corners(*held, from, to, budget);
    }
  });
  if (!is_complete) result.status = Status::limit;
  if (result.status == Status::stalled) result.obstacles = std::move(extrema.obstacles);
  result.boxes = budget.boxes();
  result.seconds = budget.seconds();
  return result;
}

Optimum optimum_of(End end, const Problem& problem, const SearchOptions& options, std::span<const double> start,
                   SearchRecord* record) {
  Budget budget(options);
  open_checkpoint(budget, problem, end == lowest ? "minimize" : "maximize");
  if (!start.empty()) require_arity(problem.variables.size(), start.size());
  for (const double x : start) {
    if (!std::isfinite(x)) throw Error("the starting point must be finite");
  }
  ExtremaGoal goal = goal_for({end == lowest, end == highest}, options, record);
  goal.start.assign(start.begin(), start.end());
  Extrema extrema;
  if (!within_budget([&] { extrema = extrema_of(problem, model_of(problem, options), goal, budget); }))
    extrema = unsearched(problem);
  return {.status = extrema.status == Status::empty ? Status::infeasible : extrema.status,
          .value = extrema.ends[end].value,
          .point = std::move(extrema.ends[end].witness),
          .boxes = budget.boxes(),
          .seconds = budget.seconds(),
          .obstacles = std::move(extrema.obstacles)};
}

Problem problem_of(const Function& f, const Box& box) { return {variables_of(box), {f}}; }

}  // namespace

Range range(const Problem& problem, const SearchOptions& options, SearchRecord* record) {
  const auto search = [&](const Problem& p, const SearchOptions& o) { return range_of(p, o, record); };
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::values, search); });
}

Range range(const Function& f, const Box& box, const SearchOptions& options, SearchRecord* record) {
  return range(problem_of(f, box), options, record);
}

Optimum minimize(const Problem& problem, const SearchOptions& options, std::span<const double> start,
                 SearchRecord* record) {
  const auto search = [&](const Problem& p, const SearchOptions& o) { return optimum_of(lowest, p, o, start, record); };
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::values, search); });
}

Optimum maximize(const Problem& problem, const SearchOptions& options, std::span<const double> start,
                 SearchRecord* record) {
  const auto search = [&](const Problem& p, const SearchOptions& o) {
    return optimum_of(highest, p, o, start, record);
  };
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::values, search); });
}

Optimum minimize(const Function& f, const Box& box, const SearchOptions& options) {
  return minimize(problem_of(f, box), options);
}

Optimum maximize(const Function& f, const Box& box, const SearchOptions& options) {
  return maximize(problem_of(f, box), options);
}

}  // namespace pincer
