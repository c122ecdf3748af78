// Intervals, forms and expressions.
#include <cfenv>
#include <map>
#include <string_view>
#include <unordered_map>

#include "bindings.hpp"
#include "pincer/affine.hpp"
#include "pincer/matrix.hpp"
#include "pincer/read.hpp"
#include "pincer/stored_form.hpp"

namespace pincer::python {
namespace {

// NumPy warns of the floating-point flags that it finds after a loop over objects. Ours mean nothing to the caller.
struct FlagClearer {
  ~FlagClearer() {
    if (std::fetestexcept(flags) != 0) std::feclearexcept(flags);
  }
  static constexpr int flags = FE_ALL_EXCEPT & ~FE_INEXACT;
};
using Quiet = py::call_guard<FlagClearer>;

template <class Number>
Number apply_unary(std::string_view name, const Number& x) {
#define PINCER_UNARY(f, ...) {#f, [](const Number& a) -> Number { return f(a); }},
  static const std::unordered_map<std::string_view, Number (*)(const Number&)> functions{PINCER_UNARY(
      -, "") PINCER_UNARY(sqr, "") PINCER_UNARY(trunc, "") PINCER_UNARY(rint, "") PINCER_UNARY_FUNCTIONS(PINCER_UNARY)};
#undef PINCER_UNARY
  return functions.at(name)(x);
}

template <class Number>
Number apply_binary(std::string_view name, const Number& x, const Number& y) {
  if (name == "+") return x + y;
  if (name == "-") return x - y;
  if (name == "*") return x * y;
  if (name == "/") return x / y;
  if (name == "pow") return pow(x, y);
  if (name == "atan2") return atan2(x, y);
  if (name == "hypot") return hypot(x, y);
  if (name == "min") return min(x, y);
  if (name == "max") return max(x, y);
  if (name == "fmod") return fmod(x, y);
  if (name == "copysign") return copysign(x, y);
  if (name == "intersect") return intersect(x, y);
  if constexpr (std::is_same_v<Number, Expression>) {
    if (name == "hull") throw Error("a traced function must say which branch it takes: use pincer.where");
  } else {
    if (name == "hull") return hull(x, y);
  }
  throw Error("there is no operation " + std::string(name));
}

template <class Number>
Number apply_of_order(std::string_view name, int order, const Number& x) {
#define PINCER_OF_ORDER(f, ...) \
  if (name == #f) return f(order, x);
  PINCER_FUNCTIONS_OF_ORDER(PINCER_OF_ORDER)
#undef PINCER_OF_ORDER
  throw Error("there is no operation " + std::string(name));
}

/// The parts are those of each operand in turn.
template <class Number>
std::array<Number, 2> apply_complex(std::string_view name, int n, const std::vector<Number>& parts) {
  using Complex = std::complex<Number>;
  const auto value = [&]() -> Complex {
    const Complex z(parts.at(0), parts.at(1));
    if (name == "exp") return std::exp(z);
    if (name == "log") return std::log(z);
    if (name == "log10") return std::log10(z);
    if (name == "sqrt") return std::sqrt(z);
    if (name == "sin") return std::sin(z);
    if (name == "cos") return std::cos(z);
    if (name == "tan") return std::tan(z);
    if (name == "sinh") return std::sinh(z);
    if (name == "cosh") return std::cosh(z);
    if (name == "tanh") return std::tanh(z);
    if (name == "whole power") return std::pow(z, n);
    if (name == "real power") return std::pow(z, parts.at(2));
    const Complex w(parts.at(2), parts.at(3));
    return name == "*" ? z * w : name == "/" ? z / w : std::pow(z, w);
  }();
  return {value.real(), value.imag()};
}

/// What takes any of the number types.
template <class Number>
void bind_overloads(py::module_& core) {
  using Numbers = const std::vector<Number>&;
  core.def("of_order", apply_of_order<Number>, Quiet());
  core.def("complex_function", apply_complex<Number>, Quiet());
  core.def(
      "known",
      [](const Number& x) {
        const detail::Known known = detail::known(x);
        return std::pair(known.range, known.is_defined);
      },
      Quiet());
  core.def(
      "multiply", [](const py::buffer& a, Numbers x) { return multiply(items_of<const double>(a.request()), x); },
      Quiet());
  core.def(
      "solve_linear", [](Numbers a, Numbers b) { return solve_linear(a, b); }, Quiet());
}

/// What affine and Taylor forms share.
template <class Form>
py::class_<Form> bind_form(py::module_& core, const char* name) {
  return py::class_<Form>(core, name, py::module_local())
      .def(py::init<Interval>())
      .def(
          "unary", [](const Form& x, std::string_view f) { return apply_unary(f, x); }, Quiet())
      .def(
          "binary", [](const Form& x, std::string_view f, const Form& y) { return apply_binary(f, x, y); }, Quiet())
      .def(
          "power", [](const Form& x, double y) { return pow(x, y); }, Quiet())
      .def(
          "if_negative", [](const Form& x, const Form& y, const Form& z) { return if_negative(x, y, z); }, Quiet())
      .def("outer", &Form::outer, Quiet())
      .def("inner", &Form::inner, Quiet())
      .def("min", &Form::min, Quiet())
      .def("max", &Form::max, Quiet())
      .def("is_continuous", &Form::is_continuous);
}

std::pair<Box, Box> both_of(Corners corners) { return {std::move(corners.min), std::move(corners.max)}; }

void bind_taylor(py::module_& core) {
  bind_form<Taylor>(core, "Taylor")
      .def_static("variables", [](const std::vector<Bounds>& box, int order) { return Taylor::variables(box, order); })
      .def_static("parameter", &Taylor::parameter)
      .def("order", &Taylor::order)
      .def("remainder", &Taylor::remainder)
      .def("at", &Taylor::at)
      .def("witnesses", [](const Taylor& x) { return both_of(x.witnesses()); })
      .def("polynomial", [](const Taylor& x) {
        py::list terms;
        for (const TaylorTerm& term : x.polynomial()) terms.append(py::make_tuple(term.variables, term.coefficient));
        return terms;
      });
}

void bind_bounds(py::module_& core) {
  py::class_<Bounds>(core, "Bounds", py::module_local())
      .def(py::init(&Bounds::between))
      .def_static("read", read_bounds)
      .def_static("whole", &Bounds::whole)
      .def_static("one_of", &Bounds::one_of)
      .def("lower", &Bounds::lower)
      .def("upper", &Bounds::upper)
      .def("outer", &Bounds::outer)
      .def("is_discrete", &Bounds::is_discrete)
      .def("values", &Bounds::values);
}

void bind_interval(py::module_& core) {
  core.def("interval_unary", apply_unary<Interval>, Quiet());
  core.def("interval_binary", apply_binary<Interval>, Quiet());
  core.def(
      "interval_power", [](Interval x, double y) { return pow(x, y); }, Quiet());
  core.def("interval_between", [](double lo, double hi) { return Interval(lo, hi); });
  core.def("interval_text", [](Interval x, int digits, bool is_inner) {
    return to_string(x, digits, is_inner ? Rounding::inward : Rounding::outward);
  });
  core.def("measures", [](Interval x) {
    return std::tuple(x.mid(), x.radius(), x.width(), x.magnitude(), x.mignitude(), x.is_point());
  });
  core.def("contains", [](Interval x, Interval y) { return x.contains(y); });
  core.def("hull", [](Interval x, Interval y) { return hull(x, y); });
  core.def("intersect", [](Interval x, Interval y) { return intersect(x, y); });
  core.def("parse_interval", [](std::string_view text) { return Interval::parse(text); });
  core.def("read_constant", [](std::string_view text) { return read_constant(text); });
}

void bind_affine(py::module_& core) {
  bind_form<Affine>(core, "Affine")
      .def("error_bound", &Affine::error_bound)
      .def("centre", &Affine::centre)
      .def("private_error", &Affine::private_error)
      .def("coefficient", &Affine::coefficient)
      .def("contribution", &Affine::contribution)
      .def("witnesses",
           [](const Affine& x, const std::vector<Affine>& variables) { return both_of(x.witnesses(variables)); })
      .def("terms",
           [](const Affine& x) {
             py::list terms;
             for (const Term& term : x.terms())
               terms.append(
                   py::make_tuple(term.symbol == Symbol::range ? "range" : "error", term.index, term.coefficient));
             return terms;
           })
      .def("facts",
           [](const Affine& x) {
             const auto [context, options, regularity, origin] = detail::facts_of(x);
             const std::tuple choices(static_cast<int>(options.linearisation), static_cast<int>(options.product),
                                      options.symbol_budget);
             return std::tuple(reinterpret_cast<std::uintptr_t>(context), choices, static_cast<int>(regularity),
                               origin);
           })
      .def("with_facts",
           [](const Affine& x, Interval range, int regularity, int origin) {
             return detail::with_facts(x, range, static_cast<Regularity>(regularity), origin);
           })
      .def("text", [](const Affine& x, int digits) { return to_string(x, digits); });
  core.def("condense", [](std::vector<Affine> forms, std::size_t budget) {
    condense(forms, budget);
    return forms;
  });

  py::class_<AffineOptions>(core, "AffineOptions", py::module_local())
      .def(py::init([](int linearisation, int product, std::size_t symbol_budget) {
        return AffineOptions{static_cast<Linearisation>(linearisation), static_cast<Product>(product), symbol_budget};
      }));
  py::class_<Context>(core, "Context", py::module_local())
      .def(py::init<const AffineOptions&>())
      .def("variable", py::overload_cast<const Bounds&>(&Context::variable))
      .def("parameter", [](Context& context, const Bounds& bounds) { return context.parameter(bounds.outer()); });
}

void bind_expression(py::module_& core) {
  using Traced = const Expression&;
  py::class_<Expression>(core, "Expression", py::module_local())
      .def(py::init<Interval>())
      .def_static("parse", &Expression::parse)
      .def_static("parameter",
                  [](std::string name, const Bounds& bounds) {
                    return Expression(Parameter{std::move(name), bounds});
                  })
      .def(
          "unary", [](Traced x, std::string_view name) { return apply_unary(name, x); }, Quiet())
      .def(
          "binary", [](Traced x, std::string_view name, Traced y) { return apply_binary(name, x, y); }, Quiet())
      .def(
          "if_negative", [](Traced x, Traced y, Traced z) { return if_negative(x, y, z); }, Quiet());
}

}  // namespace

void bind_numbers(py::module_& core) {
#define PINCER_MEANING(name, values, range, meaning) {#name, meaning},
  core.attr("unary_functions") =
      std::map<std::string, std::string>{{"sqr", "The square"}, PINCER_UNARY_FUNCTIONS(PINCER_MEANING)};
  core.attr("functions_of_order") = std::map<std::string, std::string>{PINCER_FUNCTIONS_OF_ORDER(PINCER_MEANING)};
#undef PINCER_MEANING
  bind_bounds(core);
  bind_interval(core);
  bind_affine(core);
  bind_expression(core);
  bind_taylor(core);
  bind_overloads<Affine>(core);
  bind_overloads<Expression>(core);
  bind_overloads<Taylor>(core);
  bind_overloads<Interval>(core);
}

}  // namespace pincer::python
