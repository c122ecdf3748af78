#include "pincer/dot.hpp"

#include <doctest/doctest.h>
#include <mpfr.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <sstream>

#include "support/random.hpp"
#include "support/shared_data.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

using Numbers = std::vector<double>;
constexpr double inf = std::numeric_limits<double>::infinity(), huge = std::numeric_limits<double>::max();

void check_against_mpfr(const Accumulator& sum, const Numbers& x, const Numbers& y) {
  mpfr_t exact, term;
  mpfr_init2(exact, 4400);
  mpfr_init2(term, 106);
  mpfr_set_zero(exact, 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    mpfr_set_d(term, x[i], MPFR_RNDN);
    mpfr_mul_d(term, term, y[i], MPFR_RNDN);
    mpfr_add(exact, exact, term, MPFR_RNDN);
  }
  CHECK(sum.nearest() == mpfr_get_d(exact, MPFR_RNDN));
  CHECK(sum.down() == mpfr_get_d(exact, MPFR_RNDD));
  CHECK(sum.up() == mpfr_get_d(exact, MPFR_RNDU));
  CHECK(sum.enclosure() == Interval(sum.down(), sum.up()));
  mpfr_clear(exact);
  mpfr_clear(term);
}

/// The numbers between the next pair of braces.
Numbers read_list(std::istream& line) {
  std::string list;
  std::getline(line, list, '{');
  std::getline(line, list, '}');
  Numbers numbers;
  std::istringstream items(list);
  for (std::string item; std::getline(items, item, ',');) numbers.push_back(std::strtod(item.c_str(), nullptr));
  return numbers;
}

}  // namespace

TEST_CASE("a sum survives cancellation") {
  CHECK(exact_sum(Numbers{1e50, 812, -1e50, 1e55, 511, -1e55}).enclosure() == Interval(1323));
  CHECK(exact_dot(Numbers{huge, 0x1p-1074, -huge}, Numbers{huge, 0x1p-1074, huge}).enclosure() ==
        Interval(0, 0x1p-1074));
  CHECK(!std::signbit(exact_sum(Numbers{1, -1}).down()));
  CHECK(Accumulator().enclosure() == Interval(0));
}

TEST_CASE("ties go to even, at every scale") {
  for (const Numbers& x : {Numbers{1, 0x1p-53},
                           {1 + 0x1p-52, 0x1p-53},
                           {1, 0x1p-53, 0x1p-1074},
                           {-1, 0x1p-54},
                           {huge, 0x1p970},
                           {huge, 0x1p970, -0x1p-1074},
                           {-huge, -huge},
                           {0x1p-1074},
                           {0x3p-1074}}) {
    for (const double factor : {1.0, 0.5, -0.25}) {
      const Numbers y(x.size(), factor);
      check_against_mpfr(exact_dot(x, y), x, y);
    }
  }
}

TEST_CASE("dot products are rounded once over the whole exponent range") {
  Random random(1);
  for (int trial = 0; trial < iterations(3000); ++trial) {
    Numbers x, y;
    for (int k = random.below(6); k >= 0; --k) {
      x.push_back(trial % 2 == 0 ? random.extreme() : random.moderate());
      y.push_back(trial % 3 == 0 ? random.extreme() : random.moderate());
      if (const double product = x.back() * y.back(); std::isfinite(product) && random.below(2) == 0) {
        x.push_back(-product);
        y.push_back(1);
      }
    }
    check_against_mpfr(exact_dot(x, y), x, y);
    check_against_mpfr(exact_sum(x), x, Numbers(x.size(), 1));
  }
}

TEST_CASE("long runs of the largest terms do not overflow a bin") {
  for (int shift = 0; shift < 8; ++shift) {
    Numbers x(70'000, std::ldexp(-huge, -shift)), y(x.size(), shift % 2 == 0 ? huge : 0x1.fffffffffffffp-100);
    Accumulator sum = exact_dot(x, y);
    check_against_mpfr(sum, x, y);
    for (std::size_t i = 0; i < x.size(); ++i) sum.add_product(-x[i], y[i]);
    sum.add(3);
    CHECK(sum.enclosure() == Interval(3));
  }
}

TEST_CASE("infinities, NaN and unequal lengths") {
  CHECK(exact_dot(Numbers{1, inf}, Numbers{1, -2}).up() == -inf);
  CHECK(std::isnan(exact_sum(Numbers{inf, -inf}).down()));
  CHECK(std::isnan(exact_dot(Numbers{0}, Numbers{inf}).nearest()));
  CHECK(exact_sum(Numbers{inf}).enclosure().is_empty());
  CHECK_THROWS_AS(exact_dot(Numbers{1}, Numbers{}), Error);
}

TEST_CASE("the floating-point environment does not matter to the accumulator") {
  const Numbers x{0x5p-1074, 0x1p-1074}, y{1, 0.25};
  Box results;
  for_each_environment([&] { results.push_back(exact_dot(x, y).enclosure()); });
  for (const Interval result : results) CHECK(result == Interval(0x5p-1074, 0x6p-1074));
}

TEST_CASE("the reduction tests of ITF1788" * doctest::test_suite("data")) {
  const auto folder = shared_data("itf1788");
  if (!folder) return;
  std::ifstream file(*folder / "libieeep1788_reduction.itl");
  int count = 0;
  for (std::string text; std::getline(file, text);) {
    std::istringstream line(text);
    std::string name, equals, expected;
    if (!(line >> name) || !name.ends_with("_nearest")) continue;
    const Numbers x = read_list(line);
    Numbers y = name == "dot_nearest" ? read_list(line) : name == "sum_sqr_nearest" ? x : Numbers{};
    if (name == "sum_abs_nearest") {
      for (const double term : x) y.push_back(std::copysign(1, term));
    }
    line >> equals >> expected;
    const double got = (y.empty() ? exact_sum(x) : exact_dot(x, y)).nearest();
    const double value = std::strtod(expected.c_str(), nullptr);
    CHECK_MESSAGE((got == value || (std::isnan(got) && std::isnan(value))), text);
    ++count;
  }
  CHECK(count == 15);
}
