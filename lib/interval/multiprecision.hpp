// MPFR, for the cold paths.
#pragma once

#include <mpfr.h>

#include <array>

#include "pincer/interval.hpp"

namespace pincer::detail {

/// While it lives, this thread's MPFR has its widest exponent range. The caller's range and flags are then restored.
class MpfrScope {
 public:
  MpfrScope();
  MpfrScope(const MpfrScope&) = delete;
  MpfrScope& operator=(const MpfrScope&) = delete;
  ~MpfrScope();

 private:
  mpfr_exp_t least_exponent_, greatest_exponent_;
  mpfr_flags_t flags_;
};

/// An MPFR number of 53 bits that needs no allocation. It is used inside an MpfrScope.
class MpfrDouble {
 public:
  explicit MpfrDouble(double x = 0);
  MpfrDouble(const MpfrDouble&) = delete;
  MpfrDouble& operator=(const MpfrDouble&) = delete;

  mpfr_ptr get() { return value_; }
  /// The tightest enclosure of the exact value that an MPFR function, returning `ternary`, rounded to this number.
  Interval enclosure(int ternary);

 private:
  std::array<mp_limb_t, 1> limbs_{};
  mpfr_t value_;
};

}  // namespace pincer::detail
