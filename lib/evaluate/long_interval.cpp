// MPFI answers NaN outside a domain and lacks some functions, so it gets bounded operands inside the domain only, and
// monotone functions go to MPFR end by end.
#include "evaluate/long_interval.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "elementary/tightest.hpp"
#include "functions/shape.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

using Result = std::optional<LongDecorated>;

// Reducing an angle above 2^this would take more bits of pi than any precision in use.
constexpr mpfr_exp_t max_angle_exponent = 1 << 15;
constexpr mpfr_prec_t max_tail_precision = 400;

bool is_bounded(const LongInterval& x) { return mpfr_number_p(x.lo()) != 0 && mpfr_number_p(x.hi()) != 0; }
bool is_positive(const LongInterval& x) { return mpfr_sgn(x.lo()) > 0; }
bool is_negative(const LongInterval& x) { return mpfr_sgn(x.hi()) < 0; }
bool avoids_zero(const LongInterval& x) { return is_positive(x) || is_negative(x); }

// MPFI wants a zero to be +0 at the lower end and -0 at the upper.
template <class Function>
LongInterval at_ends(Function function, const LongInterval& x, bool decreases = false) {
  LongInterval y({}, x.precision());
  function(y.lo(), decreases ? x.hi() : x.lo(), MPFR_RNDD);
  function(y.hi(), decreases ? x.lo() : x.hi(), MPFR_RNDU);
  if (mpfr_zero_p(y.lo()) != 0) mpfr_set_zero(y.lo(), 1);
  if (mpfr_zero_p(y.hi()) != 0) mpfr_set_zero(y.hi(), -1);
  return y;
}

template <class Function, class... Others>
LongInterval call(Function function, const LongInterval& x, const Others&... others) {
  LongInterval y({}, x.precision());
  function(y.get(), x.get(), others.get()...);
  return y;
}

Result monotone(Op op, const LongInterval& x) {
  if (!has_range_at_ends(op)) return {};
  const Shape shape = shape_of(op);
  const auto image = [&](const LongInterval& part) {
    return at_ends(mpfr_function(op), shape.curvature == Curvature::valley ? call(mpfi_abs, part) : part,
                   shape.decreases);
  };
  if (mpfr_cmp_d(x.hi(), shape.lo) < 0 || mpfr_cmp_d(x.lo(), shape.hi) > 0)
    return LongDecorated{x, Regularity::nowhere};
  if (mpfr_cmp_d(x.lo(), shape.lo) > 0 && mpfr_cmp_d(x.hi(), shape.hi) < 0) {
    const bool is_steep = op == Op::cbrt && !avoids_zero(x);
    return LongDecorated{image(x), is_steep ? Regularity::continuous : Regularity::smooth};
  }
  // At an edge of the domain the function has a value or an infinite limit, which MPFR gives.
  const Regularity level = regularity({op}, x.rounded());
  if (level == Regularity::nowhere) return {};
  LongInterval clipped = x;
  if (mpfr_cmp_d(x.lo(), shape.lo) < 0) mpfr_set_d(clipped.lo(), shape.lo, MPFR_RNDD);
  if (mpfr_cmp_d(x.hi(), shape.hi) > 0) mpfr_set_d(clipped.hi(), shape.hi, MPFR_RNDU);
  return LongDecorated{image(clipped), level};
}

// In the tails MPFR sums a series with x² further bits, unless few enough are asked for an asymptotic one to serve.
Result error_function(Op op, const LongInterval& x) {
  if (x.precision() <= max_tail_precision || x.rounded().magnitude() <= 8) return monotone(op, x);
  LongInterval shorter = x;
  mpfi_round_prec(shorter.get(), max_tail_precision);
  Result result = monotone(op, shorter);
  if (result) mpfi_round_prec(result->range.get(), x.precision());
  return result;
}

Result integer_power(const LongInterval& x, long n) {
  if (n == 0 || (n < 0 && !avoids_zero(x))) return {};
  const auto power = [n](mpfr_ptr y, mpfr_srcptr t, mpfr_rnd_t rounding) { mpfr_pow_si(y, t, n, rounding); };
  return LongDecorated{at_ends(power, n % 2 == 0 ? call(mpfi_abs, x) : x, n < 0)};
}

Result trigonometric(Op op, const LongInterval& x) {
  const auto is_huge = [](mpfr_srcptr t) { return mpfr_zero_p(t) == 0 && mpfr_get_exp(t) > max_angle_exponent; };
  if (is_huge(x.lo()) || is_huge(x.hi()) || x.log_width() > 3) return {};  // 2³ is more than a turn.
  if (op != Op::tan) return LongDecorated{call(op == Op::sin ? mpfi_sin : mpfi_cos, x)};
  if (!avoids_zero(call(mpfi_cos, x))) return {};
  return LongDecorated{at_ends(mpfr_tan, x)};
}

Result angle(const LongInterval& y, const LongInterval& x) {
  if (is_positive(x)) return LongDecorated{at_ends(mpfr_atan, call(mpfi_div, y, x))};
  LongInterval turn({}, x.precision());
  mpfi_const_pi(turn.get());
  if (avoids_zero(y)) {  // ±pi/2 - atan(x/y)
    mpfi_div_si(turn.get(), turn.get(), is_positive(y) ? 2 : -2);
    return LongDecorated{call(mpfi_sub, turn, at_ends(mpfr_atan, call(mpfi_div, x, y)))};
  }
  if (!is_negative(x) || mpfr_sgn(y.lo()) < 0) return {};
  return LongDecorated{call(mpfi_add, turn, at_ends(mpfr_atan, call(mpfi_div, y, x))), Regularity::continuous};
}

