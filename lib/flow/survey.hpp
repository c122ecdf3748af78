// Follows one part of the start to the end, and notes what it proves on the way.
#pragma once

#include <functional>
#include <optional>

#include "flow/moving_set.hpp"

namespace pincer::detail::ode {

/// What is asked of a system. Its answers are ends: the least value of a state, or of minus a state, in a slot. Slot 0
/// is the tube, the stations follow, and the samples come last.
struct FlowTask {
  const Dynamics& dynamics;
  std::vector<Bounds> ranges;  ///< Of the sides.
  bool is_disturbed;           ///< Otherwise the disturbances are constants.
  bool has_claims;
  double from;
  std::vector<Interval> stations;  ///< By ascending upper end. The last is the final time.
  std::vector<double> samples;     ///< Ascending.
  double rel, abs;

  double until() const { return stations.back().hi(); }
  std::size_t end(std::size_t slot, std::size_t state, bool is_upper) const {
    return 2 * (slot * dynamics.states + state) + (is_upper ? 1 : 0);
  }
  /// The number of ends that are to meet the tolerance, and of all.
  std::size_t judged_ends() const { return end(1 + stations.size(), 0, false); }
  std::size_t ends() const { return end(1 + stations.size() + samples.size(), 0, false); }
  Interval time_of(std::size_t slot) const {
    return slot <= stations.size() ? stations[slot - 1] : Interval(samples[slot - 1 - stations.size()]);
  }
  /// Whether a side is more than the enclosure of one number, and keeps its value.
  bool is_symbol(std::size_t side) const {
    return ranges[side].lower().hi() < ranges[side].upper().lo() && !(is_disturbed && dynamics.is_disturbance(side));
  }
  /// A tiny part of a side of a piece, near x, that is sure to hold a value of its range.
  Interval member_near(std::size_t side, Interval part, double x) const;
};

/// An end is at most `value` on a trajectory.
struct Attained {
  double value = infinity;
  FlowWitness witness{};
};

/// What is proved of a part of the start. It is valid at any moment.
struct FlowSurvey {
  double reached = 0;
  FlowStop stop = FlowStop::limit;
  double continuous_until = 0;  ///< Up to this time the states depend continuously on the start.
  std::vector<double> bounds;   ///< Below each end. Those of the tube hold up to `reached`.
  std::vector<Attained> attained;
  bool claims_hold = true;   ///< Up to `reached`.
  double claim_bound = 0;    ///< Above their functions, where they are not proved.
  Attained nearest_failure;  ///< The value only ranks them.
  std::optional<FlowWitness> counterexample;
  std::vector<double> nonlinearity;  ///< For each side, an estimate of the error that it causes.
};

/// How a part of the start is followed.
enum class Course {
  forms,   ///< As Taylor forms, until their errors rival their polynomials.
  thin,    ///< As a single start.
  steady,  ///< Likewise, with the disturbances as constants.
};

/// `known` is what other trajectories attain, within which the tube needs no precision. `on_step` may be empty.
FlowSurvey survey(const FlowTask& task, const Box& part, Course course, const std::vector<Attained>& known,
                  const std::function<void(double)>& on_step = {});

}  // namespace pincer::detail::ode
