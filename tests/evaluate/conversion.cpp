// Integers and long doubles that no double holds, and std::numeric_limits, for every number type.
#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <type_traits>

#include "pincer/affine.hpp"
#include "pincer/function.hpp"
#include "pincer/mean_value.hpp"

namespace pincer {
namespace {

constexpr std::int64_t odd = 9007199254740993;  // 2^53 + 1.
using DoubleLimits = std::numeric_limits<double>;

Interval enclosure_of(Interval x) { return x; }
Interval enclosure_of(const Affine& x) { return x.outer(); }
Interval enclosure_of(const MeanValue& x) { return x.outer(); }
Interval enclosure_of(const Expression& x) {
  return Function::trace(0, [&](const auto&) { return x; })(Box{});
}

// A long double holds both ends and every 64-bit integer, so these comparisons are exact.
void check_tightest(Interval x, long double value) {
  CHECK(x.lo() <= value);
  CHECK(value <= x.hi());
  CHECK(x.hi() == (static_cast<double>(value) == value ? x.lo() : std::nextafter(x.lo(), DoubleLimits::infinity())));
}

TEST_CASE("wide numbers get their tightest enclosure") {
  std::mt19937_64 bits(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::uint64_t whole = bits() >> (trial % 16);
    const auto with_sign = static_cast<std::int64_t>(bits()) >> (trial % 16);
    const long double real = std::ldexp(static_cast<long double>(with_sign), static_cast<int>(bits() % 2400) - 1250);
    check_tightest(whole, whole);
    check_tightest(with_sign, with_sign);
    check_tightest(real, real);
    check_tightest(static_cast<__int128_t>(with_sign) * 1024, with_sign * 1024.0L);
  }
  CHECK(Interval(UINT64_MAX) == Interval(0x1p64 - 2048, 0x1p64));
  CHECK(Interval(~__uint128_t{0}) == Interval(0x1p128 - 0x1p75, 0x1p128));
  CHECK(Interval(static_cast<__int128_t>(~__uint128_t{0} >> 1)) == Interval(0x1p127 - 0x1p74, 0x1p127));
  enum Named : std::int64_t { named = odd };
  CHECK(Interval(named) == Interval(0x1p53, 0x1p53 + 2));
  CHECK_THROWS_AS(Interval(std::numeric_limits<long double>::infinity()).lo(), Error);
  CHECK_THROWS_AS(Interval(std::numeric_limits<long double>::quiet_NaN()).lo(), Error);
}

TEST_CASE("wide ends are rounded outward, and wide members are compared exactly") {
  CHECK(Interval(-odd, odd) == Interval(-0x1p53 - 2, 0x1p53 + 2));
  CHECK(Interval(0, odd) == Interval(0, 0x1p53 + 2));
  CHECK(Interval(0.1L, DoubleLimits::infinity()).lo() == Interval::parse("0.1").lo());
  CHECK_THROWS_AS(Interval(odd, 0).lo(), Error);
  CHECK(Bounds::between(-odd, odd).inner() == Interval(-0x1p53, 0x1p53));
  CHECK_FALSE(Interval(0, 0x1p53).contains(odd));
  CHECK(Interval(0, 0x1p53 + 2).contains(odd));
  CHECK_FALSE(Interval(0.1).contains(0.1L));
  CHECK(Interval::entire().contains(1e400L));
  CHECK_FALSE(Interval::entire().contains(std::numeric_limits<long double>::infinity()));
}

TEST_CASE_TEMPLATE("wide operands are enclosed", Number, Interval, Affine, MeanValue, Expression) {
  const Number power = 0x1p53;
  const Number one = 1;
  CHECK(enclosure_of(Number(odd)).contains(odd));
  CHECK(enclosure_of(Number(0.1L)).contains(0.1L));
  CHECK(enclosure_of(-power + odd).contains(1));
  CHECK(enclosure_of(odd + -power).contains(1));
  CHECK(enclosure_of(power - odd).contains(-1));
  CHECK(enclosure_of(odd - power).contains(1));
  CHECK(enclosure_of(one * odd).contains(odd));
  CHECK(enclosure_of(0.1L * one).contains(0.1L));
  CHECK(enclosure_of(odd / one).contains(odd));
  CHECK(enclosure_of(max(one, odd)).contains(odd));
  Number sum = power;
  CHECK(enclosure_of(sum -= odd).contains(-1));
  // Two numbers with one enclosure are not the same number.
  CHECK(enclosure_of(Number(4 * odd - 1) - Number(4 * odd)).contains(-1));

  if constexpr (std::is_same_v<Number, Expression>) {
    CHECK_THROWS_AS(pow(-one, odd), Error);
    CHECK_THROWS_AS(pow(-one, 2 + 0x1p-60L), Error);
  } else {
    CHECK(enclosure_of(pow(-one, odd)).contains(-1));
    CHECK(enclosure_of(pow(-one, 2 * odd)).contains(1));
    CHECK(enclosure_of(pow(-one, 2 + 0x1p-60L)).is_empty());
  }
  CHECK(enclosure_of(pow(Number(-2), std::size_t{3})) == Interval(-8));
  CHECK(enclosure_of(one * 3L + 2UL - 0.5L) == Interval(4.5));
}

TEST_CASE("built-in arithmetic does not see the overloads for wide numbers") {
  using std::pow;
  enum Count : std::int64_t { three = 3 };
  CHECK(pow(2.0, 3L) == 8);
  CHECK(three * 2 == 6);
  CHECK(Box{{1L, 2UL}, {3, 4.5L}} == Box{{1, 2}, {3, 4.5}});
}

TEST_CASE_TEMPLATE("numeric_limits are those of double", Number, Interval, Affine, MeanValue, Expression) {
  using Limits = std::numeric_limits<Number>;
  static_assert(Limits::is_specialized && Limits::is_signed && !Limits::is_iec559 && Limits::digits == 53);
  CHECK(enclosure_of(Limits::max()) == Interval(DoubleLimits::max()));
  CHECK(enclosure_of(Limits::lowest()) == Interval(DoubleLimits::lowest()));
  CHECK(enclosure_of(Limits::min()) == Interval(0x1p-1022));
  CHECK(enclosure_of(Limits::denorm_min()) == Interval(0x1p-1074));
  CHECK(enclosure_of(Limits::epsilon()) == Interval(0x1p-52));
  CHECK(enclosure_of(Limits::infinity()) == Interval(DoubleLimits::max(), DoubleLimits::infinity()));
}

TEST_CASE("the limits of Interval are constant expressions") {
  constexpr Interval none = std::numeric_limits<Interval>::quiet_NaN();
  CHECK(none.is_empty());
}

}  // namespace
}  // namespace pincer
