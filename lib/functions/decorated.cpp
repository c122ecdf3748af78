#include "functions/decorated.hpp"

#include <algorithm>

#include "interval/access.hpp"

namespace pincer::detail {

Decorated select(const Decorated& condition, const Decorated& then, const Decorated& otherwise) {
  if (condition.regularity == Regularity::nowhere) return {Interval::empty(), Regularity::nowhere};
  if (condition.range.hi() < 0) return {then.range, std::min(condition.regularity, then.regularity)};
  if (condition.range.lo() >= 0) {
    // If the condition touches zero, the other branch may be taken just outside the box.
    const Regularity most = condition.range.lo() > 0 ? Regularity::smooth : Regularity::continuous;
    return {otherwise.range, std::min({most, condition.regularity, otherwise.regularity})};
  }
  const Interval range = join(then.range, otherwise.range);
  if (range.is_empty()) return {Interval::empty(), Regularity::nowhere};
  return {range, std::clamp(std::min({condition.regularity, then.regularity, otherwise.regularity}),
                            Regularity::partial, Regularity::defined)};
}

}  // namespace pincer::detail
