// Text to the tightest enclosure. Short decimals take integer arithmetic, and the rest MPFR; neither sees the locale.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string>

#include "interval/access.hpp"
#include "interval/multiprecision.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

__extension__ using Wide = unsigned __int128;

// An unsigned number: the digits, read as one integer, times 10^exponent or, in base 16, 2^exponent.
struct Numeral {
  int base = 10;
  std::string_view whole, fraction;
  std::int64_t exponent = 0;
};

char lower_case(char c) { return c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c; }

bool is_word(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, [](char a, char b) { return lower_case(a) == b; });
}

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

bool take(std::string_view& text, char wanted) {
  if (text.empty() || lower_case(text.front()) != wanted) return false;
  text.remove_prefix(1);
  return true;
}

bool take_minus(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

std::string_view take_digits(std::string_view& text, int base) {
  const auto is_digit = [base](char c) {
    return (c >= '0' && c <= '9') || (base == 16 && lower_case(c) >= 'a' && lower_case(c) <= 'f');
  };
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<Numeral> scan(std::string_view text) {
  Numeral number;
  if (is_word(text.substr(0, 2), "0x")) {
    number.base = 16;
    text.remove_prefix(2);
  }
  number.whole = take_digits(text, number.base);
  if (take(text, '.')) number.fraction = take_digits(text, number.base);
  if (number.whole.empty() && number.fraction.empty()) return std::nullopt;
  if (take(text, number.base == 10 ? 'e' : 'p')) {
    const bool negative = take_minus(text);
    const std::string_view digits = take_digits(text, 10);
    if (digits.empty()) return std::nullopt;
    // No text is long enough to bring a number with a larger exponent back among the doubles.
    constexpr std::int64_t absurd = std::int64_t{1} << 58;
    for (const char digit : digits) number.exponent = std::min(10 * number.exponent + (digit - '0'), absurd);
    if (negative) number.exponent = -number.exponent;
  }
  number.exponent -= std::ssize(number.fraction) * (number.base == 10 ? 1 : 4);
  return text.empty() ? std::optional(number) : std::nullopt;
}

// Encloses (integer + t)·2^exponent, where 0 < t < 1 if `inexact`, and then integer >= 2^53; otherwise t = 0.
Interval enclose_scaled(Wide integer, bool inexact, int exponent) {
  const auto high = std::uint64_t(integer >> 64), low = std::uint64_t(integer);
  const int excess = std::max(int(high != 0 ? 64 + std::bit_width(high) : std::bit_width(low)) - 53, 0);
  const auto kept = std::int64_t(integer >> excess);
  inexact = inexact || Wide(kept) << excess != integer;
  const auto scale = std::bit_cast<double>(std::int64_t{1023 + exponent + excess} << 52);
  return unchecked(double(kept) * scale, double(kept + (inexact ? 1 : 0)) * scale);
}

// For a decimal whose digits and power of five both fit in 64 bits.
std::optional<Interval> enclose_short(const Numeral& number) {
  static constexpr auto powers_of_five = [] {
    std::array<std::uint64_t, 28> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 5 * powers[i - 1];
    return powers;
  }();
  if (number.base != 10 || std::abs(number.exponent) >= std::ssize(powers_of_five)) return std::nullopt;
  std::uint64_t integer = 0;
  for (const std::string_view digits : {number.whole, number.fraction}) {
    for (const char digit : digits) {
      if (integer >= UINT64_MAX / 10) return std::nullopt;
      integer = 10 * integer + (digit - '0');
    }
  }
  const int exponent = int(number.exponent);
  const std::uint64_t power = powers_of_five[std::abs(exponent)];
  if (exponent >= 0 || integer == 0) return enclose_scaled(Wide{integer} * power, false, exponent);
  const int shift = 63 + int(std::bit_width(power)) - int(std::bit_width(integer));  // The quotient has 63 or 64 bits.
  const Wide dividend = Wide{integer} << shift, quotient = dividend / power;
  return enclose_scaled(quotient, quotient * power != dividend, exponent - shift);
}

Interval enclose_long(const Numeral& number) {
  std::string digits = std::string(number.whole).append(number.fraction);
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) return {};
  std::int64_t exponent = number.exponent;
  // No double has 800 significant digits, so of the later ones it matters only whether all are zero.
  constexpr std::int64_t kept = 800;
  if (std::ssize(digits) > kept) {
    if (digits.find_first_not_of('0', kept - 1) != std::string::npos) digits[kept - 1] = '1';
    exponent += (std::ssize(digits) - kept) * (number.base == 10 ? 1 : 4);
    digits.resize(kept);
  }
  // Beyond these exponents, any 800 digits are beyond the doubles.
  digits += (number.base == 10 ? 'e' : 'p') + std::to_string(std::clamp<std::int64_t>(exponent, -5000, 5000));
  const MpfrScope scope;
  MpfrDouble value;
  return value.enclosure(mpfr_strtofr(value.get(), digits.c_str(), nullptr, number.base, MPFR_RNDN));
}

std::string quoted(std::string_view text) {
  constexpr std::size_t shown = 60;
  return '"' + std::string(text.substr(0, shown)) + (text.size() > shown ? "...\"" : "\"");
}

Interval number_in(std::string_view text) {
  std::string_view rest = text;
  const bool negative = take_minus(rest);
  const std::optional<Numeral> number = scan(rest);
  if (!number) throw Error(quoted(text) + " is not a number");
  const std::optional<Interval> quick = enclose_short(*number);
  const Interval size = quick ? *quick : enclose_long(*number);
  return negative ? unchecked(0 - size.hi(), 0 - size.lo()) : size;
}

// The lower end rounded down, or the upper end rounded up.
double end_in(std::string_view text, bool upper) {
  std::string_view rest = text;
  const bool negative = take_minus(rest);
  if (is_word(rest, "inf") || is_word(rest, "infinity")) return negative ? -infinity : infinity;
  return upper ? number_in(text).hi() : number_in(text).lo();
}

Interval interval_in(std::string_view text) {
  if (!text.starts_with('[')) return number_in(text);
  if (!text.ends_with(']')) throw Error(quoted(text) + " is not an interval: it does not end with ]");
  const std::string_view inside = trimmed(text.substr(1, text.size() - 2));
  if (is_word(inside, "empty")) return Interval::empty();
  if (is_word(inside, "entire")) return Interval::entire();
  const std::size_t comma = inside.find(',');
  if (comma == std::string_view::npos) throw Error(quoted(text) + " is not an interval: it needs two ends and a comma");
  const double lo = end_in(trimmed(inside.substr(0, comma)), false);
  const double hi = end_in(trimmed(inside.substr(comma + 1)), true);
  if (lo > hi || lo == infinity || hi == -infinity) {
    throw Error(quoted(text) + " is not an interval: no real number lies between its ends");
  }
  return unchecked(lo, hi);
}

}  // namespace

Interval Interval::parse(std::string_view text) {
  return guarded([text] { return interval_in(trimmed(text)); });
}

}  // namespace pincer
