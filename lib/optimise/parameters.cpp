#include "optimise/parameters.hpp"

#include <algorithm>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "optimise/minimiser.hpp"
#include "optimise/vectors.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// Boxes for each search that can only improve the inner end, which the spread of the parameters keeps from converging.
constexpr std::uint64_t robust_allowance = 2000;

// Seeks one point that is feasible and low whatever the parameters are.
class RobustSearch {
 public:
  RobustSearch(const Task& task, Tolerance tolerance, Budget& budget)
      : task_(task), tolerance_(tolerance), budget_(budget) {}

  /// Starts from a point that is low for some value of the parameters. False if the budget ran out.
  bool run(const std::optional<Box>& optimistic, double lower) {
    Minimiser minimiser(task_, tolerance_, budget_);
    if (optimistic) {
      const Box box(optimistic->begin(), optimistic->begin() + task_.arity());
      minimiser.suggest(middle_of(box));
      // Without constraints any point will do, if the objective has a value there.
      if (task_.conditions.empty() && is_defined_on(box) && !weigh(box, infinity)) return false;
    }
    if (upper_ - lower <= tolerance_.near(lower)) return true;
    const bool is_in_budget = minimiser.advance(robust_allowance);
    const std::optional<Witness>& witness = minimiser.witness();
    return (!witness || weigh(witness->box, witness->value.hi())) && is_in_budget;
  }

  double upper() const { return upper_; }
  const std::optional<Box>& witness() const { return witness_; }

 private:
  bool is_defined_on(const Box& box) const {
    std::vector<Decorated> ranges;
    evaluate_natural(task_.graph, box, ranges);
    return ranges[task_.graph.outputs[0]].regularity >= Regularity::defined;
  }

  // Bounds the objective on a witness by a search over the parameters.
  bool weigh(const Box& box, double known) {
    Task worst = with_free_parameters(task_);
    std::copy(box.begin(), box.end(), worst.bounds.begin());
    worst.graph.outputs.resize(1);
    worst.conditions.clear();
    const Extrema found =
        find_extrema(worst, {.wanted = {false, true}, .tolerance = tolerance_, .allowance = robust_allowance}, budget_);
    const double value = std::min(known, found.ends[highest].value.hi());
    if (!witness_ || value < upper_) upper_ = value, witness_ = box;
    return found.status != Status::limit;
  }

  const Task& task_;
  Tolerance tolerance_;
  Budget& budget_;
  double upper_ = infinity;
  std::optional<Box> witness_;
};

}  // namespace

Task with_free_parameters(const Task& task) {
  Task result{parameters_as_variables(task.graph), task.bounds, task.conditions};
  for (const auto& parameter : task.graph.parameters) result.bounds.push_back(parameter->bounds);
  return result;
}

Extrema find_robust_extrema(const Task& task, const Request& request, Budget& budget) {
  if (task.graph.parameters.empty()) return find_extrema(task, request, budget);

  // The outer ends are those over the variables and the parameters together.
  Request optimistic = request;
  optimistic.tolerance = {request.tolerance.rel / 4, request.tolerance.abs / 4};
  std::vector<double> start(request.start.begin(), request.start.end());
  if (!start.empty()) {
    for (const auto& parameter : task.graph.parameters) start.push_back(parameter->bounds.outer().mid());
  }
  optimistic.start = start;
  optimistic.shows_progress = false;
  Extrema result = find_extrema(with_free_parameters(task), optimistic, budget);
  if (request.record != nullptr) {
    for (Box& box : request.record->boxes) box.resize(task.arity());
    for (SearchRecord::Step& step : request.record->steps) {
      if (step.min.is_empty()) continue;
      step.min = unchecked(step.min.lo(), infinity);
      step.max = unchecked(-infinity, step.max.hi());
    }
  }
  if (result.status == Status::empty) return result;

  bool is_in_budget = result.status != Status::limit;
  bool is_converged = true;
  for (const End end : {lowest, highest}) {
    if (!request.wanted[end]) continue;
    Extremum& extremum = result.ends[end];
    const double lower = end == lowest ? extremum.value.lo() : -extremum.value.hi();
    const Task oriented = toward(end, task);
    RobustSearch search(oriented, optimistic.tolerance, budget);
    if (!within_budget([&] { is_in_budget = search.run(extremum.witness, lower) && is_in_budget; }))
      is_in_budget = false;
    const Interval value = unchecked(lower, search.upper());
    extremum = {end == lowest ? value : -value, search.witness()};
    is_converged = is_converged && request.tolerance.allows(value);
  }
  result.status = is_converged ? Status::converged : is_in_budget ? Status::stalled : Status::limit;
  if (request.record != nullptr)
    request.record->steps.push_back({budget.boxes(), result.ends[lowest].value, result.ends[highest].value});
  return result;
}

}  // namespace pincer::detail::optimise
