#include "elementary/tightest.hpp"

#include "interval/multiprecision.hpp"

namespace pincer::detail {

namespace {

int apply(Op op, mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y) {
  if (op == Op::pow) return mpfr_pow(result, x, y, MPFR_RNDN);
  if (op == Op::atan2) return mpfr_atan2(result, x, y, MPFR_RNDN);
  if (op == Op::hypot) return mpfr_hypot(result, x, y, MPFR_RNDN);
  return mpfr_function(op)(result, x, MPFR_RNDN);
}

}  // namespace

MpfrFunction mpfr_function(Op op) {
#define PINCER_TEST(name, ...) \
  if (op == Op::name) return &mpfr_##name;
  PINCER_ELEMENTARY_FUNCTIONS(PINCER_TEST)
#undef PINCER_TEST
  return op == Op::sqrt ? &mpfr_sqrt : nullptr;
}

Interval enclose_tightest(Op op, double x, double y) {
  const MpfrScope scope;
  // Adding zero turns -0 into 0, which MPFR would tell apart.
  MpfrDouble first(x + 0.0), second(y + 0.0), result;
  return result.enclosure(apply(op, result.get(), first.get(), second.get()));
}

}  // namespace pincer::detail
