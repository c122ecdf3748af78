// Intervals to decimal text, each end rounded in a chosen direction.
#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>
#include <string>
#include <tuple>

#include "interval/multiprecision.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

// Every double is a decimal of at most this many significant digits.
constexpr int exact_digits = 767;

// The size of a finite number other than zero: 0.digits × 10^point, with no zero at either end of the digits.
struct Decimal {
  mpfr_exp_t point = 0;
  std::string digits;
};

Decimal decimal_size(double x, int digits, mpfr_rnd_t direction) {
  const MpfrScope scope;
  MpfrDouble value(x);
  std::array<char, exact_digits + 2> buffer{};
  Decimal size;
  mpfr_get_str(buffer.data(), &size.point, 10, digits, value.get(), direction);
  size.digits = buffer.data() + (x < 0 ? 1 : 0);
  size.digits.erase(size.digits.find_last_not_of('0') + 1);
  return size;
}

// As printf's %g lays it out.
std::string laid_out(const Decimal& size, int precision) {
  auto [point, digits] = size;
  if (point < -3 || point > precision) {
    if (digits.size() > 1) digits.insert(1, 1, '.');
    const mpfr_exp_t power = std::abs(point - 1);
    return digits + (point < 1 ? "e-" : "e+") + (power < 10 ? "0" : "") + std::to_string(power);
  }
  if (point <= 0) return "0." + std::string(-point, '0') + digits;
  if (point >= std::ssize(digits)) return digits.append(point - digits.size(), '0');
  return digits.insert(point, 1, '.');
}

std::string end_text(double x, int digits, mpfr_rnd_t direction) {
  if (x == 0) return "0";
  return (x < 0 ? "-" : "") + (std::isinf(x) ? "inf" : laid_out(decimal_size(x, digits, direction), digits));
}

// Whether rounding inward to this many digits would put the ends in the wrong order.
bool ends_cross(Interval x, int digits) {
  if (x.contains(0.0) || !x.is_bounded()) return false;
  const Decimal least = decimal_size(x.mignitude(), digits, MPFR_RNDU);
  const Decimal most = decimal_size(x.magnitude(), digits, MPFR_RNDD);
  return std::tie(least.point, least.digits) > std::tie(most.point, most.digits);
}

std::string text_of(Interval x, int digits, Rounding rounding) {
  if (x.is_empty()) return "[empty]";
  const bool inward = rounding == Rounding::inward;
  // Two doubles that differ have a decimal of 18 digits between them, so only a point needs more: all of its own.
  while (inward && ends_cross(x, digits)) {
    digits = digits < 18 ? digits + 1 : int(decimal_size(x.lo(), exact_digits, MPFR_RNDN).digits.size());
  }
  return '[' + end_text(x.lo(), digits, inward ? MPFR_RNDU : MPFR_RNDD) + ", " +
         end_text(x.hi(), digits, inward ? MPFR_RNDD : MPFR_RNDU) + ']';
}

}  // namespace

std::string to_string(Interval x, int digits, Rounding rounding) {
  if (digits < 1) throw Error("an interval cannot be written with " + std::to_string(digits) + " significant digits");
  return guarded([=] { return text_of(x, std::min(digits, exact_digits), rounding); });
}

std::ostream& operator<<(std::ostream& stream, Interval x) {
  return stream << to_string(x, int(std::clamp<std::streamsize>(stream.precision(), 1, exact_digits)));
}

}  // namespace pincer
