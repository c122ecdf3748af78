// Exact rational numbers.
#pragma once

#include <gmp.h>

#include <optional>
#include <string>

#include "expression/builder.hpp"

namespace pincer::detail {

class Fraction {
 public:
  Fraction(int value = 0) {
    mpq_init(value_);
    mpq_set_si(value_, value, 1);
  }
  /// The double must be finite.
  explicit Fraction(double value) : Fraction() { mpq_set_d(value_, value); }
  /// From a text such as "-11/5", in lowest terms.
  explicit Fraction(const std::string& text) : Fraction() { mpq_set_str(value_, text.c_str(), 10); }
  Fraction(const Fraction& other) : Fraction() { mpq_set(value_, other.value_); }
  Fraction(Fraction&& other) noexcept : Fraction() { mpq_swap(value_, other.value_); }
  Fraction& operator=(Fraction other) noexcept {
    mpq_swap(value_, other.value_);
    return *this;
  }
  ~Fraction() { mpq_clear(value_); }

  /// The member of least denominator, if that is at most `denominator_limit`, and among those the nearest to zero.
  static std::optional<Fraction> simplest_in(Interval side, int denominator_limit = 1'000'000'000);

  int sign() const { return mpq_sgn(value_); }
  bool is_integer() const { return mpz_cmp_ui(mpq_denref(value_), 1) == 0; }
  std::size_t bits() const { return mpz_sizeinbase(mpq_numref(value_), 2) + mpz_sizeinbase(mpq_denref(value_), 2); }
  Fraction floor() const;
  /// The root of this degree, if it is rational and not negative.
  std::optional<Fraction> root(unsigned degree) const;
  /// The tightest.
  Interval enclosure() const;
  /// A constant of exactly this value.
  NodeId node_in(Builder& builder) const;

  friend Fraction operator+(const Fraction& x, const Fraction& y) { return of(mpq_add, x, y); }
  friend Fraction operator-(const Fraction& x, const Fraction& y) { return of(mpq_sub, x, y); }
  friend Fraction operator*(const Fraction& x, const Fraction& y) { return of(mpq_mul, x, y); }
  /// The divisor must not be zero.
  friend Fraction operator/(const Fraction& x, const Fraction& y) { return of(mpq_div, x, y); }
  friend Fraction operator-(const Fraction& x) { return 0 - x; }
  friend bool operator==(const Fraction& x, const Fraction& y) { return mpq_equal(x.value_, y.value_) != 0; }
  friend std::strong_ordering operator<=>(const Fraction& x, const Fraction& y) {
    return mpq_cmp(x.value_, y.value_) <=> 0;
  }

 private:
  static Fraction of(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Fraction& x, const Fraction& y) {
    Fraction result;
    operation(result.value_, x.value_, y.value_);
    return result;
  }

  mpq_t value_;
};

}  // namespace pincer::detail
