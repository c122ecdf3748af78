// A flow problem as the integrators see it.
#pragma once

#include <span>
#include <vector>

#include "flow/long_ball.hpp"
#include "functions/decorated.hpp"
#include "pincer/flow.hpp"
#include "taylor/graph_series.hpp"

namespace pincer::detail::ode {

/// The orders in time for a single start and for a piece of the start.
constexpr int thin_time_order = 20;
constexpr int form_time_order = 10;

/// The variables of its graphs are the sides (states, constants, disturbances and parameters) and then the time. It is
/// immutable, so threads share it.
struct Dynamics {
  explicit Dynamics(const FlowProblem& problem);

  /// A partial derivative of the field that is not zero.
  struct Slope {
    std::size_t row, column, output;
  };

  bool is_disturbance(std::size_t side) const { return side >= first_disturbance && side < variables; }
  std::size_t sides() const { return ranges.size(); }
  /// What is proved of the field, given the values of the nodes of `field` or of `linearised`.
  Regularity regularity_of(const Graph& graph, std::span<const Decorated> values) const;

  std::size_t states, first_disturbance, variables;
  bool is_map;
  std::vector<Parameter> parameters;
  std::vector<Bounds> ranges;  ///< Of the sides.
  std::vector<Relation> relations;
  std::vector<Slope> slopes;  ///< By states and by disturbances.
  Graph field, claims;
  Graph linearised;  ///< The field, and then its slopes.
  std::unique_ptr<const SeriesProgram> field_program, linearised_program;
  std::vector<LongBall> constants;  ///< For the nodes of `field_program`.
};

/// The Taylor coefficients of the solutions in (t - start)/scale, where the field is smooth.
template <class Arithmetic>
class SolutionSeries {
 public:
  using Value = typename Arithmetic::Value;

  SolutionSeries(const SeriesProgram& program, std::size_t states, Arithmetic& arithmetic, int order)
      : series_(program, arithmetic, std::min(order - 1, program.order())),
        arithmetic_(arithmetic),
        states_(states),
        coefficients_((order + 1) * states) {}

  /// Only the outputs of the graph, as for a map. `start` has the sides and the time.
  void evaluate(std::span<const Value> start) {
    series_.compute(0, [&](std::size_t i) { return start[i]; });
  }

  void expand(std::span<const Value> start, double scale, int order) {
    expand(start, scale, order, [](Value&, std::size_t, int) {});
  }
  /// simplify(coefficient, state, k) may replace each new coefficient by one that holds it.
  template <class Simplify>
  void expand(std::span<const Value> start, double scale, int order, const Simplify& simplify) {
    const Value unit = arithmetic_.constant(scale);
    std::copy_n(start.begin(), states_, coefficients_.begin());
    for (int k = 0; k < order; ++k) {
      series_.compute(k, [&](std::size_t i) { return k == 0 ? start[i] : i < states_ ? at(i, k) : unit; });
      for (std::size_t i = 0; i < states_; ++i) {
        arithmetic_.add(1, unit, series_.output(i, k));
        simplify(coefficients_[(k + 1) * states_ + i] = arithmetic_.take(k + 1), i, k + 1);
      }
    }
  }

  const Value& at(std::size_t state, int k) const { return coefficients_[k * states_ + state]; }
  GraphSeries<Arithmetic>& graph() { return series_; }

 private:
  GraphSeries<Arithmetic> series_;
  Arithmetic& arithmetic_;
  std::size_t states_;
  std::vector<Value> coefficients_;
};

}  // namespace pincer::detail::ode
