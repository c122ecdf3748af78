#include "support/real.hpp"

#include <cmath>
#include <ostream>
#include <stdexcept>

namespace pincer::test {

using detail::Op;

namespace {

using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

Unary unary(Op op) {
  switch (op) {
    case Op::neg: return mpfr_neg;
    case Op::sqr: return mpfr_sqr;
    case Op::sqrt: return mpfr_sqrt;
    case Op::abs: return mpfr_abs;
#define PINCER_CASE(name, ...) \
  case Op::name: return mpfr_##name;
      PINCER_ELEMENTARY_FUNCTIONS(PINCER_CASE)
#undef PINCER_CASE
    case Op::floor: return mpfr_rint_floor;
    case Op::ceil: return mpfr_rint_ceil;
    default: throw std::logic_error("not a function of one operand");
  }
}

Binary binary(Op op) {
  switch (op) {
    case Op::add: return mpfr_add;
    case Op::sub: return mpfr_sub;
    case Op::mul: return mpfr_mul;
    case Op::div: return mpfr_div;
    case Op::pow: return mpfr_pow;
    case Op::atan2: return mpfr_atan2;
    case Op::hypot: return mpfr_hypot;
    case Op::min: return mpfr_min;
    case Op::max: return mpfr_max;
    default: throw std::logic_error("not a function of two operands");
  }
}

// Where MPFR gives a limit or follows C, and the real function has no value.
bool is_outside_domain(detail::Operation f, const Real& a, const Real& b) {
  switch (f.op) {
    case Op::recip:
    case Op::log:
    case Op::log2:
    case Op::log10: return a == 0;
    case Op::pown: return a == 0 && f.exponent < 0;
    case Op::log1p: return a == -1;
    case Op::atanh: return a == 1 || a == -1;
    case Op::div: return b == 0;
    case Op::pow: return a < 0 || (a == 0 && b <= 0);
    case Op::atan2: return a == 0 && b == 0;
    default: return false;
  }
}

}  // namespace

Real::Real(double value) {
  mpfr_init2(value_, precision);
  mpfr_set_d(value_, value == 0 ? 0 : value, MPFR_RNDN);
}

Real::Real(const std::string& literal) : Real() {
  if (mpfr_set_str(value_, literal.c_str(), 0, MPFR_RNDN) != 0) throw std::invalid_argument(literal);
}

Real::Real(const Real& other) : Real() { mpfr_set(value_, other.value_, MPFR_RNDN); }

Real& Real::operator=(const Real& other) {
  if (this != &other) mpfr_set(value_, other.value_, MPFR_RNDN);
  return *this;
}

Real::~Real() { mpfr_clear(value_); }

Real Real::pi() {
  Real result;
  mpfr_const_pi(result.get(), MPFR_RNDN);
  return result;
}

std::partial_ordering operator<=>(const Real& x, const Real& y) {
  if (!x.is_defined() || !y.is_defined()) return std::partial_ordering::unordered;
  return mpfr_cmp(x.get(), y.get()) <=> 0;
}

bool operator==(const Real& x, const Real& y) { return std::is_eq(x <=> y); }

std::ostream& operator<<(std::ostream& stream, const Real& x) {
  std::array<char, 64> text{};
  mpfr_snprintf(text.data(), text.size(), "%.25Rg", x.get());
  return stream << text.data();
}

bool holds(Interval enclosure, const Real& x) {
  return !enclosure.is_empty() && enclosure.lo() <= x && x <= enclosure.hi();
}

Real pow(const Real& x, double y) {
  return y == std::floor(y) && std::abs(y) < 0x1p31 ? pow(x, static_cast<int>(y)) : pow(x, Real(y));
}

Real apply(detail::Operation f, const Real& a, const Real& b) {
  const bool is_binary = detail::operand_count(f.op) == 2;
  if (!a.is_defined() || (is_binary && !b.is_defined()) || is_outside_domain(f, a, b)) return std::nan("");
  Real result;
  if (is_binary) {
    binary(f.op)(result.get(), a.get(), b.get(), MPFR_RNDN);
  } else if (f.op == Op::pown || f.op == Op::recip) {
    mpfr_pow_si(result.get(), a.get(), f.op == Op::pown ? f.exponent : -1, MPFR_RNDN);
  } else if (f.op == Op::sign || f.op == Op::kink) {
    result = static_cast<int>(a > 0) - static_cast<int>(a < 0);
  } else {
    unary(f.op)(result.get(), a.get(), MPFR_RNDN);
  }
  return result == 0 ? Real() : result;  // The reals have one zero.
}

std::vector<Real> evaluate(const detail::Graph& graph, std::span<const Real> point, std::span<const Real> parameters) {
  std::vector<Real> values;
  values.reserve(graph.nodes.size());
  for (const detail::Node& node : graph.nodes) {
    const auto [a, b, c] = node.operands;
    const Op op = node.op == Op::constant ? node.folded : node.op;
    if (op == Op::constant) {
      const auto& [value, literal] = graph.constants[node.index];
      values.push_back(literal.empty() ? Real(value.mid()) : literal == "pi" ? Real::pi() : Real(literal));
    } else if (op == Op::variable) {
      values.push_back(point[node.index]);
    } else if (op == Op::parameter) {
      values.push_back(parameters.empty() ? graph.parameters[node.index]->bounds.outer().mid()
                                          : parameters[node.index]);
    } else if (op == Op::select) {
      values.push_back(values[!values[a].is_defined() ? a : values[a] < 0 ? b : c]);
    } else {
      values.push_back(apply({op, node.exponent}, values[a], values[b]));
    }
  }
  std::vector<Real> outputs;
  outputs.reserve(graph.outputs.size());
  for (const detail::NodeId output : graph.outputs) outputs.push_back(values[output]);
  return outputs;
}

Real evaluate(const Function& f, std::span<const double> point) {
  return evaluate(detail::graph_of(f), std::vector<Real>(point.begin(), point.end())).front();
}

}  // namespace pincer::test
