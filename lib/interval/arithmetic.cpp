// The four operations, sqr and sqrt, all tightest. Each has a quick path for moderate ends, which rounds (-lo, hi)
// upward as a pair, and a general one. Sums and products first try one that is quicker still, for ends that are not
// zero.
#include <algorithm>

#include "interval/outward.hpp"
#include "interval/products.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "rounding/pair.hpp"

namespace pincer {

using namespace detail;

namespace {

Pair ends(Interval x) { return IntervalAccess::ends(x); }
bool are_moderate(Interval x, Interval y) { return detail::are_moderate(ends(x), ends(y)); }

// For y > 0.
PINCER_WITH_FMA Interval quick_quotient(Interval x, Interval y) {
  const Pair a = outward(x);
  return from_outward(div_up(a, a < 0 ? both(y.hi()) : both(y.lo())));
}

Interval general_sum(Interval x, Interval y) { return quick_sum(x, y); }

Interval general_product(Interval x, Interval y) {
  const auto most = [y](double t) { return mul_up(t, t < 0 ? y.lo() : y.hi()); };
  return unchecked(-std::max(most(-x.lo()), most(-x.hi())), std::max(most(x.lo()), most(x.hi())));
}

Interval general_quotient(Interval x, Interval y) {
  if (y.lo() == 0 && y.hi() == 0) return Interval::empty();
  if (x.lo() == 0 && x.hi() == 0) return x;
  if (y.hi() <= 0) {
    x = negative(x);
    y = negative(y);
  }
  if (y.lo() < 0) return Interval::entire();
  // Now y >= 0, and t/y is largest at y.lo if t > 0, and at y.hi otherwise.
  const auto most = [y](double t) { return t <= 0 ? div_up(t, y.hi()) : y.lo() == 0 ? infinity : div_up(t, y.lo()); };
  return unchecked(-most(-x.lo()), most(x.hi()));
}

Interval general_square(Interval x, Interval /*same*/) {
  const Interval size = absolute_value(x);
  return unchecked(mul_down(size.lo(), size.lo()), mul_up(size.hi(), size.hi()));
}

template <Interval (*operation)(Interval, Interval)>
[[gnu::noinline]] Interval general(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  return guarded([](Interval a, Interval b) { return operation(a, b); }, x, y);
}

[[gnu::noinline]] Interval any_sum(Interval x, Interval y) noexcept {
  return are_moderate(x, y) ? quick_sum(x, y) : general<general_sum>(x, y);
}

// Checks that the double is finite.
[[gnu::noinline]] Interval any_sum(Interval x, double y) {
  return are_moderate(x, unchecked(y, y)) ? quick_sum(x, unchecked(y, y)) : general<general_sum>(x, Interval(y));
}

/// ±x ± y.
template <class SignX, class SignY, class Operand>
PINCER_WITH_FMA Interval plain_sum(Interval x, Operand y) noexcept(std::is_same_v<Operand, Interval>) {
  const Pair a = outward(SignX{}, x), b = outward(SignY{}, y);
  const Pair s = a + b, near_b = s - a, near_a = s - b;
  if (!are_nonzero(near_a * near_b)) [[unlikely]] {  // Lemma Plain.
    return any_sum(SignX{} * x, SignY{} * y);
  }
  const Pair is_short = Pair(PairBits(less(near_b, b)) | PairBits(less(near_a, a)));  // Lemma Sum.
  return IntervalAccess::make(step_outward_where(is_short, negate_first(s)));
}

template <class SignX, class SignY, class Operand>
[[gnu::always_inline]] inline Interval sum(SignX a, Interval x, SignY b, Operand y) {
  return has_fma() ? plain_sum<SignX, SignY>(x, y) : any_sum(a * x, b * y);
}

}  // namespace

Interval operator-(Interval x) noexcept { return negative(x); }
Interval operator+(Interval x, Interval y) noexcept { return sum(Plus{}, x, Plus{}, y); }
Interval operator-(Interval x, Interval y) noexcept { return sum(Plus{}, x, Minus{}, y); }
Interval operator+(Interval x, double y) { return sum(Plus{}, x, Plus{}, y); }
Interval operator-(Interval x, double y) { return sum(Plus{}, x, Minus{}, y); }
Interval operator-(double x, Interval y) { return sum(Minus{}, y, Plus{}, x); }

Interval detail::any_product(Interval x, Interval y) noexcept { return general<general_product>(x, y); }
Interval detail::any_product(Interval x, double y) { return any_product(x, Interval(y)); }
Interval detail::any_square(Interval x) noexcept { return general<general_square>(x, x); }

Interval operator*(Interval x, Interval y) noexcept { return times(x, y); }
Interval operator*(Interval x, double y) { return times(x, y); }

Interval operator/(Interval x, Interval y) noexcept {
  if (are_moderate(x, y) && has_fma()) {
    if (y.lo() > 0) return quick_quotient(x, y);
    if (y.hi() < 0) return quick_quotient(negative(x), negative(y));
  }
  return general<general_quotient>(x, y);
}

Interval sqr(Interval x) noexcept { return squared(x); }

Interval sqrt(Interval x) noexcept {
  return guarded(
      [](Interval a) {
        return a.hi() < 0 ? Interval::empty() : unchecked(sqrt_down(std::max(a.lo(), 0.0)), sqrt_up(a.hi()));
      },
      x);
}

Interval abs(Interval x) noexcept {
  return x.is_empty() ? x : guarded([](Interval a) { return absolute_value(a); }, x);
}

}  // namespace pincer
