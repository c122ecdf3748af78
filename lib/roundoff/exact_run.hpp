// One run in floating point and one over the reals, both in MPFR. Library functions are correctly rounded in it.
#pragma once

#include <array>
#include <span>

#include "roundoff/code.hpp"

namespace pincer::detail {

/// The inputs of a run. The bits beyond those of a double are for real inputs.
using RunPoint = std::vector<long double>;

struct ExactRun {
  /// Encloses the error in each ErrorMeasure. They say nothing if the precision did not suffice, or at a fault.
  std::array<Interval, 3> errors;
  /// An exception that is proved to happen, and on which the result depends.
  std::optional<StepFault> fault{};
};

ExactRun run_exactly(const FloatCode& code, const RunPoint& point);

/// Whether the point is proved to be an input: in the ranges, and meeting the constraints.
bool is_proved_input(const FloatCode& code, const RunPoint& point);

/// The doubles around each coordinate.
Box box_around(const RunPoint& point);
std::string hexadecimal(long double x);

/// Sets FloatStep::is_fixed, with the result and the error of those roundings.
void fix_constant_steps(FloatCode& code);

}  // namespace pincer::detail
