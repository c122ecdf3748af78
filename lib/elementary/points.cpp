#include "elementary/points.hpp"

#include "elementary/tightest.hpp"

namespace pincer::detail {

void enclose_points(Op op, std::size_t count, const double* x, double* lo, double* hi) {
  enclose_points(op, count, x, x, lo, hi);
}

void enclose_points(Op op, std::size_t count, const double* x, const double* y, double* lo, double* hi) {
  for (std::size_t i = 0; i < count; ++i) {
    const Interval value = enclose_tightest(op, x[i], y[i]);
    lo[i] = value.lo();
    hi[i] = value.hi();
  }
  for (std::size_t i = count; i % max_lanes != 0; ++i) lo[i] = hi[i] = 0;
}

AtEnds enclose_ends(Op op, Interval x) { return {enclose_tightest(op, x.lo()), enclose_tightest(op, x.hi())}; }

}  // namespace pincer::detail
