// The states of all solutions from one part of the start, as time goes on.
#pragma once

#include <memory>

#include "flow/step.hpp"
#include "taylor/arithmetic.hpp"

namespace pincer::detail::ode {

/// A move that fails, or that a limit cuts short, leaves the states as they were.
class MovingSet {
 public:
  virtual ~MovingSet() = default;

  /// Holds the states now.
  virtual const Box& box() const = 0;
  /// A state now, in the symbols of the start.
  virtual TaylorForm now(std::size_t state) const = 0;
  /// The same at a time of the last step, given as its own time.
  virtual TaylorForm during(const FlowStep& step, std::size_t state, Interval s) = 0;

  /// Takes a step that was found for box(). False if the result is not bounded.
  virtual bool advance(const FlowStep& step) = 0;
  /// Applies a map, and says what is proved of it on the set. Below Regularity::defined it has failed.
  virtual Regularity iterate(double time) = 0;
};

/// For a tiny box of sides: a centre in two doubles, and offsets that the Jacobian of each step carries (Lemma Thin).
std::unique_ptr<MovingSet> thin_set(const Dynamics& dynamics, const Box& sides);

/// For sides that are Taylor forms (Lemma Forms).
std::unique_ptr<MovingSet> form_set(const Dynamics& dynamics, std::vector<TaylorValue> sides,
                                    const TaylorArithmetic& arithmetic);

/// The outputs of a graph of the sides and the time, with all that is proved of them.
std::vector<TaylorValue> outputs_on(const Graph& graph, std::span<const TaylorValue> sides,
                                    TaylorArithmetic& arithmetic);

constexpr StepAccuracy thin_accuracy{thin_time_order, 0x1p-62, 0};
/// For Taylor forms, and a relative tolerance of the answer.
inline StepAccuracy form_accuracy(double rel) { return {form_time_order, 0x1p-52, 1e-3 * std::min(rel, 0.02)}; }

}  // namespace pincer::detail::ode
