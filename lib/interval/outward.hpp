// An interval as the pair (-lo, hi), in which both ends are rounded the same way: up.
#pragma once

#include "interval/access.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {

inline Pair outward(Interval x) noexcept { return negate_first(IntervalAccess::ends(x)); }
inline Interval from_outward(Pair x) noexcept { return IntervalAccess::make(negate_first(x)); }

/// -x, inline.
inline Interval negative(Interval x) noexcept { return IntervalAccess::make(-Pair{x.hi(), x.lo()}); }
/// x + y, inline, for operands that are not empty and on which add_up() holds.
inline Interval quick_sum(Interval x, Interval y) noexcept { return from_outward(add_up(outward(x), outward(y))); }

}  // namespace pincer::detail
