#include "interval/multiprecision.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

namespace {

// MPFR keeps constants such as pi for each thread, and does not free them when the thread ends.
struct ThreadCaches {
  ~ThreadCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

}  // namespace

MpfrScope::MpfrScope()
    : least_exponent_(mpfr_get_emin()), greatest_exponent_(mpfr_get_emax()), flags_(mpfr_flags_save()) {
  thread_local const ThreadCaches caches;
  mpfr_set_emin(mpfr_get_emin_min());
  mpfr_set_emax(mpfr_get_emax_max());
}

MpfrScope::~MpfrScope() {
  mpfr_set_emin(least_exponent_);
  mpfr_set_emax(greatest_exponent_);
  mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
}

MpfrDouble::MpfrDouble(double x) {
  static_assert(GMP_NUMB_BITS >= 53);
  mpfr_custom_init_set(value_, MPFR_ZERO_KIND, 0, 53, limbs_.data());
  mpfr_set_d(value_, x, MPFR_RNDN);
}

Interval MpfrDouble::enclosure(int ternary) {
  // Every double has 53 bits, so rounding first to 53 bits and then the same way to a double loses nothing.
  if (ternary > 0) mpfr_nextbelow(value_);
  const double lo = mpfr_get_d(value_, MPFR_RNDD);
  if (ternary != 0) mpfr_nextabove(value_);
  return unchecked(std::min(lo, largest), std::max(mpfr_get_d(value_, MPFR_RNDU), -largest));
}

}  // namespace pincer::detail
