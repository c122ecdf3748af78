// Proves or refutes the claims along one part of the start (Lemma Tube).
#pragma once

#include "flow/part.hpp"

namespace pincer::detail::ode {

class ClaimWatch {
 public:
  ClaimWatch(const Dynamics& dynamics, StartPart& part, MovingSet& set, FlowSurvey& survey);

  /// At the time at which the set is.
  void check_now(double time);
  /// Throughout the step that the set has just taken.
  void check_step(const FlowStep& step);

 private:
  /// A bound above the functions of the claims that are not proved for `sides_`, or none if all are. At an instant it
  /// looks for a counterexample too.
  std::optional<double> evaluate(std::optional<Interval> instant);
  std::optional<double> evaluate_during(const FlowStep& step, double first, double last);
  void give_up(double bound);

  const Dynamics& dynamics_;
  StartPart& part_;
  MovingSet& set_;
  FlowSurvey& survey_;
  std::vector<TaylorValue> sides_;  // And the time.
  double highest_at_instant_ = 0;
};

}  // namespace pincer::detail::ode
