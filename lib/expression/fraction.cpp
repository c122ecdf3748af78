#include "expression/fraction.hpp"

#include <cmath>
#include <cstring>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

// By continued fractions, for 0 < lo <= hi. The denominator grows with every second term.
std::optional<Fraction> simplest_between(Fraction lo, Fraction hi, const Fraction& limit) {
  std::array<Fraction, 2> numerators{0, 1}, denominators{1, 0};
  for (;;) {
    const Fraction whole = lo.floor();
    const bool is_last = whole == lo || whole + 1 <= hi;
    const Fraction term = is_last && whole != lo ? whole + 1 : whole;
    numerators = {numerators[1], term * numerators[1] + numerators[0]};
    denominators = {denominators[1], term * denominators[1] + denominators[0]};
    if (denominators[1] > limit) return std::nullopt;
    if (is_last) return numerators[1] / denominators[1];
    hi = 1 / (std::exchange(lo, 1 / (hi - whole)) - whole);
  }
}

NodeId integer_node(Builder& builder, mpz_srcptr x) {
  if (mpz_sizeinbase(x, 2) <= 53) return builder.number(mpz_get_d(x));
  std::string text(mpz_sizeinbase(x, 10) + 2, '\0');
  text.resize(std::strlen(mpz_get_str(text.data(), 10, x)));
  return mpz_sgn(x) > 0 ? builder.literal(text) : builder.apply(Op::neg, builder.literal(text.substr(1)));
}

}  // namespace

std::optional<Fraction> Fraction::simplest_in(Interval side, int denominator_limit) {
  if (side.is_empty()) return std::nullopt;
  if (side.contains(0.0)) return Fraction();
  const Fraction near(side.mignitude()), far(std::min(side.magnitude(), largest));
  const std::optional<Fraction> size = simplest_between(near, far, denominator_limit);
  return size && side.hi() < 0 ? -*size : size;
}

Fraction Fraction::floor() const {
  Fraction result;
  mpz_fdiv_q(mpq_numref(result.value_), mpq_numref(value_), mpq_denref(value_));
  return result;
}

std::optional<Fraction> Fraction::root(unsigned degree) const {
  Fraction result;
  const bool is_exact = sign() >= 0 && mpz_root(mpq_numref(result.value_), mpq_numref(value_), degree) != 0 &&
                        mpz_root(mpq_denref(result.value_), mpq_denref(value_), degree) != 0;
  return is_exact ? std::optional(result) : std::nullopt;
}

Interval Fraction::enclosure() const {
  if (sign() < 0) return -(-*this).enclosure();
  if (*this > Fraction(largest)) return unchecked(largest, infinity);
  const double below = mpq_get_d(value_);  // It truncates.
  return unchecked(below, Fraction(below) == *this ? below : next_up(below));
}

NodeId Fraction::node_in(Builder& builder) const {
  if (const Interval value = enclosure(); value.is_point()) return builder.number(value.lo());
  const NodeId numerator = integer_node(builder, mpq_numref(value_));
  return is_integer() ? numerator : builder.apply(Op::div, numerator, integer_node(builder, mpq_denref(value_)));
}

}  // namespace pincer::detail
