#include "tolerance/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "evaluate/precise.hpp"
#include "expression/graph.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "search/budget.hpp"
#include "tolerance/scale.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

// A side this narrow beside its magnitude is a point but for rounding.
constexpr double rounding_width = 0x1p-40;

bool meets_rel(Interval enclosure, const SearchOptions& options) {
  return is_narrow(enclosure, {.rel = options.rel, .abs = 0});
}

// The part of a side from which samples are drawn.
Interval sampled_part(Interval side) {
  if (side.is_bounded()) return side;
  const double centre = std::clamp(0.0, side.lo(), side.hi()), radius = std::max(1.0, std::abs(centre));
  return meet(side, unchecked(std::max(centre - radius, -largest), std::min(centre + radius, largest)));
}

// The lower quartile of the formula's magnitudes, if the upper quartile is small.
double scale_of_formula(const Restated& question) {
  const std::optional<Box> box = feasible_hull(question.problem, question.options.eq_tol);
  if (!box) return 0;
  std::minstd_rand random;  // Its fixed seed gives the same answer each time.
  std::vector<double> sizes;
  for (int k = 0; k < tuning::scale_samples; ++k) {
    Box point;
    for (const Interval side : *box) {
      const Interval part = sampled_part(side);
      const double share = static_cast<double>(random()) / std::minstd_rand::max();
      point.emplace_back(std::clamp((1 - share) * part.lo() + share * part.hi(), part.lo(), part.hi()));
    }
    Interval value = question.problem.formulas.front()(point);
    const auto shows_size = [](Interval range) { return range.width() < range.mignitude(); };
    if (value.contains(0.0))
      value = evaluate_closely(graph_of(question.problem.formulas.front()), point, shows_size).range;
    if (!value.is_empty() && value.mignitude() > 0) sizes.push_back(value.magnitude());
  }
  std::ranges::sort(sizes);
  return !sizes.empty() && sizes[3 * sizes.size() / 4] < ordinary_scale ? sizes[sizes.size() / 4] : 0;
}

// The volume of the hull of the boxes that may hold the set; 0 if it is flat.
double volume_of_hull(const Paving& paving) {
  Box hull;
  for (const std::vector<Box>* boxes : {&paving.inside, &paving.boundary}) {
    for (const Box& box : *boxes) {
      hull.resize(box.size(), Interval::empty());
      for (std::size_t j = 0; j < box.size(); ++j) hull[j] = join(hull[j], box[j]);
    }
  }
  double volume = 1;
  for (const Interval side : hull) {
    if (side.width() <= rounding_width * side.magnitude()) return 0;
    volume *= side.width();
  }
  return volume;
}

// The least magnitude, other than 0, of the variables' ranges and the constants.
double least_magnitude(const Problem& problem) {
  double least = infinity;
  const auto note = [&least](Interval x) {
    if (x.magnitude() > 0) least = std::min(least, x.magnitude());
  };
  const auto note_constants = [&](const Function& f) {
    for (const Constant& constant : graph_of(f).constants) note(constant.value);
    for (const auto& parameter : graph_of(f).parameters) note(parameter->bounds.outer());
  };
  for (const Variable& variable : problem.variables) note(variable.bounds.outer());
  for (const Function& formula : problem.formulas) note_constants(formula);
  for (const Constraint& constraint : problem.constraints) note_constants(constraint.function);
  return least;
}

}  // namespace

double scale_of(const Restated& question, const Range& first) {
  if (first.status != Status::converged || first.outer.magnitude() >= ordinary_scale) return 0;
  const bool is_met = meets_rel(first.min, question.options) && meets_rel(first.max, question.options);
  return is_met ? 0 : scale_of_formula(question);
}

double scale_of(const Restated& question, const Optimum& first) {
  if (first.status != Status::converged || first.value.magnitude() >= ordinary_scale) return 0;
  return meets_rel(first.value, question.options) ? 0 : scale_of_formula(question);
}

double scale_of(const Restated& question, const Paving& first) {
  if (first.status != Status::converged || meets_rel(first.volume, question.options)) return 0;
  return first.volume.lo() > 0 ? first.volume.lo() : volume_of_hull(first);
}

double scale_of(const Restated& question, const Solutions& first) {
  const auto is_small_and_wide = [&](Interval side) {
    return side.magnitude() < ordinary_scale && !meets_rel(side, question.options);
  };
  const auto may_gain = [&](const Solution& solution) {
    // Around a single root at 0 no box meets a relative tolerance.
    return std::ranges::any_of(solution.box, [&](Interval side) {
      return is_small_and_wide(side) && (solution.proof != Proof::unique || side.mignitude() > 0);
    });
  };
  const bool is_due = first.status == Status::complete && std::ranges::any_of(first.solutions, may_gain);
  return is_due ? least_magnitude(question.problem) : 0;
}

bool improves(const Range& second, const Range& first, const SearchOptions& options) {
  return is_narrow(second.min, options) && is_narrow(second.max, options) && (second.inner || !first.inner) &&
         second.min_witness && second.max_witness &&
         second.min.width() + second.max.width() < first.min.width() + first.max.width();
}

bool improves(const Optimum& second, const Optimum& first, const SearchOptions& options) {
  return is_narrow(second.value, options) && second.point && second.value.width() < first.value.width();
}

bool improves(const Paving& second, const Paving& first, const SearchOptions& options) {
  return is_narrow(second.volume, options) && second.volume.width() < first.volume.width();
}

bool improves(const Solutions& second, const Solutions& first, const SearchOptions& /*options*/) {
  const auto proved = [](const Solutions& x) {
    return std::ssize(x.solutions) - std::ranges::count(x.solutions, Proof::undecided, &Solution::proof);
  };
  const auto unique = [](const Solutions& x) {
    return std::ranges::count(x.solutions, Proof::unique, &Solution::proof);
  };
  return second.status == Status::complete && proved(second) >= proved(first) && unique(second) >= unique(first);
}

std::optional<SearchOptions> options_at_scale(const SearchOptions& options, double scale, std::uint64_t boxes,
                                              double seconds) {
  SearchOptions finer = options;
  finer.checkpoint.clear();
  finer.abs = abs_at_scale(options, scale);
  if (finer.abs == options.abs || boxes >= options.max_boxes) return std::nullopt;
  finer.max_boxes = std::min(options.max_boxes - boxes, tuning::second_boxes + tuning::second_multiple * boxes);
  finer.timeout = tuning::second_share_of_time * std::max(options.timeout - seconds, 0.0);
  if (options.progress) {
    finer.progress = [report = options.progress, boxes, seconds](Progress progress) {
      progress.boxes += boxes;
      progress.seconds += seconds;
      report(progress);
    };
  }
  return finer;
}

}  // namespace pincer::detail
