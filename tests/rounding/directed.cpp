#include "rounding/directed.hpp"

#include <doctest/doctest.h>
#include <mpfr.h>

#include <stdexcept>

#include "rounding/environment.hpp"
#include "support/random.hpp"
#include "support/real.hpp"
#include "support/targets.hpp"

using namespace pincer::detail;
using namespace pincer::test;

namespace {

// Rounding twice in one direction is rounding once.
double rounded(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), double a, double b, mpfr_rnd_t way) {
  Real result;
  operation(result.get(), Real(a).get(), Real(b).get(), way);
  return mpfr_get_d(result.get(), way);
}

}  // namespace

TEST_CASE("directed operations are correctly rounded, through overflow and underflow") {
  Random random(1);
  for (int trial = 0; trial < iterations(30000); ++trial) {
    const double a = trial % 4 == 0 ? random.moderate() : random.extreme();
    const double b = trial % 3 == 0 ? random.moderate() : random.extreme();
    INFO(Real(a), " and ", Real(b));
    REQUIRE(add_up(a, b) == rounded(mpfr_add, a, b, MPFR_RNDU));
    REQUIRE(add_down(a, b) == rounded(mpfr_add, a, b, MPFR_RNDD));
    REQUIRE(sub_up(a, b) == rounded(mpfr_sub, a, b, MPFR_RNDU));
    REQUIRE(sub_down(a, b) == rounded(mpfr_sub, a, b, MPFR_RNDD));
    REQUIRE(mul_up(a, b) == rounded(mpfr_mul, a, b, MPFR_RNDU));
    REQUIRE(mul_down(a, b) == rounded(mpfr_mul, a, b, MPFR_RNDD));
    REQUIRE(sqrt_up(std::abs(a)) == sqrt(abs(Real(a))).up());
    REQUIRE(sqrt_down(std::abs(a)) == sqrt(abs(Real(a))).down());
    if (b == 0) continue;
    REQUIRE(div_up(a, b) == rounded(mpfr_div, a, b, MPFR_RNDU));
    REQUIRE(div_down(a, b) == rounded(mpfr_div, a, b, MPFR_RNDD));
  }
}

TEST_CASE("an infinite end stands for finite values without bound") {
  CHECK(mul_up(0, infinity) == 0);
  CHECK(mul_down(infinity, 2) == infinity);
  CHECK(add_up(-infinity, 1) == -infinity);
  CHECK(div_up(1, infinity) == 0);
  CHECK(next_up(-infinity) == -largest);
}

TEST_CASE("guarded code runs in the standard environment, and restores the caller's even when it throws") {
  int standard = 0, environments = 0;
  for_each_environment([&] {
    ++environments;
    standard += environment_is_standard() ? 1 : 0;
    CHECK(guarded([] { return read_control() & control_bits; }) == standard_control);
    CHECK_THROWS_AS(guarded([] { throw std::range_error(""); }), std::range_error);
  });
  CHECK((standard == 1 && environments == 8));
}
