#include "special/values.hpp"

#include <bit>
#include <cstdint>
#include <tuple>
#include <vector>

#include "interval/access.hpp"
#include "interval/multiprecision.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

#if __has_include(<flint/arb_hypgeom.h>)
#include <flint/acb.h>
#include <flint/arb_hypgeom.h>
#else
#include <acb.h>
#include <arb_hypgeom.h>
#endif

namespace pincer::detail {
namespace {

constexpr slong first_ball_precision = 80, last_ball_precision = 2560;
constexpr int remembered_bits = 11;
// Arb reaches a polygamma function left of zero by one step of a recurrence for each pole.
constexpr double least_polygamma_argument = -1000;

class Ball {
 public:
  explicit Ball(double x = 0) {
    acb_init(value_);
    acb_set_d(value_, x);
  }
  Ball(const Ball&) = delete;
  Ball& operator=(const Ball&) = delete;
  ~Ball() { acb_clear(value_); }

  acb_ptr complex() { return value_; }
  arb_ptr real() { return acb_realref(value_); }

  Interval rounded() {
    if (arb_is_finite(real()) == 0) return Interval::entire();
    Ball end;
    arb_get_lbound_arf(arb_midref(end.real()), real(), 64);
    const double lo = arf_get_d(arb_midref(end.real()), ARF_RND_FLOOR);
    arb_get_ubound_arf(arb_midref(end.real()), real(), 64);
    const double hi = arf_get_d(arb_midref(end.real()), ARF_RND_CEIL);
    return unchecked(std::min(lo, largest) + 0.0, std::max(hi, -largest) + 0.0);
  }

 private:
  acb_t value_;
};

// j_n(x) = sqrt(pi/2x)·J_(n + 1/2)(x), for x > 0.
void spherical_bessel(Ball& y, int order, Ball& x, slong precision) {
  Ball index(order + 0.5), factor;
  arb_hypgeom_bessel_j(y.real(), index.real(), x.real(), precision);
  arb_const_pi(factor.real(), precision);
  arb_div(factor.real(), factor.real(), x.real(), precision);
  arb_mul_2exp_si(factor.real(), factor.real(), -1);
  arb_sqrt(factor.real(), factor.real(), precision);
  arb_mul(y.real(), y.real(), factor.real(), precision);
}

void compute_ball(Op op, int order, double argument, Ball& y, slong precision) {
  Ball x(argument), n(order);
  switch (op) {
    case Op::gamma: return arb_gamma(y.real(), x.real(), precision);
    case Op::lgamma:
      if (argument > 0) return arb_lgamma(y.real(), x.real(), precision);
      arb_gamma(y.real(), x.real(), precision);
      arb_abs(y.real(), y.real());
      return arb_log(y.real(), y.real(), precision);
    case Op::lambertw: return arb_lambertw(y.real(), x.real(), 0, precision);
    case Op::besselj: return arb_hypgeom_bessel_j(y.real(), n.real(), x.real(), precision);
    case Op::bessely: return arb_hypgeom_bessel_y(y.real(), n.real(), x.real(), precision);
    case Op::besseli: return arb_hypgeom_bessel_i(y.real(), n.real(), x.real(), precision);
    case Op::besselk: return arb_hypgeom_bessel_k(y.real(), n.real(), x.real(), precision);
    case Op::sph_bessel:
      return order == 0 ? arb_sinc(y.real(), x.real(), precision) : spherical_bessel(y, order, x, precision);
    default:
      if (order == 0) return arb_digamma(y.real(), x.real(), precision);
      return acb_polygamma(y.complex(), n.complex(), x.complex(), precision);
  }
}

// Arb keeps constants for each thread.
struct ArbCaches {
  ~ArbCaches() { flint_cleanup(); }
};

Interval compute_value(Op op, int order, double x) {
  thread_local const ArbCaches caches;
  const MpfrScope scope;
  Interval value = Interval::entire();
  for (slong precision = first_ball_precision; precision <= last_ball_precision; precision *= 2) {
    spend(4 * precision);
    Ball y;
    compute_ball(op, order, x, y, precision);
    value = meet(value, y.rounded());
    if (value.hi() <= next_up(next_up(value.lo()))) break;
  }
  return value;
}

}  // namespace

Interval special_value(Op op, int order, double x) {
  if (op == Op::polygamma && order > 0 && x < least_polygamma_argument) return Interval::entire();
  const bool has_parity = op == Op::besselj || op == Op::besseli || op == Op::sph_bessel;
  if (has_parity && x == 0) return order == 0 ? 1 : 0;
  if (has_parity && x < 0) return special_value(op, order, -x) * (order % 2 == 0 ? 1.0 : -1.0);

  // A Taylor expansion or a bisection asks for the same few values many times.
  struct Remembered {
    std::tuple<Op, int, double> key{Op::constant, 0, 0};
    Interval value;
  };
  thread_local std::vector<Remembered> recent(std::size_t{1} << remembered_bits);
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(x),
                      kind = 64 * static_cast<std::uint64_t>(order) + static_cast<std::uint64_t>(op);
  Remembered& slot = recent[((bits ^ (bits >> 32)) + kind) * 0x9e3779b97f4a7c15 >> (64 - remembered_bits)];
  if (slot.key != std::tuple(op, order, x)) slot = {{op, order, x}, compute_value(op, order, x)};
  return slot.value;
}

}  // namespace pincer::detail
