#include "formats/complex.hpp"

#include <algorithm>
#include <cmath>

namespace pincer::detail {
namespace {

using Parts = ComplexValue::Parts;
using OptionalNode = std::optional<NodeId>;
using Traced = std::complex<Expression>;

// A higher power is taken in polar form, and a product of higher degree is one factor.
constexpr int max_factor_power = 1 << 20;

ComplexValue one_factor(const Parts& parts) { return {parts, {{parts, 1}}}; }
ComplexValue as_complex(const Array& x) { return x.complex() != nullptr ? *x.complex() : one_factor({x[0], {}}); }
Array as_array(ComplexValue z) { return Array(std::make_shared<const ComplexValue>(std::move(z))); }

class ComplexArithmetic {
 public:
  explicit ComplexArithmetic(Terms& terms) : terms_(terms) {}

  Parts sum(const Parts& a, const Parts& b) { return {add(a.re, b.re), add(a.im, b.im)}; }
  Parts difference(const Parts& a, const Parts& b) { return {subtract(a.re, b.re), subtract(a.im, b.im)}; }
  Parts conjugate(const Parts& z) { return {z.re, subtract({}, z.im)}; }

  ComplexValue product(const ComplexValue& a, const ComplexValue& b) {
    return with_factors(times(a.parts, b.parts), a, b, 1);
  }

  ComplexValue quotient(const ComplexValue& a, const ComplexValue& b) {
    const auto& [re, im] = b.parts;
    if (!im) return with_factors({over(a.parts.re, *re), over(a.parts.im, *re)}, a, b, -1);
    if (!re) return with_factors({over(a.parts.im, *im), subtract({}, over(a.parts.re, *im))}, a, b, -1);
    const Parts top = times(a.parts, conjugate(b.parts));
    const NodeId size = norm(b.parts);
    return with_factors({over(top.re, size), over(top.im, size)}, a, b, -1);
  }

  // For n other than zero.
  ComplexValue power(const ComplexValue& z, int n) {
    if (n < 0) return quotient({{terms_.number(1), {}}, {}}, power(z, -n));
    if (n == 1) return z;
    const ComplexValue half = power(z, n / 2), square = product(half, half);
    return n % 2 == 0 ? square : product(square, z);
  }

  NodeId real_part(const Parts& z) { return part_with_domain(z.re, z.im); }
  NodeId imaginary_part(const Parts& z) { return part_with_domain(z.im, z.re); }
  NodeId argument(const Parts& z) { return terms_.apply(Op::atan2, or_zero(z.im), or_zero(z.re)); }

  // Taken factor by factor, these have fewer repeated variables than the parts have.
  NodeId magnitude(const ComplexValue& z) {
    if (z.has_cancelled_pole) return modulus(z.parts);
    NodeId result = terms_.number(1);
    for (const auto& [base, power] : z.factors)
      result =
          terms_.apply(power > 0 ? Op::mul : Op::div, result, terms_.apply({Op::pown, std::abs(power)}, modulus(base)));
    return result;
  }
  NodeId decibels(const ComplexValue& z) {
    return sum_over_factors(z, [this](const Parts& base) {
      const bool has_both = base.re && base.im;
      return terms_.apply(Op::mul, terms_.number(has_both ? 10 : 20),
                          terms_.apply(Op::log10, has_both ? norm(base) : modulus(base)));
    });
  }
  NodeId phase(const ComplexValue& z) {
    return sum_over_factors(z, [this](const Parts& base) { return argument(base); });
  }

  Traced traced(const Parts& z) { return {terms_.expression(or_zero(z.re)), terms_.expression(or_zero(z.im))}; }
  ComplexValue untraced(const Traced& z) { return one_factor({terms_.node_of(z.real()), terms_.node_of(z.imag())}); }

 private:
  NodeId or_zero(OptionalNode x) { return x ? *x : terms_.number(0); }
  OptionalNode add(OptionalNode a, OptionalNode b) { return a && b ? terms_.apply(Op::add, *a, *b) : a ? a : b; }
  OptionalNode subtract(OptionalNode a, OptionalNode b) {
    if (!b) return a;
    return a ? terms_.apply(Op::sub, *a, *b) : terms_.apply(Op::neg, *b);
  }
  OptionalNode multiply(OptionalNode a, OptionalNode b) {
    return a && b ? terms_.apply(Op::mul, *a, *b) : OptionalNode();
  }
  OptionalNode over(OptionalNode a, NodeId b) { return a ? terms_.apply(Op::div, *a, b) : a; }

  Parts times(const Parts& a, const Parts& b) {
    const OptionalNode re_re = multiply(a.re, b.re), im_im = multiply(a.im, b.im);
    const OptionalNode re_im = multiply(a.re, b.im), im_re = multiply(a.im, b.re);
    return {subtract(re_re, im_im), add(re_im, im_re)};
  }

  NodeId norm(const Parts& z) {
    const OptionalNode re_re = multiply(z.re, z.re);
    return or_zero(add(re_re, multiply(z.im, z.im)));
  }
  NodeId modulus(const Parts& z) {
    return z.re && z.im ? terms_.apply(Op::hypot, *z.re, *z.im) : terms_.apply(Op::abs, or_zero(z.re ? z.re : z.im));
  }
  NodeId part_with_domain(OptionalNode wanted, OptionalNode other) {
    return other ? terms_.where_defined(or_zero(wanted), *other) : or_zero(wanted);
  }

