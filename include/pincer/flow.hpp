// Differential equations and iterated maps from uncertain starts (docs/flow.md).
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "pincer/problem.hpp"
#include "pincer/search.hpp"
#include "pincer/taylor.hpp"

namespace pincer {

struct Captions;
struct Input;

/// x' = field(x, t), or for a map next(x) = field(x, t), where t counts steps.
struct FlowProblem {
  /// Of the variables and then the time, with an output for each state. It may hold parameters.
  Function field;
  /// The states with their starts, then the constants, then the disturbances.
  std::vector<Variable> variables;
  /// So many of the variables, the last ones, may vary in time within their ranges.
  std::size_t disturbances = 0;
  bool is_map = false;
  double from = 0;  ///< The time of the start.
  /// Inequalities in the variables and the time, to be proved for all times.
  std::vector<Constraint> claims{};
};

/// From statements such as {"x'' = -x", "x in [0.9, 1.1]", "x' = 0"}. Disturbances are as "w in [-1, 1]", and claims as
/// "x < 2". Throws Error with the cause and the place.
FlowProblem read_flow(const Input& input, const std::vector<std::string>& disturbances = {},
                      const std::vector<std::string>& claims = {});

struct FlowOptions {
  std::vector<Interval> at{};  ///< Enclosures of further times at which the bounds are to meet the tolerance.
  /// The number of evenly spaced times, both ends included, at which to note the bounds too. They get no tolerance.
  std::size_t samples = 0;
  /// The start is split until each outer end is within max(abs, rel times the inner width) of the inner end.
  SearchOptions search{.rel = 0.01};
};

/// One trajectory at one time.
struct FlowWitness {
  /// A tiny box that holds a start: a side for each variable, and then for each of Flow::parameters. A disturbance is
  /// held constant at some value of its side.
  Box start;
  Interval t;
};

/// The states at one time, or over all times.
struct FlowBounds {
  Interval t;
  Box outer{};  ///< Holds every trajectory. It is entire at a time that was not reached.
  /// For each state alone, values that it takes, whatever the parameters are.
  std::vector<std::optional<Interval>> inner{};
  /// For each state, the lowest and the highest trajectory found. They reach the inner ends. Samples have none.
  std::vector<std::optional<FlowWitness>> lowest{}, highest{};
};

/// Why the solutions are not enclosed any further.
enum class FlowStop {
  none,       ///< They are enclosed to the end.
  growth,     ///< They, their derivatives or their enclosure grew without bound.
  irregular,  ///< The field may jump, lack a value or have an infinite slope there.
  limit,      ///< Time, boxes or memory ran out, or the call was cancelled.
};

std::string_view to_string(FlowStop stop);

struct Flow {
  /// Status::proved: every solution exists to the end, and the claims hold. Otherwise refuted, limit or unproved.
  Status status = Status::unproved;
  double reached = 0;  ///< Up to this time every solution exists, is unique and is enclosed.
  FlowStop stop = FlowStop::none;
  bool narrow = false;           ///< The outer ends are within the tolerance of values that are reached.
  std::vector<FlowBounds> at{};  ///< By ascending time, and last the end.
  FlowBounds tube{};             ///< Over all times up to `reached`.
  std::vector<FlowBounds> samples{};
  std::optional<FlowWitness> counterexample{};  ///< Where a claim fails.
  std::vector<Parameter> parameters{};          ///< Those of the field and the claims.
  std::uint64_t boxes = 0;                      ///< The pieces of the start and single starts that were followed.
};

/// `until` encloses the final time. With claims, the start is split only until they are settled. Throws Error if the
/// sizes disagree, a range is unbounded or discrete, or a time lies before the start or after the end.
Flow flow(const FlowProblem& problem, Interval until, const FlowOptions& options = {});

/// The field of a generic `body(t, x)` that returns the derivatives of the states, which are the first of the x.
template <class Body>
Function trace_field(std::size_t variables, Body&& body) {
  return Function::trace(variables + 1, [&](const std::vector<Expression>& arguments) {
    return body(arguments.back(), std::vector<Expression>(arguments.begin(), arguments.end() - 1));
  });
}

template <std::invocable<const Expression&, const std::vector<Expression>&> Body>
Flow flow(Body&& body, const Box& start, Interval until, const FlowOptions& options = {}) {
  return flow(FlowProblem{trace_field(start.size(), std::forward<Body>(body)), variables_of(start)}, until, options);
}

/// The outer and inner bands of the samples over time, with a panel for each of these states: by default the first
/// eight. Throws Error if one is no state. Captions is in plot.hpp.
std::string plot(const FlowProblem& problem, const Flow& flow, const Captions& captions,
                 std::vector<std::size_t> states = {});
/// The boxes of the samples in the plane of two states.
std::string plot_phase_plane(const FlowProblem& problem, const Flow& flow, const Captions& captions, std::size_t across,
                             std::size_t up);

struct FlowForms {
  double reached = 0;
  FlowStop stop = FlowStop::none;
  std::vector<Taylor> variables{};  ///< At the time `reached`, in the symbols of those that were given.
};

/// Carries Taylor forms of the variables along x' = field(x, t), with no splitting. The result may be computed with,
/// and carried further. Throws Error as flow() does, and if a form may lack a value.
FlowForms advance(const Function& field, const std::vector<Taylor>& variables, double from, double until,
                  const SearchOptions& options = {});

}  // namespace pincer
