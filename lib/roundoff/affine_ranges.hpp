// The real ranges of steps from affine forms. Unlike intervals they see cancellation, and what the constraints imply.
#pragma once

#include <span>

#include "roundoff/code.hpp"

namespace pincer::detail {

/// Sets FloatCode::plan, unless the program is too large to gain by it.
void plan_ranges(FloatCode& code);

/// Scratch for one thread.
class AffineRanges {
 public:
  explicit AffineRanges(const FloatCode& code) : code_(code) {}

  /// For each step, an interval that holds its real value at each input in the box at which it has one. There are none
  /// without a plan.
  std::span<const Interval> on(std::span<const Interval> box);

 private:
  Interval under(const Form& value, const Form& constraint, Interval allowed);

  const FloatCode& code_;
  Forms forms_;
  std::vector<Interval> ranges_, sum_;
};

}  // namespace pincer::detail
