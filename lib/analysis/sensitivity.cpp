#include "pincer/sensitivity.hpp"

#include <algorithm>

#include "analysis/searches.hpp"
#include "analysis/unknowns.hpp"
#include "expression/graph.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "pincer/estimate.hpp"
#include "pincer/sweep.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

// The two ends of a range get this share each of what is allowed to its width. Less than a half lets small parts rank.
constexpr double share_of_each_end = 0.1;
constexpr int most_attempts_at_width = 8;
constexpr double slope_rel = 0.003;
// For a slope, and for a trial of smaller tolerances. Both are valid however the search ends.
constexpr std::uint64_t side_search_boxes = 2000;

Interval width_of(const Range& range) {
  return range.outer.is_empty() ? range.outer : meet(range.max - range.min, unchecked(0, infinity));
}

// Around the range that is so many percent as wide as this one, about its centre.
Bounds scaled(const Bounds& bounds, int percent) {
  if (percent == 100) return bounds;
  const Interval centre = bounds.lower() * 0.5 + bounds.upper() * 0.5;
  const Interval radius = (bounds.upper() - bounds.lower()) * percent / 200;
  return percent == 0 ? Bounds::between(centre, centre) : Bounds::between(centre - radius, centre + radius);
}

class SensitivityAnalysis {
 public:
  SensitivityAnalysis(const Problem& problem, const SearchOptions& options)
      : options_(options), searches_(options), problem_(problem) {
    if (problem.formulas.size() != 1)
      throw Error("one formula is needed, not " + std::to_string(problem.formulas.size()));
    for (const Variable& variable : problem.variables) require_continuous(variable.bounds, "sensitivity");
  }

  Sensitivity run(const std::optional<Bounds>& limits) {
    if (limits && limits->is_discrete())
      throw Error("the limits must be an interval, not whole numbers or a list of values");
    within_budget([&] {
      problem_ = with_parameters_as_variables(problem_);
      for (std::size_t j = 0; j < problem_.variables.size(); ++j) {
        const Variable& variable = problem_.variables[j];
        if (!variable.bounds.outer().is_bounded()) continue;
        places_.push_back(j);
        result_.parts.push_back({variable.name, variable.bounds.outer()});
      }
      find_width();
      if (result_.range.status == Status::empty) return void(result_.status = Status::empty);
      const Status status = find_widths_if_exact();
      find_slopes();
      if (limits) find_scales(*limits);
      result_.status = searches_.is_overdue() ? Status::limit : status;
    });
    const auto cost = [](const Influence& part) {
      return part.width_if_exact.is_empty() ? infinity : part.width_if_exact.mid();
    };
    std::ranges::stable_sort(result_.parts, {}, cost);
    return std::move(result_);
  }

 private:
  SearchOptions for_widths(SearchOptions options) const {
    options.rel = 0;
    options.abs = each_end_;
    return options;
  }

  // The tolerance is a share of a width that is not known yet, so it is guessed from above until it is met.
  void find_width() {
    SearchOptions first = searches_.whole();
    first.rel = 0.01;
    first.max_boxes = std::min(first.max_boxes, side_search_boxes);
    result_.range = range_over_unknowns(problem_, first);
    const double least = options_.abs == default_abs ? 0 : options_.abs / 2;
    for (int attempt = 0; attempt < most_attempts_at_width; ++attempt) {
      result_.width = width_of(result_.range);
      if (!result_.width.is_bounded()) break;
      const double guess = std::max(result_.width.lo(), result_.width.hi() / 16);
      each_end_ =
          std::max({share_of_each_end * options_.rel * guess, least, 0x1p-48 * result_.range.outer.magnitude()});
      if (result_.width.width() <= 2 * each_end_ || searches_.is_overdue()) break;
      result_.range = range_over_unknowns(problem_, for_widths(searches_.whole()));
    }
    result_.width = width_of(result_.range);
    for (std::size_t k = 0; k < places_.size(); ++k) {
      if (const std::optional<Box>& low = result_.range.min_witness) result_.parts[k].at_min = (*low)[places_[k]].mid();
      if (const std::optional<Box>& high = result_.range.max_witness)
        result_.parts[k].at_max = (*high)[places_[k]].mid();
    }
  }

  // With one part scaled, or all if `part` is their number.
  Problem scaled_problem(std::size_t part, int percent) const {
    Problem problem = problem_;
    for (std::size_t k = 0; k < places_.size(); ++k) {
      Bounds& bounds = problem.variables[places_[k]].bounds;
      if (part == k || part == places_.size()) bounds = scaled(bounds, percent);
    }
    return problem;
  }

