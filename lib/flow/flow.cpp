#include "pincer/flow.hpp"

#include "flow/refinement.hpp"
#include "flow/validation.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::ode {
namespace {

std::vector<double> sample_times(const FlowProblem& problem, double until, std::size_t count) {
  std::vector<double> times;
  for (std::size_t k = 0; k < count; ++k) {
    const double length = (until - problem.from) * static_cast<double>(k) / static_cast<double>(count - 1);
    const double time = k + 1 == count ? until : problem.from + (problem.is_map ? std::round(length) : length);
    if (times.empty() || (time > times.back() && time <= until)) times.push_back(std::clamp(time, problem.from, until));
  }
  return times;
}

void sort_stations(std::vector<Interval>& stations) {
  std::ranges::stable_sort(stations, {}, [](Interval t) { return std::pair(t.hi(), t.lo()); });
}

// What is attained whatever the parameters are (Lemma Inner). Each of the best starts is followed for all of them.
std::vector<Attained> attained_for_all_parameters(const FlowTask& task, const std::vector<Attained>& best,
                                                  Budget& budget, ThreadPool& pool) {
  const std::size_t n = task.dynamics.states, variables = task.dynamics.variables;
  FlowTask fixed = task;
  fixed.is_disturbed = fixed.has_claims = false;
  std::vector<Box> starts;
  for (std::size_t end = 0; end < task.judged_ends(); ++end) {
    if (best[end].value == infinity) continue;
    Box start = best[end].witness.start;
    for (std::size_t side = 0; side < start.size(); ++side) {
      if (side >= variables) start[side] = task.ranges[side].outer();
      if (task.dynamics.is_disturbance(side)) start[side] = task.member_near(side, start[side], start[side].mid());
    }
    if (std::ranges::count(starts, start) == 0) starts.push_back(std::move(start));
    if (end < 2 * n) fixed.stations.push_back(best[end].witness.t);
  }
  sort_stations(fixed.stations);

  std::vector<Attained> attained(task.ends());
  for (const Box& start : starts) {
    if (budget.poll()) break;
    for (std::size_t side = 0; side < variables; ++side) fixed.ranges[side] = Bounds::between(start[side], start[side]);
    const FlowSurvey all = Refinement(fixed, budget, pool).run();
    const auto offer = [&](std::size_t slot, std::size_t own_slot) {
      const Interval time = fixed.time_of(own_slot);
      for (std::size_t k = 0; k < 2 * n && time.hi() <= all.reached; ++k) {
        const double value = -all.bounds[(2 * n * own_slot + k) ^ 1U];
        if (value < attained[2 * n * slot + k].value) attained[2 * n * slot + k] = {value, {start, time}};
      }
    };
    for (std::size_t k = 0, station = 0; k < fixed.stations.size(); ++k) {
      offer(0, 1 + k);
      if (station < task.stations.size() && task.stations[station] == fixed.stations[k]) offer(++station, 1 + k);
    }
    for (std::size_t k = 1; k <= task.samples.size(); ++k) offer(task.stations.size() + k, fixed.stations.size() + k);
  }
  return attained;
}

// Lemma Inner.
FlowBounds bounds_in(const FlowTask& task, const FlowSurvey& all, std::size_t slot) {
  const std::size_t n = task.dynamics.states;
  FlowBounds result{slot == 0 ? unchecked(task.from, all.reached) : task.time_of(slot), Box(n, Interval::entire())};
  result.inner.resize(n);
  result.lowest.resize(slot <= task.stations.size() ? n : 0);
  result.highest = result.lowest;
  for (std::size_t i = 0; i < n && result.t.hi() <= all.reached; ++i) {
    const std::size_t end = task.end(slot, i, false);
    result.outer[i] = unchecked(all.bounds[end] + 0.0, 0.0 - all.bounds[end + 1]);
    const Attained &low = all.attained[end], &high = all.attained[end + 1];
    if (!result.lowest.empty() && low.value < infinity) result.lowest[i] = low.witness;
    if (!result.highest.empty() && high.value < infinity) result.highest[i] = high.witness;
    const bool is_connected = result.t.hi() <= all.continuous_until && !(slot == 0 && task.dynamics.is_map);
    if (is_connected && low.value <= -high.value) result.inner[i] = unchecked(low.value + 0.0, 0.0 - high.value);
  }
  return result;
}

// The extremes of the tube may have been found after the time that all solutions reach. Then earlier ones serve.
void keep_reached_extremes(const FlowTask& task, FlowSurvey& all) {
  const std::size_t n = task.dynamics.states;
  for (std::size_t end = 0; end < 2 * n; ++end) {
    Attained& best = all.attained[end];
    if (best.witness.t.hi() > all.reached) best = {};
    for (std::size_t slot = 1; slot <= task.stations.size() && task.time_of(slot).hi() <= all.reached; ++slot) {
      if (all.attained[2 * n * slot + end].value < best.value) best = all.attained[2 * n * slot + end];
    }
  }
}

// Where the solutions end early, some pieces went further than others. A second search finds the tube up to the time
// that all reached, with no more work than the first.
void narrow_shortened_tube(const FlowTask& task, FlowSurvey& all, Budget& budget, ThreadPool& pool) {
  FlowTask shortened = task;
  shortened.has_claims = false;
  shortened.stations = {all.reached};
  shortened.samples.clear();
  const FlowSurvey again = Refinement(shortened, budget, pool).run(2 * budget.boxes());
  for (std::size_t end = 0; end < 2 * task.dynamics.states; ++end) {
    if (again.reached == all.reached) all.bounds[end] = std::max(all.bounds[end], again.bounds[end]);
    if (again.attained[end].value < all.attained[end].value) all.attained[end] = again.attained[end];
  }
}

// An orbit of a map skips values, so its tube gets the widest inner interval of a single time.
void take_widest_inner(Flow& result) {
  for (const FlowBounds& bounds : result.at) {
    for (std::size_t i = 0; i < bounds.inner.size(); ++i) {
      const std::optional<Interval>&own = bounds.inner[i], &widest = result.tube.inner[i];
      if (own && (!widest || own->width() > widest->width())) result.tube.inner[i] = own;
    }
  }
}

void follow(const FlowTask& task, Budget& budget, Flow& result) {
  ThreadPool pool(budget.options().threads);
  Refinement refinement(task, budget, pool);
  FlowSurvey all = refinement.run();
  bool is_cut_short = refinement.was_cut_short();
  result.narrow = refinement.is_narrow(all);
  bool has_parameters = false;
  for (std::size_t side = task.dynamics.variables; side < task.ranges.size(); ++side)
    has_parameters = has_parameters || task.is_symbol(side);
  keep_reached_extremes(task, all);
  if (all.stop != FlowStop::none && !is_cut_short && budget.boxes() > 1) narrow_shortened_tube(task, all, budget, pool);
  if (has_parameters) {
    all.attained = attained_for_all_parameters(task, all.attained, budget, pool);
    keep_reached_extremes(task, all);
    is_cut_short = is_cut_short || (budget.is_spent() && !task.has_claims);
  }

  result.status = all.counterexample                              ? Status::refuted
                  : is_cut_short                                  ? Status::limit
                  : all.stop == FlowStop::none && all.claims_hold ? Status::proved
                                                                  : Status::unproved;
  result.reached = all.reached;
  result.stop = all.stop;
  result.counterexample = all.counterexample;
  result.parameters = task.dynamics.parameters;
  result.tube = bounds_in(task, all, 0);
  for (std::size_t slot = 1; slot <= task.stations.size() + task.samples.size(); ++slot)
    (slot <= task.stations.size() ? result.at : result.samples).push_back(bounds_in(task, all, slot));
  if (task.dynamics.is_map) take_widest_inner(result);
}

// What holds with no work at all.
Flow unstarted(const FlowProblem& problem, const std::vector<Interval>& stations) {
  const std::size_t n = problem.field.outputs();
  FlowBounds nothing{problem.from, Box(n, Interval::entire())};
  nothing.inner.resize(n);
  nothing.lowest.resize(n);
  nothing.highest.resize(n);
  Flow result{.status = Status::limit, .reached = problem.from, .stop = FlowStop::limit, .tube = nothing};
  for (std::size_t i = 0; i < n; ++i) result.tube.outer[i] = problem.variables[i].bounds.outer();
  for (const Interval time : stations) {
    nothing.t = time;
    result.at.push_back(nothing);
  }
  return result;
}

Flow solve_flow(const FlowProblem& problem, Interval until, const FlowOptions& options) {
  require_valid(problem, until, options);
  std::vector<Interval> stations;
  for (const Interval time : options.at) {
    if (time != until) stations.push_back(time);
  }
  sort_stations(stations);
  stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
  stations.push_back(until);

  Budget budget(options.search);
  Flow result;
  const bool is_answered = within_budget([&] {
    const Dynamics dynamics(problem);
    const FlowTask task{.dynamics = dynamics,
                        .ranges = dynamics.ranges,
                        .is_disturbed = problem.disturbances > 0,
                        .has_claims = !problem.claims.empty(),
                        .from = problem.from,
                        .stations = stations,
                        .samples = sample_times(problem, until.lo(), options.samples),
                        .rel = options.search.rel,
                        .abs = options.search.abs};
    require_memory(4 * task.ends() * sizeof(Attained) + 4 * task.judged_ends() * dynamics.sides() * sizeof(Interval));
    follow(task, budget, result);
  });
  if (!is_answered) result = unstarted(problem, stations);
  result.boxes = budget.boxes();
  return result;
}

}  // namespace
}  // namespace detail::ode

std::string_view to_string(FlowStop stop) {
  constexpr std::array<std::string_view, 4> names{"none", "growth", "irregular", "limit"};
  return names.at(static_cast<std::size_t>(stop));
}

Flow flow(const FlowProblem& problem, Interval until, const FlowOptions& options) {
  return detail::guarded([&] { return detail::ode::solve_flow(problem, until, options); });
}

}  // namespace pincer
