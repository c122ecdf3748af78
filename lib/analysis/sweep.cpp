#include "pincer/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "analysis/searches.hpp"
#include "analysis/unknowns.hpp"
#include "expression/graph.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

constexpr std::size_t max_sweep_points = 100'000, max_sweep_ranges = 1'000'000;
// The band has a segment for about two pixels of a plot, and is found to about one.
constexpr std::size_t band_segments = 320;
constexpr double band_tolerance = 0.004;
constexpr std::uint64_t band_boxes = 200;
constexpr double nominal_rel = 1e-5;

// 9.999999999999998 is meant to be 10.
double snapped(double x) {
  const std::string text = fmt::format("{:.12g}", x);
  double shorter = x;
  std::from_chars(text.data(), text.data() + text.size(), shorter);
  return std::abs(shorter - x) <= 0x1p-49 * std::abs(x) ? shorter : x;
}

std::vector<double> grid_of(Interval range, std::size_t points, bool logarithmic) {
  std::vector<double> grid{range.lo()};
  for (std::size_t k = 1; k + 1 < points; ++k) {
    const long double t = static_cast<long double>(k) / (points - 1), lo = range.lo(), hi = range.hi();
    const auto x = static_cast<double>(logarithmic ? lo * std::pow(hi / lo, t) : (1 - t) * lo + t * hi);
    grid.push_back(std::clamp(snapped(x), grid.back(), range.hi()));
  }
  grid.push_back(range.hi());
  return grid;
}

// Each holds one value of the variable.
std::vector<Interval> points_of(const Variable& variable, const SweepOptions& along) {
  const Bounds& bounds = variable.bounds;
  if (!bounds.outer().is_bounded()) throw Error("'" + variable.name + "' needs a bounded range to be swept");
  if (along.logarithmic && bounds.outer().lo() <= 0)
    throw Error("a logarithmic sweep needs a range of '" + variable.name + "' above zero");
  if (std::vector<Interval> values = bounds.values(); !values.empty() && values.size() <= along.points) return values;
  if (bounds.inner().is_empty()) return {bounds.lower()};
  std::vector<Interval> points;
  for (const double x : grid_of(bounds.inner(), along.points, along.logarithmic))
    points.push_back(bounds.is_discrete() ? nearest_member(bounds, x) : x);
  if (bounds.is_discrete()) points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

// NaN for a variable without a bounded range.
std::vector<double> nominal_point(const Problem& problem, const SweepOptions& along) {
  std::vector<double> point;
  point.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) {
    const Interval range = variable.bounds.outer();
    double x = point.size() < along.nominal.size() ? along.nominal[point.size()] : std::nan("");
    if (!(range.lo() <= x && x <= range.hi())) x = range.is_bounded() ? range.mid() : std::nan("");
    point.push_back(variable.bounds.is_discrete() && !std::isnan(x) ? nearest_member(variable.bounds, x).mid() : x);
  }
  return point;
}

// Where the formula depends on unknowns, which equations determine.
std::vector<double> solved_nominal_curve(const Problem& stated, const Sweep& sweep, Searches& searches) {
  Problem problem = with_parameters_as_variables(stated);
  const std::vector<double> point = nominal_point(problem, sweep.options);
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (!std::isnan(point[j])) problem.variables[j].bounds = Interval(point[j]);
  }
  std::vector<double> values(sweep.at.size(), std::nan(""));
  searches.share(values.size(), [&](std::size_t k, SearchOptions options) {
    Problem part = problem;
    part.variables[sweep.options.variable].bounds = Interval(sweep.at[k]);
    options.rel = nominal_rel / 4;
    options.max_boxes = std::min(options.max_boxes, band_boxes);
    const Interval value = range_over_unknowns(std::move(part), options).outer;
    if (value.is_bounded() && value.width() <= nominal_rel * value.magnitude() + 1e-15) values[k] = value.mid();
  });
  return values;
}

