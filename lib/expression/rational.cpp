// Exact arithmetic on constants, to tell whether an exponent such as 0.1·20 is an integer.
#include "expression/rational.hpp"

#include <gmp.h>

#include <cstdlib>
#include <deque>
#include <string>

namespace pincer::detail {
namespace {

constexpr long max_bits = 1 << 14;

struct Rational {
  Rational() { mpq_init(value); }
  Rational(const Rational&) = delete;
  Rational& operator=(const Rational&) = delete;
  ~Rational() { mpq_clear(value); }
  mpq_t value;
};

long bits_of(mpq_srcptr x) {
  return static_cast<long>(mpz_sizeinbase(mpq_numref(x), 2) + mpz_sizeinbase(mpq_denref(x), 2));
}

bool set_power(mpq_ptr result, mpq_srcptr base, long exponent) {
  if (std::labs(exponent) > max_bits / bits_of(base) || (exponent < 0 && mpq_sgn(base) == 0)) return false;
  mpz_pow_ui(mpq_numref(result), mpq_numref(base), std::labs(exponent));
  mpz_pow_ui(mpq_denref(result), mpq_denref(base), std::labs(exponent));
  if (exponent < 0) mpq_inv(result, result);
  return true;
}

bool set_constant(mpq_ptr result, const Constant& constant) {
  if (constant.value.is_point()) {
    mpq_set_d(result, constant.value.lo());
    return true;
  }
  const std::size_t mark = constant.literal.find_first_of("eE");
  std::string digits = constant.literal.substr(0, mark);
  long exponent = mark == std::string::npos ? 0 : std::strtol(constant.literal.c_str() + mark + 1, nullptr, 10);
  if (exponent < -max_bits) return false;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  Rational scale;
  mpq_set_ui(scale.value, 10, 1);
  if (mpq_set_str(result, digits.c_str(), 10) != 0 || !set_power(scale.value, scale.value, exponent)) return false;
  mpq_mul(result, result, scale.value);
  return true;
}

bool set_operation(mpq_ptr result, const Node& node, mpq_srcptr a, mpq_srcptr b) {
  switch (node.folded) {
    case Op::neg: mpq_neg(result, a); return true;
    case Op::add: mpq_add(result, a, b); return true;
    case Op::sub: mpq_sub(result, a, b); return true;
    case Op::mul: mpq_mul(result, a, b); return true;
    case Op::div: mpq_div(result, a, b); return true;  // It was folded, so b is not zero.
    case Op::sqr: return set_power(result, a, 2);
    case Op::recip: return set_power(result, a, -1);
    case Op::pown: return set_power(result, a, node.exponent);
    default: return false;
  }
}

}  // namespace

std::optional<RationalValue> rational_value(const Graph& graph) {
  std::deque<Rational> values;
  for (const Node& node : graph.nodes) {
    if (node.op != Op::constant) return std::nullopt;
    mpq_ptr result = values.emplace_back().value;
    const bool is_known = node.folded == Op::constant ? set_constant(result, graph.constants[node.index])
                                                      : set_operation(result, node, values[node.operands[0]].value,
                                                                      values[node.operands[1]].value);
    if (!is_known || bits_of(result) > max_bits) return std::nullopt;
  }
  mpq_srcptr result = values[graph.outputs.front()].value;
  return RationalValue{mpz_cmp_ui(mpq_denref(result), 1) == 0, mpq_get_d(result)};
}

}  // namespace pincer::detail
