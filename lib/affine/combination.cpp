#include "affine/combination.hpp"

namespace pincer::detail {

void refuse_mixed_contexts() { throw Error("affine forms of different contexts cannot be combined"); }

void reset_to_interval(SparseForm& z, Interval range) noexcept {
  const Ball ball(range);
  z.release_terms();
  z.centre = ball.centre;
  z.radius = 0;
  z.signature = 0;
  z.error = ball.radius;
}

void make_ready_slowly(SparseForm& x) {
  Affine owner = adopt(&x);
  prepare(x);
  SparseForm& z = x.arena->provide_spare();
  z.range_terms.reserve(x.range_terms.size());
  z.error_terms.reserve(x.error_terms.size());
  take_form(owner);
}

void make_ready_slowly(SparseForm& x, SparseForm& y, bool in_place) {
  Affine first = adopt(&x), second = adopt(&y);
  prepare(x, y);
  SparseForm& z = in_place ? x : x.arena->provide_spare();
  reserve_for_merge(z.range_terms, x.range_terms, y.range_terms);
  reserve_for_merge(z.error_terms, x.error_terms, y.error_terms);
  take_form(first);
  take_form(second);
}

EndPair finish_slowly(Handle* result, SparseForm& z, EndPair ends, bool resets, bool cuts) noexcept {
  Affine owner = adopt(&z);
  Interval range = as_interval(ends);
  if (resets && is_wider_than(z, range)) reset_to_interval(z, range);
  if (!fits(z)) return hand_over(result, interval_only(range, result->regularity));
  if (cuts) range = cut_to(PortablePath{}, z, range);
  if (range.is_empty()) return hand_over(result, Interval::empty());
  result->form = &take_form(owner);
  return IntervalAccess::ends(range);
}

}  // namespace pincer::detail