std::vector<double> nominal_curve(const Problem& problem, const Sweep& sweep, Searches& searches) {
  std::vector<double> point = nominal_point(problem, sweep.options), values(sweep.at.size(), std::nan(""));
  const bool has_unknowns = std::ranges::any_of(point, [](double x) { return std::isnan(x); });
  const bool has_equalities = std::ranges::count(problem.constraints, Relation::equal, &Constraint::relation) > 0;
  within_budget(
      [&] {
        if (has_unknowns && has_equalities) values = solved_nominal_curve(problem, sweep, searches);
        const auto holds = [&](const Constraint& constraint) { return constraint.function(point) <= 0; };
        for (std::size_t k = 0; k < values.size() && !has_unknowns && !has_equalities; ++k) {
          point[sweep.options.variable] = sweep.at[k];
          if (std::ranges::all_of(problem.constraints, holds)) values[k] = problem.formulas[0](point);
        }
      },
      final_grace);
  return values;
}

void add_band(const Problem& problem, const SweepOptions& along, Sweep::Envelope& envelope, Searches& searches) {
  Interval heights = Interval::empty();
  for (const Range& one : envelope.ranges) heights = one.outer.is_bounded() ? join(heights, one.outer) : heights;
  const std::vector<double> ends =
      grid_of(problem.variables[along.variable].bounds.outer(), band_segments + 1, along.logarithmic);
  for (std::size_t k = 0; k < band_segments; ++k)
    envelope.band.push_back({unchecked(ends[k], ends[k + 1]), Interval::entire()});
  searches.share(band_segments, [&](std::size_t k, SearchOptions options) {
    Problem part = problem;
    part.variables[along.variable].bounds = envelope.band[k].at;
    options.rel = along.logarithmic_values ? band_tolerance : 0;
    options.abs =
        heights.is_empty() || along.logarithmic_values ? 0 : std::min(band_tolerance * heights.width(), largest);
    options.max_boxes = band_boxes;
    envelope.band[k].outer = range(part, options).outer;
  });
}

Sweep sweep_of(const Problem& problem, const SweepOptions& along, const SearchOptions& options) {
  require_index("variable", along.variable, problem.variables.size());
  if (problem.formulas.empty()) throw Error("a formula is needed");
  if (along.points < 2 || along.points > max_sweep_points)
    throw Error("a sweep takes from 2 to 100,000 points, not " + std::to_string(along.points));
  const std::vector<Interval> points = points_of(problem.variables[along.variable], along);
  const std::size_t n = points.size();
  if (n * problem.formulas.size() > max_sweep_ranges)
    throw Error("a sweep takes at most 1,000,000 ranges: ask for fewer points");
  Searches searches(options);
  const std::vector<Range> all =
      searches.ranges(n * problem.formulas.size(), [&](std::size_t index, const SearchOptions& own) {
        Problem part = with_formula(problem, problem.formulas[index / n]);
        part.variables[along.variable].bounds = Bounds::between(points[index % n], points[index % n]);
        return range(part, own);
      });
  Sweep sweep{status_of(all), along};
  for (const Interval point : points) sweep.at.push_back(point.is_point() ? point.mid() : snapped(point.mid()));
  for (const Function& formula : problem.formulas) {
    const auto first = all.begin() + static_cast<std::ptrdiff_t>(n * sweep.envelopes.size());
    const Problem own = with_formula(problem, formula);
    sweep.envelopes.push_back({{first, first + static_cast<std::ptrdiff_t>(n)}, nominal_curve(own, sweep, searches)});
    if (along.with_band) add_band(own, along, sweep.envelopes.back(), searches);
  }
  sweep.seconds = searches.seconds();
  return sweep;
}

}  // namespace

std::vector<Range> ranges(const Problem& problem, const SearchOptions& options) {
  return guarded([&] {
    if (problem.formulas.empty()) throw Error("a formula is needed");
    return Searches(options).ranges(problem.formulas.size(), [&](std::size_t index, const SearchOptions& own) {
      return range(with_formula(problem, problem.formulas[index]), own);
    });
  });
}

Status status_of(const std::vector<Range>& ranges) {
  const auto count = [&](Status status) { return std::ranges::count(ranges, status, &Range::status); };
  if (count(Status::limit) > 0) return Status::limit;
  if (count(Status::stalled) > 0) return Status::stalled;
  return count(Status::empty) == std::ssize(ranges) ? Status::empty : Status::converged;
}

Sweep sweep(const Problem& problem, const SweepOptions& along, const SearchOptions& options) {
  return guarded([&] { return sweep_of(problem, along, options); });
}

}  // namespace pincer