  Status find_widths_if_exact() {
    std::vector<Range> ranges = searches_.ranges(places_.size(), [this](std::size_t k, const SearchOptions& options) {
      return range_over_unknowns(scaled_problem(k, 0), for_widths(options));
    });
    for (std::size_t k = 0; k < places_.size(); ++k)
      result_.parts[k].width_if_exact = meet(width_of(ranges[k]), unchecked(0, result_.width.hi()));
    ranges.push_back(result_.range);
    if (result_.width.width() <= 2 * each_end_) ranges.back().status = Status::converged;
    const Status status = status_of(ranges);
    return status == Status::converged && !result_.width.is_bounded() ? Status::stalled : status;
  }

  // A derivative does not see a jump, so each part is first asked whether it can cause one.
  std::vector<bool> parts_that_may_jump() const {
    Box box;
    for (const Variable& variable : problem_.variables) box.push_back(variable.bounds.outer());
    const bool has_unknowns = places_.size() < box.size();
    const auto may_jump = [](const Constraint& one) {
      return std::ranges::any_of(graph_of(one.function).nodes, [](const Node& node) {
        return node.op == Op::select || (node.op >= Op::sign && node.op <= Op::ceil) || node.op == Op::atan2;
      });
    };
    const bool is_doubtful =
        has_unknowns && (may_jump({problem_.formulas[0]}) || std::ranges::any_of(problem_.constraints, may_jump));
    const Box slopes = result_.range.continuous || has_unknowns ? Box(box.size()) : gradient(problem_.formulas[0], box);
    std::vector<bool> result;
    result.reserve(places_.size());
    for (const std::size_t j : places_) result.push_back(is_doubtful || slopes[j].is_entire());
    return result;
  }

  void find_slopes() {
    const std::vector<bool> may_jump = parts_that_may_jump();
    searches_.share(places_.size(), [&](std::size_t k, SearchOptions options) {
      if (may_jump[k]) return;
      options.rel = slope_rel;
      options.abs = 0;
      options.max_boxes = std::min(options.max_boxes, side_search_boxes);
      const Interval slope = range_over_unknowns(derivative_problem(problem_, places_[k]), options).outer;
      if (!slope.is_empty()) result_.parts[k].slope = slope;
    });
    // Where there is no witness, the sign of a slope tells the worst cases.
    const auto is_equality = [](const Constraint& one) { return one.relation == Relation::equal; };
    if (!std::ranges::all_of(problem_.constraints, is_equality) ||
        problem_.constraints.size() + places_.size() != problem_.variables.size())
      return;
    for (Influence& part : result_.parts) {
      const bool rises = part.slope.lo() >= 0;
      if (!part.slope.is_bounded() || !(rises || part.slope.hi() <= 0)) continue;
      part.at_min = part.at_min.value_or(rises ? part.range.lo() : part.range.hi());
      part.at_max = part.at_max.value_or(rises ? part.range.hi() : part.range.lo());
    }
  }

  void find_scales(const Bounds& limits) {
    searches_.share(places_.size() + 1, [&](std::size_t k, SearchOptions options) {
      options.max_boxes = std::min(options.max_boxes, side_search_boxes);
      std::optional<int>& allowed = k < places_.size() ? result_.parts[k].percent_allowed : result_.percent_allowed;
      // Small tolerances may leave no point that meets the constraints. That is no answer, but larger ones may give
      // one.
      const auto is_small_enough = [&](int percent) {
        const Interval outer = percent == 100
                                   ? result_.range.outer
                                   : range_over_unknowns(scaled_problem(k, percent), for_widths(options)).outer;
        if (outer.is_empty()) return true;
        if (limits.inner().contains(outer)) allowed = percent;
        return allowed == percent;
      };
      int good = -1, bad = 101;
      for (int trial = 100; good + 1 < bad; trial = good < 0 ? 0 : (good + bad) / 2)
        (is_small_enough(trial) ? good : bad) = trial;
    });
  }

  const SearchOptions& options_;
  Searches searches_;
  Problem problem_;
  std::vector<std::size_t> places_;  // Of the parts among the variables.
  double each_end_ = 0;
  Sensitivity result_;
};

}  // namespace

Sensitivity sensitivity(const Problem& problem, const SearchOptions& options, const std::optional<Bounds>& limits) {
  return guarded([&] { return SensitivityAnalysis(problem, options).run(limits); });
}

}  // namespace pincer
