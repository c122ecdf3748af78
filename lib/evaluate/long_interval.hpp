// Intervals of any precision, with the set-based meaning that the catalogue gives each operation.
#pragma once

#include <mpfi.h>

#include "evaluate/natural.hpp"

namespace pincer::detail {

/// An interval whose ends have a fixed number of bits. It is never empty, and no end is NaN. Use it in an MpfrScope.
class LongInterval {
 public:
  LongInterval(Interval value, mpfr_prec_t precision);
  LongInterval(const LongInterval& other);
  LongInterval(LongInterval&& other) noexcept;
  LongInterval& operator=(LongInterval other) noexcept;
  ~LongInterval();
  static LongInterval of(const Constant& constant, mpfr_prec_t precision);

  mpfi_ptr get() noexcept { return value_; }
  mpfi_srcptr get() const noexcept { return value_; }
  mpfr_ptr lo() noexcept { return &value_->left; }
  mpfr_ptr hi() noexcept { return &value_->right; }
  mpfr_srcptr lo() const noexcept { return &value_->left; }
  mpfr_srcptr hi() const noexcept { return &value_->right; }
  mpfr_prec_t precision() const noexcept { return mpfi_get_prec(value_); }

  /// Rounded outward to doubles.
  Interval rounded() const;
  /// About the binary logarithm of the width.
  double log_width() const;

 private:
  mpfi_t value_;
};

/// As Decorated, but the range means nothing where the regularity is Regularity::nowhere.
struct LongDecorated {
  LongInterval range;
  Regularity regularity = Regularity::smooth;
};

/// f on a × b, and what holds of f there. Where more bits do not help it is the catalogue's answer in doubles.
LongDecorated enclose(Operation f, const LongInterval& a, const LongInterval& b);

}  // namespace pincer::detail
