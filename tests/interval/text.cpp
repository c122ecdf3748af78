// Intervals to and from text.
#include <doctest/doctest.h>

#include <iomanip>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

#include "support/random.hpp"
#include "support/targets.hpp"
#include "support/ulps.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

std::string decimal(Random& random) {
  std::string text;
  for (int count = 1 + random.below(24); count > 0; --count)
    text += char('0' + (random.below(4) == 0 ? 0 : random.below(10)));
  text.insert(random.below(int(text.size()) + 1), ".");
  const int reach = random.below(4) == 0 ? 340 : 30;
  if (random.below(2) == 0) text += 'e' + std::to_string(random.below(2 * reach) - reach);
  return random.below(2) == 0 ? text : '-' + text;
}

std::pair<Real, Real> ends_of(const std::string& text) {
  const std::size_t comma = text.find(',');
  return {Real(text.substr(1, comma - 1)), Real(text.substr(comma + 2, text.size() - comma - 3))};
}

}  // namespace

TEST_CASE("decimals are read to their tightest enclosure") {
  Random random(1);
  for (int i = 0; i < iterations(20000); ++i) {
    const std::string text = decimal(random);
    if (!(Interval::parse(text) == around(Real(text)))) FAIL(text, " gives ", hex(Interval::parse(text)));
  }
  for (const char* text : {"9007199254740992", "9007199254740993", "18446744073709551615", "18446744073709551616",
                           "1e22", "1e23", "1e27", "1e28", "1e-27", "7450580596923828125e-27", "1.7976931348623157e308",
                           "1.7976931348623159e308", "4.9e-324", "5e-324"}) {
    CHECK(Interval::parse(text) == around(Real(text)));
  }
}

TEST_CASE("hexadecimal numbers") {
  Random random(2);
  for (int i = 0; i < iterations(500); ++i) {
    const double x = random.extreme();
    CHECK(Interval::parse(hex(x)) == Interval(x));
  }
  CHECK(Interval::parse("0XAe") == Interval(174));
  CHECK(Interval::parse("0x1.00000000000008") == Interval(1, next_up(1)));
  CHECK(Interval::parse("0x.8p-1074") == Interval(0, 0x1p-1074));
}

TEST_CASE("long numbers and absurd exponents") {
  const std::string zeros(1000000, '0');
  CHECK(Interval::parse("1." + zeros) == Interval(1));
  CHECK(Interval::parse("1." + zeros + "1") == Interval(1, next_up(1)));
  CHECK(Interval::parse("0." + zeros + "5e1000000") == Interval(0.5));
  CHECK(Interval::parse("0x3" + zeros + "p-4000000") == Interval(3));
  CHECK(Interval::parse("1e999999999999") == Interval(largest, infinity));
  CHECK(Interval::parse("-1e-9" + zeros) == Interval(-0x1p-1074, 0));
  CHECK(Interval::parse("0e999999999999999999999999") == Interval(0));
}

TEST_CASE("intervals in brackets") {
  CHECK(Interval::parse(" [ -0.1 ,\t+0.1 ] ") == Interval(-0.1, 0.1));
  CHECK(Interval::parse("[-inf, 2]") == Interval(-infinity, 2));
  CHECK(Interval::parse("[1, Infinity]") == Interval(1, infinity));
  CHECK(Interval::parse("[empty]").is_empty());
  CHECK(Interval::parse("[entire]").is_entire());
}

TEST_CASE("other text is refused") {
  for (const char* text :
       {"",          ".",     "-",      "+-1",        "1e",           "1e+",      "e5",     "1.2.3", "1 2", "1,5",
        "0x",        "0x1p",  "1p3",    "nan",        "inf",          "[",        "]",      "[]",    "[1]", "[1, 2",
        "[1, 2, 3]", "[, 2]", "[2, 1]", "[inf, inf]", "[-inf, -inf]", "[nan, 1]", "[1, 2]x"}) {
    INFO(std::string(text));
    CHECK_THROWS_AS(Interval::parse(text), Error);
  }
  CHECK_THROWS_WITH(Interval::parse("[1, 2x]"), "\"2x\" is not a number");
  CHECK_THROWS_AS(to_string(1, 0), Error);
}

TEST_CASE("the layout of output") {
  CHECK(to_string({-0.0, 0.0}) == "[0, 0]");
  CHECK(to_string({-1, -0.0}, 3, Rounding::inward) == "[-1, 0]");
  CHECK(to_string(Interval::empty()) == "[empty]");
  CHECK(to_string(Interval::entire()) == "[-inf, inf]");
  CHECK(to_string({0.1, 1200}) == "[0.1, 1200]");
  CHECK(to_string({0x1p-14, 999.5}, 3) == "[6.1e-05, 1e+03]");
  CHECK(to_string({0x1p-13, largest}, 3) == "[0.000122, 1.8e+308]");
  CHECK(to_string(Interval::pi(), 3) == "[3.14, 3.15]");
  CHECK(to_string({1.234375, 1.2578125}, 2, Rounding::inward) == "[1.24, 1.25]");
  CHECK(to_string(-0.1, 3, Rounding::inward)
            .starts_with("[-0.1000000000000000055511151231257827021181583404541015625, "));
  CHECK((std::ostringstream() << std::setprecision(4) << std::setw(16) << -Interval::pi()).str() == "[-3.142, -3.141]");
}

TEST_CASE("output is rounded in the direction asked for, by less than its last digit") {
  Random random(3);
  for (int i = 0; i < iterations(2000); ++i) {
    const Interval x = i % 2 == 0 ? random.moderate_interval() : random.extreme_interval();
    if (!x.is_bounded()) continue;
    const int digits = 1 + random.below(20);
    INFO(hex(x), " to ", digits, " digits");
    const auto [below, above] = ends_of(to_string(x, digits));
    const auto [first, last] = ends_of(to_string(x, digits, Rounding::inward));
    CHECK((below <= x.lo() && x.lo() <= first && first <= last && last <= x.hi() && x.hi() <= above));
    CHECK(first - below <= abs(Real(x.lo())) * pow(Real(10), 1 - digits) * 1.001);
    CHECK(above - last <= abs(Real(x.hi())) * pow(Real(10), 1 - digits) * 1.001);
  }
}

TEST_CASE("text does not depend on the environment or the locale") {
  const auto round_trips = [] {
    std::ostringstream stream;
    for (const char* text : {"1234.1", "-1e-320", "[-0, 0x1p-1074]", "1e309", "0.12345678901234567890123"}) {
      stream << Interval::parse(text) << to_string(Interval::parse(text), 3, Rounding::inward);
    }
    return stream.str();
  };
  const std::string expected = round_trips();
  for_each_environment([&] { CHECK(round_trips() == expected); });
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Comma));
  CHECK(round_trips() == expected);
  std::locale::global(before);
}
