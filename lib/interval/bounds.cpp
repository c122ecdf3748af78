// Ranges whose ends are known by enclosures.
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

Interval enclose_end(double end) {
  if (end == infinity) return unchecked(largest, infinity);
  return end == -infinity ? unchecked(-infinity, -largest) : unchecked(end, end);
}

}  // namespace

Bounds::Bounds(Interval range) : lower_(enclose_end(range.lo())), upper_(enclose_end(range.hi())) {
  if (range.is_empty()) throw Error("the range of a variable cannot be empty");
}

Bounds Bounds::between(Interval lower, Interval upper) {
  if (lower.is_empty() || upper.is_empty()) throw Error("an end of a range has no value");
  if (guarded([&] { return lower.lo() > upper.hi(); })) {
    throw Error("the lower end " + to_string(lower) + " of a range is above its upper end " + to_string(upper));
  }
  Bounds bounds;
  bounds.lower_ = lower;
  bounds.upper_ = upper;
  return bounds;
}

Interval Bounds::outer() const noexcept { return unchecked(lower_.lo(), upper_.hi()); }

Interval Bounds::inner() const noexcept {
  return guarded([this] {
    const bool is_proper = lower_.hi() <= upper_.lo() && lower_.hi() < infinity && upper_.lo() > -infinity;
    return is_proper ? unchecked(lower_.hi(), upper_.lo()) : Interval::empty();
  });
}

}  // namespace pincer
