#pragma once

#include <memory>
#include <optional>
#include <span>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"

namespace pincer {

namespace detail {
struct Program;
}

/// What one pass proves about the range of a function over a box. If the function is proved to have no value there,
/// the three intervals are empty. With parameters, `min` and `max` hold for each of their values.
struct Estimate {
  Interval outer = Interval::entire();  ///< Holds every value: [min.lo, max.hi].
  std::optional<Interval> inner{};      ///< Every value in it is reached: [min.hi, max.lo].
  Interval min = Interval::entire();    ///< Encloses the infimum.
  Interval max = Interval::entire();    ///< Encloses the supremum.
  bool continuous = false;              ///< Proved defined and continuous on the whole box.
};

/// A function analysed once for affine arithmetic on many boxes, one box per SIMD lane. It is immutable, cheap to
/// copy, and may be used from several threads.
class Plan {
 public:
  explicit Plan(const Function& function);

  std::size_t arity() const noexcept;

  /// Estimates on the calling thread. `boxes` holds arity() intervals for each result, box after box.
  void estimate(std::span<const Interval> boxes, std::span<Estimate> results) const;

 private:
  std::shared_ptr<const detail::Program> program_;
};

}  // namespace pincer
