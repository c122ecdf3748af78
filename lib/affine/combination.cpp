#include "affine/combination.hpp"

namespace pincer::detail {

void refuse_mixed_contexts() { throw Error("affine forms of different contexts cannot be combined"); }

void reset_to_interval(SparseForm& z, Interval range) noexcept {
  const Ball ball(range);
  z.range_terms.clear();
  z.error_terms.clear();
  z.centre = ball.centre;
  z.radius = 0;
  z.signature = 0;
  z.error = ball.radius;
}

}  // namespace pincer::detail
