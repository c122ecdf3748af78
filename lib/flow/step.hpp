// Chooses the length of a step, and proves that every solution from a box exists throughout it (Lemma Step).
#pragma once

#include "flow/dynamics.hpp"

namespace pincer::detail::ode {

/// What holds of all solutions during one step. Its own time is s = (t - from)/scale. The series is that of the
/// solutions whose disturbances stay at their centres.
struct FlowStep {
  double from = 0, to = 0;
  double scale = 1;  ///< A power of two.
  int order = 0;
  /// For each state, the coefficients up to the order at the start, and then the next one throughout the step.
  std::vector<std::vector<Interval>> series;
  /// How far the disturbances can move each state from there, and how fast in s.
  std::vector<double> deviation, deviation_rate;
  Box start;  ///< The sides and the time at which the series is taken.
  Box box;    ///< Holds the states throughout.

  Interval own_time(Interval t) const { return (t - from) / scale; }
  /// A derivative by s of an undisturbed state, from order 0 to 2.
  Interval derivative(std::size_t state, int times, Interval s) const;
  /// The derivative by s of a state.
  Interval speed(std::size_t state, Interval s) const {
    return derivative(state, 1, s) + plus_minus(deviation_rate[state]);
  }
  /// What a state differs by from its Taylor polynomial.
  Interval remainder(std::size_t state, Interval s) const {
    return series[state][order + 1] * pow(s, order + 1) + plus_minus(deviation[state]);
  }
};

/// The truncation error that a step may make, relative to the size of a state.
struct StepAccuracy {
  int order;
  double least;       ///< It is never asked to be smaller.
  double per_spread;  ///< Otherwise it is this share of the square of the relative radius of the set.
};

class StepFinder {
 public:
  /// `sides` gives the constants and the disturbances, which vary in time if `is_disturbed`.
  StepFinder(const Dynamics& dynamics, Box sides, bool is_disturbed, StepAccuracy accuracy, double duration);

  /// A step from these states that ends at `target` or before. With FlowStop::none it is in step().
  FlowStop find(std::span<const Interval> states, double from, double target);
  const FlowStep& step() const { return step_; }

 private:
  /// Whether a step to step_.to, or to somewhat before, is proved. It leaves the length to try next in `trial_`.
  bool attempt();
  bool is_escaping(std::span<const Interval> states, double time);
  void expand(const Box& box, int order);
  Regularity enclose_with_margins(int order, std::vector<double>& margins);
  double allowed_error(int order, double spread) const;
  bool bound_deviation();
  std::vector<double> times_slopes(const std::vector<double>& deviation, bool with_disturbances) const;

  const Dynamics& dynamics_;
  Box sides_;
  bool is_disturbed_;
  StepAccuracy accuracy_;
  double trial_, longest_, duration_;
  int steps_at_kink_ = 0;
  struct Pace {
    int steps = 0, rising_windows = 0;
    double since = 0, size = 0, best = 0;
  } pace_;
  FlowStop obstacle_ = FlowStop::growth;
  FlowStep step_;
  Box enclosure_;
  BallSums sums_;
  SolutionSeries<BallSums> series_;
  std::vector<Ball> balls_;
  std::vector<Decorated> values_;
};

}  // namespace pincer::detail::ode
