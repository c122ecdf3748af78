// The fields of a flow cross as tuples, in the order of the classes in python/pincer/_flow.py.
#include "pincer/flow.hpp"

#include "pincer/plot.hpp"
#include "pincer/read.hpp"
#include "searches.hpp"

namespace pincer::python {
namespace {

struct FlowPicture {
  FlowProblem problem;
  Flow flow;
};

py::object fields_of_witness(const std::optional<FlowWitness>& x) {
  return x ? py::object(py::make_tuple(x->start, x->t)) : py::none();
}

py::list fields_of_bounds(std::span<const FlowBounds> all) {
  py::list list;
  for (const FlowBounds& x : all) {
    py::list lowest, highest;
    for (const auto& witness : x.lowest) lowest.append(fields_of_witness(witness));
    for (const auto& witness : x.highest) highest.append(fields_of_witness(witness));
    list.append(py::make_tuple(x.t, x.outer, x.inner, lowest, highest));
  }
  return list;
}

// The reader sees the names of the disturbances, but not their ranges, which need not have a text.
FlowProblem read_statements_of_flow(const std::vector<std::string>& statements, const NamedBounds& parameters,
                                    const NamedBounds& disturbances, const std::vector<std::string>& claims) {
  std::vector<std::string> ranges;
  ranges.reserve(disturbances.size());
  for (const auto& [name, bounds] : disturbances) ranges.push_back(name + " in [-inf, inf]");
  FlowProblem problem =
      read_flow({.statements = statements, .parameters = declared<Parameter>(parameters)}, ranges, claims);
  std::ranges::copy(declared<Variable>(disturbances), problem.variables.end() - std::ssize(disturbances));
  return problem;
}

py::tuple run_flow(const FlowProblem& problem, double from, Interval until, const Box& at, std::size_t samples,
                   Options options) {
  FlowPicture picture{problem, {}};
  picture.problem.from = from;
  picture.flow = interruptible(options, [&](Options o) { return flow(picture.problem, until, {at, samples, o}); });
  const Flow& x = picture.flow;
  py::list names;
  for (const Variable& variable : problem.variables) names.append(variable.name);
  for (const Parameter& parameter : x.parameters) names.append(parameter.name);
  return py::make_tuple(names, to_string(x.status), x.reached, to_string(x.stop), x.narrow, fields_of_bounds(x.at),
                        fields_of_bounds({&x.tube, 1}), fields_of_bounds(x.samples),
                        fields_of_witness(x.counterexample), x.boxes, picture);
}

}  // namespace

void bind_flow(py::module_& core) {
  using Texts = const std::vector<std::string>&;
  py::class_<FlowProblem>(core, "FlowProblem", py::module_local())
      .def(py::init([](const Function& field, const NamedBounds& variables, std::size_t disturbances, bool is_map,
                       const std::vector<std::pair<Function, int>>& claims) {
        FlowProblem problem{field, declared<Variable>(variables), disturbances, is_map};
        for (const auto& [f, relation] : claims) problem.claims.push_back({f, static_cast<Relation>(relation)});
        return problem;
      }))
      .def_static("read", read_statements_of_flow);
  py::class_<FlowPicture>(core, "FlowPicture", py::module_local())
      .def("draw",
           [](const FlowPicture& x, const std::string& title, Texts axes, const std::vector<std::size_t>& states) {
             return plot(x.problem, x.flow, {title, axes}, states);
           })
      .def("draw_plane",
           [](const FlowPicture& x, const std::string& title, Texts axes, std::size_t across, std::size_t up) {
             return plot_phase_plane(x.problem, x.flow, {title, axes}, across, up);
           });
  core.def("flow", run_flow);
}

}  // namespace pincer::python
