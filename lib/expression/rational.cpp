#include "expression/rational.hpp"

#include <gmp.h>

#include <cmath>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <string>

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr long max_bits = 1 << 14;

struct Rational {
  Rational() { mpq_init(value); }
  Rational(const Rational&) = delete;
  Rational& operator=(const Rational&) = delete;
  ~Rational() { mpq_clear(value); }
  mpq_t value;
  bool is_known = false;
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

// Such as exp(0): the operands and the value are all doubles.
bool set_from_doubles(mpq_ptr result, Operation f, mpq_srcptr a, mpq_srcptr b) {
  const auto as_double = [result](mpq_srcptr x) {
    const double near = mpq_get_d(x);
    if (!std::isfinite(near)) return Interval::empty();
    mpq_set_d(result, near);
    return mpq_equal(result, x) != 0 ? Interval(near) : Interval::empty();
  };
  const Interval x = as_double(a), y = as_double(b);
  return regularity(f, x, y) >= Regularity::defined && enclose(f, x, y).is_point() &&
         set_constant(result, {enclose(f, x, y), {}});
}

bool set_operation(mpq_ptr result, Operation f, mpq_srcptr a, mpq_srcptr b) {
  switch (f.op) {
    case Op::neg: mpq_neg(result, a); return true;
    case Op::abs: mpq_abs(result, a); return true;
    case Op::sign: mpq_set_si(result, mpq_sgn(a), 1); return true;
    case Op::floor: mpz_fdiv_q(mpq_numref(result), mpq_numref(a), mpq_denref(a)); return true;
    case Op::ceil: mpz_cdiv_q(mpq_numref(result), mpq_numref(a), mpq_denref(a)); return true;
    case Op::add: mpq_add(result, a, b); return true;
    case Op::sub: mpq_sub(result, a, b); return true;
    case Op::mul: mpq_mul(result, a, b); return true;
    case Op::div:
      if (mpq_sgn(b) != 0) mpq_div(result, a, b);
      return mpq_sgn(b) != 0;
    case Op::min:
    case Op::max: mpq_set(result, (mpq_cmp(a, b) < 0) == (f.op == Op::min) ? a : b); return true;
    case Op::sqr: return set_power(result, a, 2);
    case Op::recip: return set_power(result, a, -1);
    case Op::pown: return set_power(result, a, f.exponent);
    default: return set_from_doubles(result, f, a, b);
  }
}

RationalValue described(mpq_srcptr x) {
  std::string text(mpz_sizeinbase(mpq_numref(x), 10) + mpz_sizeinbase(mpq_denref(x), 10) + 3, '\0');
  text.resize(std::strlen(mpq_get_str(text.data(), 10, x)));
  return {mpz_cmp_ui(mpq_denref(x), 1) == 0, mpq_get_d(x), std::move(text), mpq_sgn(x)};
}

}  // namespace

std::vector<std::optional<RationalValue>> rational_values(const Graph& graph, std::span<const Interval> point,
                                                          std::span<const std::string_view> fractions) {
  std::deque<Rational> values;
  const auto evaluate = [&](const Node& node, mpq_ptr result) {
    const Op op = node.origin();
    if (op == Op::constant) return set_constant(result, graph.constants[node.index]);
    if (op == Op::parameter || (op == Op::variable && node.index >= point.size())) return false;
    if (op == Op::variable) {
      if (fractions.empty() || fractions[node.index].empty()) return set_constant(result, {point[node.index], {}});
      return mpq_set_str(result, std::string(fractions[node.index]).c_str(), 10) == 0;
    }
    const Rational& a = values[node.operands[0]];
    const Rational& b =
        values[node.operands[op == Op::select ? (mpq_sgn(a.value) < 0 ? 1 : 2) : operand_count(op) - 1]];
    if (!a.is_known || !b.is_known) return false;
    if (op == Op::select) mpq_set(result, b.value);
    return op == Op::select || set_operation(result, {op, node.exponent}, a.value, b.value);
  };
  for (const Node& node : graph.nodes) {
    spend(16);
    Rational& result = values.emplace_back();
    result.is_known = evaluate(node, result.value) && bits_of(result.value) <= max_bits;
  }
  std::vector<std::optional<RationalValue>> outputs;
  outputs.reserve(graph.outputs.size());
  for (const NodeId id : graph.outputs)
    outputs.push_back(values[id].is_known ? std::optional(described(values[id].value)) : std::nullopt);
  return outputs;
}

std::optional<RationalValue> rational_value(const Graph& graph) { return rational_values(graph, {}).front(); }

}  // namespace pincer::detail
