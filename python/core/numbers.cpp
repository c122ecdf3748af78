// Intervals, affine forms and expressions.
#include <cfenv>
#include <map>
#include <string_view>
#include <unordered_map>

#include "bindings.hpp"
#include "pincer/affine.hpp"
#include "pincer/read.hpp"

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
  static const std::unordered_map<std::string_view, Number (*)(const Number&)> functions{
      PINCER_UNARY(-, "") PINCER_UNARY(sqr, "") PINCER_UNARY_FUNCTIONS(PINCER_UNARY)};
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
  py::class_<Affine>(core, "Affine", py::module_local())
      .def(py::init<Interval>())
      .def(
          "unary", [](const Affine& x, std::string_view name) { return apply_unary(name, x); }, Quiet())
      .def(
          "binary", [](const Affine& x, std::string_view name, const Affine& y) { return apply_binary(name, x, y); },
          Quiet())
      .def(
          "power", [](const Affine& x, double y) { return pow(x, y); }, Quiet())
      .def(
          "if_negative", [](const Affine& x, const Affine& y, const Affine& z) { return if_negative(x, y, z); },
          Quiet())
      .def("outer", &Affine::outer)
      .def("inner", &Affine::inner)
      .def("min", &Affine::min)
      .def("max", &Affine::max)
      .def("error_bound", &Affine::error_bound)
      .def("is_continuous", &Affine::is_continuous)
      .def("centre", &Affine::centre)
      .def("private_error", &Affine::private_error)
      .def("coefficient", &Affine::coefficient)
      .def("contribution", &Affine::contribution)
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
  core.def("of_order", apply_of_order<Interval>, Quiet());
  core.def("of_order", apply_of_order<Affine>, Quiet());
  core.def("of_order", apply_of_order<Expression>, Quiet());
}

}  // namespace pincer::python
