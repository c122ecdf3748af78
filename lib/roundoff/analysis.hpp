// The bound on one box (docs/proofs/roundoff.md). A forward pass finds for each step its real and its computed range,
// and writes its error as slopes times the errors of its operands, plus an error of its own. A reverse pass multiplies
// the slopes out.
#pragma once

#include <span>

#include "roundoff/digits.hpp"
#include "roundoff/step_forms.hpp"

namespace pincer::detail {

struct BoxBound {
  double error = infinity;
  Interval result = Interval::entire();  ///< Over the reals.
  /// The first exception that could not be excluded. The error is then infinite.
  std::optional<StepFault> fault{};
  /// The bound rests on a jump or an infinite slope, so that the true error may be far less even at a point.
  bool is_rough = false;
};

/// Scratch for one thread.
class ErrorAnalysis {
 public:
  explicit ErrorAnalysis(const FloatCode& code) : code_(code), states_(code.steps.size()), forms_(code) {}

  /// `known`, unless it is empty, holds the real value of each step at the inputs that matter.
  BoxBound bound(std::span<const Interval> box, std::span<const Interval> known = {});
  /// After a finite bound: about what each step adds to it.
  std::vector<double> shares() const;

 private:
  // `real` holds whenever the run over the reals comes to the step, `computed` and `digits` whenever the run in
  // floating point does, and the rest whenever both do.
  struct State {
    Interval real, computed;
    Interval error;  // computed - real, which is slopes[0]·(error of a) + slopes[1]·(error of b) + own.
    std::array<Interval, 2> slopes;
    Interval own;
    Interval weight;  // The slope of the result by this step.
    Digits digits;
  };
  // Which runs may come to some steps.
  struct Reach {
    bool real = true, computed = true;
    bool is_together = true;     // Either both do or neither.
    bool is_for_ranges = false;  // Nothing is wanted but ranges.

    bool has_errors() const { return real && computed && !is_for_ranges; }
  };
  struct Side {
    Interval real = Interval::empty(), computed = Interval::empty(), error = Interval::empty();
    Digits digits = Digits::of(0.0);
  };
  struct Narrowed {
    Interval* range;
    Interval before;
  };

  // These three are false at an exception.
  bool forward(StepId begin, StepId end, Reach reach);
  bool operate(StepId id, Reach reach);
  bool round(StepId id, Reach reach);
  void refine(StepId id, Reach reach);
  void set_slopes(const FloatStep& step, State& state);
  void set_slopes_of_function(const FloatStep& step, State& state);
  double rounding_error(const FloatStep& step) const;
  Interval reverse();
  bool raise(StepId id, Exception exception);

  // In branches.cpp.
  bool branch(StepId fork, Reach reach);
  std::optional<Side> side(StepId fork, bool is_first, Reach reach, Interval real_test, Interval computed_test);
  Interval gap(StepId fork, bool is_first_in_reals, Interval real_test, Interval computed_test);
  bool narrow(StepId id, Interval State::*range, Interval to, int depth);

  const FloatCode& code_;
  std::vector<State> states_;
  StepForms forms_;
  std::vector<Narrowed> trail_;
  std::span<const Interval> box_, known_;
  BoxBound bound_;
};

/// A bound on the box in another measure.
double bound_in(ErrorMeasure measure, const BoxBound& bound, const FloatFormat& format);

}  // namespace pincer::detail