  template <class Each>
  NodeId sum_over_factors(const ComplexValue& z, Each each) {
    NodeId result = terms_.number(0);
    for (const auto& [base, power] : z.factors) {
      const NodeId own = each(base);
      result = terms_.apply(power > 0 ? Op::add : Op::sub, result,
                            terms_.apply(Op::mul, terms_.number(std::abs(power)), own));
    }
    return result;
  }

  // Those of a·b^sign.
  ComplexValue with_factors(const Parts& parts, const ComplexValue& a, const ComplexValue& b, int sign) {
    terms_.spend(16 + (1 + a.factors.size()) * b.factors.size());
    ComplexValue result{parts, a.factors, a.has_cancelled_pole || b.has_cancelled_pole};
    for (const ComplexValue::Factor& factor : b.factors) {
      const int power = sign * factor.power;
      result.has_cancelled_pole = result.has_cancelled_pole || (sign < 0 && factor.power < 0);
      const auto same = std::ranges::find_if(result.factors, [&](const ComplexValue::Factor& known) {
        return known.base == factor.base && (known.power > 0) == (power > 0);
      });
      if (same == result.factors.end()) {
        result.factors.push_back({factor.base, power});
      } else if (std::abs(same->power += power) > max_factor_power) {
        return one_factor(parts);
      }
    }
    return result;
  }

  Terms& terms_;
};

}  // namespace

bool names_imaginary_unit(std::string_view name) { return name == "i" || name == "j"; }

bool names_complex_function(std::string_view name) {
  static constexpr std::string_view names[] = {"re", "im", "real", "imag", "conj", "arg", "angle", "db", "phase"};
  return std::ranges::count(names, name) > 0;
}

Array imaginary(NodeId size) { return as_array(one_factor({{}, size})); }

std::optional<NodeId> real_value(const ComplexValue& z) { return z.parts.im ? std::nullopt : z.parts.re; }

Array combine_complex(Terms& terms, const Array& a, Symbol operation, const Array& b) {
  ComplexArithmetic arithmetic(terms);
  const ComplexValue x = as_complex(a), y = as_complex(b);
  if (operation == Symbol::times) return as_array(arithmetic.product(x, y));
  if (operation == Symbol::divide) return as_array(arithmetic.quotient(x, y));
  return as_array(one_factor(operation == Symbol::plus ? arithmetic.sum(x.parts, y.parts)
                                                       : arithmetic.difference(x.parts, y.parts)));
}

Array complex_power(Terms& terms, const Array& base, const Array& exponent) {
  ComplexArithmetic arithmetic(terms);
  const ComplexValue z = as_complex(base), w = as_complex(exponent);
  const OptionalNode real = real_value(w);
  if (!real) return as_array(arithmetic.untraced(pow(arithmetic.traced(z.parts), arithmetic.traced(w.parts))));
  const Interval n = terms.constant(*real).value_or(Interval::entire());
  if (n == Interval(0)) return terms.where_defined(terms.number(1), arithmetic.real_part(z.parts));
  if (n.is_point() && n == floor(n) && n.magnitude() <= max_factor_power)
    return as_array(arithmetic.power(z, static_cast<int>(n.lo())));
  return as_array(arithmetic.untraced(pow(arithmetic.traced(z.parts), terms.expression(*real))));
}

Array apply_complex(Terms& terms, Op op, const Array& z, Offset at) {
  ComplexArithmetic arithmetic(terms);
  const ComplexValue value = as_complex(z);
  if (op == Op::abs) return arithmetic.magnitude(value);
  if (op == Op::sqr) return as_array(arithmetic.power(value, 2));
  static constexpr std::pair<Op, Traced (*)(const Traced&)> functions[] = {
      {Op::exp, [](const Traced& x) { return exp(x); }},     {Op::log, [](const Traced& x) { return log(x); }},
      {Op::log10, [](const Traced& x) { return log10(x); }}, {Op::sqrt, [](const Traced& x) { return sqrt(x); }},
      {Op::sin, [](const Traced& x) { return sin(x); }},     {Op::cos, [](const Traced& x) { return cos(x); }},
      {Op::tan, [](const Traced& x) { return tan(x); }},     {Op::sinh, [](const Traced& x) { return sinh(x); }},
      {Op::cosh, [](const Traced& x) { return cosh(x); }},   {Op::tanh, [](const Traced& x) { return tanh(x); }}};
  for (const auto& [known, function] : functions) {
    if (known == op) return as_array(arithmetic.untraced(function(arithmetic.traced(value.parts))));
  }
  const OptionalNode real = real_value(value);
  if (!real) fail(at, "this function takes no complex argument");
  return terms.apply(op, *real);
}

Array call_complex_function(Terms& terms, std::string_view name, const Array& z) {
  ComplexArithmetic arithmetic(terms);
  ComplexValue value = as_complex(z);
  if (name == "re" || name == "real") return arithmetic.real_part(value.parts);
  if (name == "im" || name == "imag") return arithmetic.imaginary_part(value.parts);
  if (name == "db") return arithmetic.decibels(value);
  if (name == "phase") return arithmetic.phase(value);
  if (name != "conj") return arithmetic.argument(value.parts);
  if (z.complex() == nullptr) return z;
  terms.spend(value.factors.size());
  value.parts = arithmetic.conjugate(value.parts);
  for (ComplexValue::Factor& factor : value.factors) factor.base = arithmetic.conjugate(factor.base);
  return as_array(std::move(value));
}

Array complex_derivative(Terms& terms, const Array& z, NodeId variable) {
  Parts parts = as_complex(z).parts;
  for (OptionalNode* part : {&parts.re, &parts.im}) {
    if (*part) *part = terms.derivative(**part, variable);
  }
  return as_array(one_factor(parts));
}

}  // namespace pincer::detail
