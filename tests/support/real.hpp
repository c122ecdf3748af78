// The oracle: MPFR numbers with every function of the library, so that one generic formula serves both.
#pragma once

#include <mpfr.h>

#include <compare>
#include <iosfwd>
#include <span>
#include <string>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::test {

/// A number rounded to nearest at `precision` bits. NaN stands for "no value", and every function passes it on.
class Real {
 public:
  /// Sums and products of a few doubles of like size are exact at this precision.
  static constexpr mpfr_prec_t precision = 320;

  Real(double value = 0);
  explicit Real(const std::string& literal);
  Real(const Real& other);
  Real& operator=(const Real& other);
  ~Real();
  static Real pi();

  bool is_defined() const { return mpfr_nan_p(value_) == 0; }
  double down() const { return mpfr_get_d(value_, MPFR_RNDD); }
  double up() const { return mpfr_get_d(value_, MPFR_RNDU); }
  double nearest() const { return mpfr_get_d(value_, MPFR_RNDN); }
  mpfr_ptr get() { return value_; }
  mpfr_srcptr get() const { return value_; }

 private:
  mpfr_t value_;
};

std::partial_ordering operator<=>(const Real& x, const Real& y);
bool operator==(const Real& x, const Real& y);
std::ostream& operator<<(std::ostream& stream, const Real& x);

/// Whether x has a value and it lies in the interval.
bool holds(Interval enclosure, const Real& x);

/// Any operation of one or two operands; Op::kink is taken as the sign.
Real apply(detail::Operation f, const Real& a, const Real& b = {});

/// The outputs of a graph at a point, with literals read exactly. Parameters not given are at their midpoints.
std::vector<Real> evaluate(const detail::Graph& graph, std::span<const Real> point,
                           std::span<const Real> parameters = {});
Real evaluate(const Function& f, std::span<const double> point);

inline Real operator-(const Real& x) { return apply({detail::Op::neg}, x); }
inline Real operator+(const Real& x, const Real& y) { return apply({detail::Op::add}, x, y); }
inline Real& operator+=(Real& x, const Real& y) { return x = x + y; }
inline Real operator-(const Real& x, const Real& y) { return apply({detail::Op::sub}, x, y); }
inline Real& operator-=(Real& x, const Real& y) { return x = x - y; }
inline Real operator*(const Real& x, const Real& y) { return apply({detail::Op::mul}, x, y); }
inline Real& operator*=(Real& x, const Real& y) { return x = x * y; }
inline Real operator/(const Real& x, const Real& y) { return apply({detail::Op::div}, x, y); }
inline Real& operator/=(Real& x, const Real& y) { return x = x / y; }
inline Real pow(const Real& x, int n) { return apply({detail::Op::pown, n}, x); }
Real pow(const Real& x, double y);
inline Real pow(const Real& x, const Real& y) { return apply({detail::Op::pow}, x, y); }
inline Real atan2(const Real& x, const Real& y) { return apply({detail::Op::atan2}, x, y); }
inline Real hypot(const Real& x, const Real& y) { return apply({detail::Op::hypot}, x, y); }
inline Real min(const Real& x, const Real& y) { return apply({detail::Op::min}, x, y); }
inline Real max(const Real& x, const Real& y) { return apply({detail::Op::max}, x, y); }
inline Real sqr(const Real& x) { return apply({detail::Op::sqr}, x); }
#define PINCER_DEFINE(name, ...) \
  inline Real name(const Real& x) { return apply({detail::Op::name}, x); }
PINCER_UNARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer::test
