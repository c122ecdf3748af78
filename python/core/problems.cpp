// Functions and problems, from text and from traces.
#include "interpreter.hpp"
#include "pincer/affine.hpp"
#include "pincer/bvp.hpp"
#include "pincer/read.hpp"
#include "pincer/taylor.hpp"

namespace pincer::python {
namespace {

using Relations = std::vector<std::pair<Function, int>>;

std::vector<Function> trace(std::size_t arity, const py::function& body) {
  return Function::trace_all(arity, [&](const std::vector<Expression>& variables) {
    const py::object argument = py::cast(variables, py::return_value_policy::copy);
    PyObject* results = nullptr;
    enter_python([&] { results = PyObject_CallOneArg(body.ptr(), argument.ptr()); });
    if (results == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(results).cast<std::vector<Expression>>();
  });
}

Expression value_of(const Function& constant) { return constant(std::span<const Expression>()); }

Problem extended(Problem problem, const NamedBounds& variables, const std::vector<Function>& formulas,
                 const Relations& constraints) {
  problem.variables = declared<Variable>(variables);
  problem.formulas.insert(problem.formulas.end(), formulas.begin(), formulas.end());
  for (const auto& [f, relation] : constraints) problem.constraints.push_back({f, static_cast<Relation>(relation)});
  return problem;
}

template <class Named>
NamedBounds named(const std::vector<Named>& items) {
  NamedBounds pairs;
  for (const Named& item : items) pairs.emplace_back(item.name, item.bounds);
  return pairs;
}

// The ends come as functions of no variable, so that the problem shares no expression with another thread.
using End = std::pair<Function, Function>;
BoundaryValueProblem boundary_problem(const Function& f, const std::optional<End>& left, const End& right) {
  BoundaryValueProblem problem{f, std::nullopt, {value_of(right.first), value_of(right.second)}};
  if (left) problem.left = {value_of(left->first), value_of(left->second)};
  return problem;
}

}  // namespace

void bind_problems(py::module_& core) {
  using Texts = const std::vector<std::string>&;
  py::class_<Function>(core, "Function", py::module_local())
      .def(py::init([](std::string_view formula, Texts variables, const NamedBounds& parameters) {
        return Function::parse(formula, variables, declared<Parameter>(parameters));
      }))
      .def_static("stack", &Function::stack)
      .def("value", value_of)
      .def("outputs", &Function::outputs)
      .def("output", &Function::output)
      .def("parameters", [](const Function& f) { return named(f.parameters()); })
      .def("on_float", &Function::values<std::vector<double>>)
      .def("on_interval", &Function::values<Box>)
      .def("on_affine", &Function::values<std::vector<Affine>>)
      .def("on_taylor", &Function::values<std::vector<Taylor>>)
      .def("on_expression", &Function::values<std::vector<Expression>>)
      .def("derivative", &Function::derivative)
      .def("jacobian", &Function::jacobian)
      .def("gradient", &Function::gradient)
      .def("text", [](const Function& f, Texts variables) { return to_string(f, variables); });
  core.def("trace", trace);

  py::class_<Problem>(core, "Problem", py::module_local())
      .def_static("read",
                  [](Texts statements, const NamedBounds& parameters, int undeclared) {
                    Reading reading = read_with_notes(statements, declared<Parameter>(parameters),
                                                      static_cast<Undeclared>(undeclared));
                    return std::tuple(std::move(reading.problem), reading.notes, reading.has_unknown_e);
                  })
      .def_static("read_input",
                  [](Texts statements, const std::vector<ProblemFile>& files, const std::string& name,
                     const NamedBounds& parameters, int undeclared) {
                    Reading reading = read_input({.statements = statements,
                                                  .files = files,
                                                  .name = name,
                                                  .parameters = declared<Parameter>(parameters),
                                                  .undeclared = static_cast<Undeclared>(undeclared)});
                    return std::tuple(std::move(reading.problem), reading.notes, reading.formula_names,
                                      reading.nominal);
                  })
      .def("extended", extended)
      .def_readwrite("formulas", &Problem::formulas)
      .def("variables", [](const Problem& x) { return named(x.variables); })
      .def("counts", [](const Problem& x) { return std::pair(x.formulas.size(), x.constraints.size()); });

  py::class_<ProblemFile>(core, "ProblemFile", py::module_local())
      .def(py::init<std::string_view, std::string, std::string, std::string>())
      .def("names", &ProblemFile::names)
      .def("problem", &ProblemFile::problem);

  py::class_<BoundaryValueProblem>(core, "BoundaryValueProblem", py::module_local())
      .def(py::init(&boundary_problem))
      .def_static("read", [](Texts statements, const NamedBounds& parameters) {
        return read_bvp(statements, declared<Parameter>(parameters));
      });
}

}  // namespace pincer::python
