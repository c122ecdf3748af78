#include "elementary/tightest.hpp"

#include <array>
#include <cstddef>

#include "elementary/multiprecision.hpp"

namespace pincer::detail {

namespace {

// In the order of Op.
constexpr std::array functions = {&mpfr_sqrt,  &mpfr_cbrt,  &mpfr_exp,   &mpfr_expm1, &mpfr_exp2, &mpfr_log,
                                  &mpfr_log1p, &mpfr_log2,  &mpfr_log10, &mpfr_sin,   &mpfr_cos,  &mpfr_tan,
                                  &mpfr_asin,  &mpfr_acos,  &mpfr_atan,  &mpfr_sinh,  &mpfr_cosh, &mpfr_tanh,
                                  &mpfr_asinh, &mpfr_acosh, &mpfr_atanh, &mpfr_erf,   &mpfr_erfc};
static_assert(functions.size() == std::size_t(Op::erfc) - std::size_t(Op::sqrt) + 1);

int apply(Op op, mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y) {
  if (op == Op::pow) return mpfr_pow(result, x, y, MPFR_RNDN);
  if (op == Op::atan2) return mpfr_atan2(result, x, y, MPFR_RNDN);
  if (op == Op::hypot) return mpfr_hypot(result, x, y, MPFR_RNDN);
  return functions.at(std::size_t(op) - std::size_t(Op::sqrt))(result, x, MPFR_RNDN);
}

}  // namespace

Interval enclose_tightest(Op op, double x, double y) {
  const MpfrScope scope;
  // Adding zero turns -0 into 0, which MPFR would tell apart.
  MpfrDouble first(x + 0.0), second(y + 0.0), result;
  return result.enclosure(apply(op, result.get(), first.get(), second.get()));
}

}  // namespace pincer::detail