Result step(Op op, const LongInterval& x) {
  const auto value = [op](mpfr_ptr y, mpfr_srcptr t, mpfr_rnd_t rounding) {
    if (op == Op::sign) return mpfr_set_si(y, (mpfr_sgn(t) > 0) - (mpfr_sgn(t) < 0), rounding);
    return op == Op::floor ? mpfr_rint_floor(y, t, rounding) : mpfr_rint_ceil(y, t, rounding);
  };
  const LongInterval y = at_ends(value, x);
  return LongDecorated{y, mpfr_equal_p(y.lo(), y.hi()) != 0 ? Regularity::continuous : Regularity::defined};
}

Result extremum(Op op, const LongInterval& x, const LongInterval& y) {
  const auto choose = op == Op::min ? mpfr_min : mpfr_max;
  LongInterval z = x;
  choose(z.lo(), x.lo(), y.lo(), MPFR_RNDD);
  choose(z.hi(), x.hi(), y.hi(), MPFR_RNDU);
  return LongDecorated{z, Regularity::lipschitz};
}

Result enclose_bounded(Operation f, const LongInterval& a, const LongInterval& b) {
  switch (f.op) {
    case Op::neg: return LongDecorated{call(mpfi_neg, a)};
    case Op::add: return LongDecorated{call(mpfi_add, a, b)};
    case Op::sub: return LongDecorated{call(mpfi_sub, a, b)};
    case Op::mul: return LongDecorated{call(mpfi_mul, a, b)};
    case Op::div: return avoids_zero(b) ? Result(LongDecorated{call(mpfi_div, a, b)}) : std::nullopt;
    case Op::sqr: return integer_power(a, 2);
    case Op::recip: return integer_power(a, -1);
    case Op::pown: return integer_power(a, f.exponent);
    case Op::pow:
      if (!is_positive(a)) return {};
      return LongDecorated{at_ends(mpfr_exp, call(mpfi_mul, b, at_ends(mpfr_log, a)))};
    case Op::abs: return LongDecorated{call(mpfi_abs, a), Regularity::lipschitz};
    case Op::hypot:
      return LongDecorated{at_ends(mpfr_sqrt, call(mpfi_add, call(mpfi_sqr, a), call(mpfi_sqr, b))),
                           Regularity::lipschitz};
    case Op::atan2: return angle(a, b);
    case Op::sin:
    case Op::cos:
    case Op::tan: return trigonometric(f.op, a);
    case Op::erf:
    case Op::erfc: return error_function(f.op, a);
    case Op::sign:
    case Op::floor:
    case Op::ceil: return step(f.op, a);
    case Op::min:
    case Op::max: return extremum(f.op, a, b);
    default: return monotone(f.op, a);
  }
}

}  // namespace

LongInterval::LongInterval(Interval value, mpfr_prec_t precision) {
  mpfi_init2(value_, precision);
  mpfi_interv_d(value_, value.lo(), value.hi());
}

LongInterval::LongInterval(const LongInterval& other) {
  mpfi_init2(value_, other.precision());
  mpfi_set(value_, other.value_);
}

LongInterval::LongInterval(LongInterval&& other) noexcept {
  mpfi_init2(value_, MPFR_PREC_MIN);
  mpfi_swap(value_, other.value_);
}

LongInterval& LongInterval::operator=(LongInterval other) noexcept {
  mpfi_swap(value_, other.value_);
  return *this;
}

LongInterval::~LongInterval() { mpfi_clear(value_); }

LongInterval LongInterval::of(const Constant& constant, mpfr_prec_t precision) {
  LongInterval x(constant.value, precision);
  if (constant.literal == "pi") {
    mpfi_const_pi(x.get());
  } else if (!constant.literal.empty()) {
    const char* text = constant.literal.c_str();
    if (mpfr_set_str(x.lo(), text, 0, MPFR_RNDD) != 0) return {constant.value, precision};
    mpfr_set_str(x.hi(), text, 0, MPFR_RNDU);
  }
  return x;
}

Interval LongInterval::rounded() const {
  return unchecked(mpfr_get_d(lo(), MPFR_RNDD) + 0.0, mpfr_get_d(hi(), MPFR_RNDU) + 0.0);
}

double LongInterval::log_width() const {
  MPFR_DECL_INIT(width, 53);
  mpfr_sub(width, hi(), lo(), MPFR_RNDU);
  long exponent = 0;
  const double fraction = mpfr_get_d_2exp(&exponent, width, MPFR_RNDN);
  return std::log2(fraction) + static_cast<double>(exponent);
}

LongDecorated enclose(Operation f, const LongInterval& a, const LongInterval& b) {
  const Regularity level = regularity(f, a.rounded(), b.rounded());
  if (level == Regularity::nowhere) return {a, level};
  if (Result result = is_bounded(a) && is_bounded(b) ? enclose_bounded(f, a, b) : std::nullopt) {
    if (result->regularity == Regularity::nowhere) return std::move(*result);
    // An end is infinite on the wrong side only at a pole, where there is no value; the doubles then serve.
    const LongInterval& range = result->range;
    if (mpfi_nan_p(range.get()) == 0 && mpfr_cmp_d(range.lo(), infinity) < 0 && mpfr_cmp_d(range.hi(), -infinity) > 0) {
      return {std::move(result->range), std::max(level, result->regularity)};
    }
  }
  return {{enclose(f, a.rounded(), b.rounded()), a.precision()}, level};
}

}  // namespace pincer::detail
