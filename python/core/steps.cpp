// What works on one box or one set of forms, with no search.
#include "bindings.hpp"
#include "pincer/estimate.hpp"
#include "pincer/solve.hpp"
#include "pincer/taylor.hpp"
#include "pincer/zonotope.hpp"

namespace pincer::python {
namespace {

template <class Shape>
py::class_<Shape> bind_shape(py::module_& core, const char* name) {
  return py::class_<Shape>(core, name, py::module_local())
      .def("centre", &Shape::centre)
      .def("generators", &Shape::generators)
      .def("volume", &Shape::volume)
      .def("vertices", &Shape::vertices)
      .def("contains", [](const Shape& x, const std::vector<double>& point) { return x.contains(point); });
}

template <auto step>
auto contraction_by(const Equations& equations, const Box& box) {
  const Contraction result = (equations.*step)(box);
  return std::pair(result.box, to_string(result.proof));
}

Box gradient_on_box(const Problem& problem) {
  Box box;
  box.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) box.push_back(variable.bounds.outer());
  return gradient(problem.formulas.at(0), box);
}

template <class Number>
auto coefficients_along(const Function& f, const std::vector<std::vector<Number>>& curve, int order) {
  return taylor_coefficients(f, curve, order);
}

}  // namespace

void bind_steps(py::module_& core) {
  using AffineForms = const std::vector<Affine>&;
  bind_shape<Zonotope>(core, "Zonotope").def(py::init([](AffineForms forms) { return Zonotope::around(forms); }));
  bind_shape<Parallelotope>(core, "Parallelotope").def_static("within", [](AffineForms forms) {
    return Parallelotope::within(forms);
  });
  py::class_<Equations>(core, "Equations", py::module_local())
      .def(py::init([](const std::vector<Function>& functions) { return Equations(functions); }))
      .def("excludes", &Equations::excludes)
      .def("is_injective", &Equations::is_injective)
      .def("krawczyk", contraction_by<&Equations::krawczyk>)
      .def("krawczyk_moore", contraction_by<&Equations::krawczyk_moore>)
      .def("gauss_seidel", contraction_by<&Equations::gauss_seidel>)
      .def("simplified_newton", contraction_by<&Equations::simplified_newton>)
      .def("test", [](const Equations& equations, const std::vector<double>& near, int rule) {
        return equations.test(near, static_cast<RadiusRule>(rule));
      });
  core.def("gradient", gradient_on_box);
  core.def("taylor_coefficients", coefficients_along<Interval>);
  core.def("taylor_coefficients", coefficients_along<Taylor>);
}

}  // namespace pincer::python
