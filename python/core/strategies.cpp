// Contractors, box helpers, and the searches with parts of the user's own.
// A Subproblem crosses as the tuple (box, lower, guess).
#include <memory>

#include "pincer/box.hpp"
#include "pincer/strategy.hpp"
#include "searches.hpp"

namespace pincer::python {
namespace {

using SubproblemFields = std::tuple<Box, double, std::vector<double>>;
using OptionalFunction = const std::optional<py::function>&;

std::vector<SubproblemFields> as_fields(std::span<const Subproblem> subproblems) {
  std::vector<SubproblemFields> fields;
  for (const Subproblem& s : subproblems) fields.emplace_back(s.box, s.lower, s.guess);
  return fields;
}

std::vector<Subproblem> as_subproblems(const std::vector<SubproblemFields>& fields) {
  std::vector<Subproblem> subproblems;
  subproblems.reserve(fields.size());
  for (const auto& [box, lower, guess] : fields) subproblems.push_back({box, lower, guess});
  return subproblems;
}

Contractor custom_contractor(std::string name, int keeps, const py::function& body) {
  const auto call = [body = Callback(body)](std::span<Subproblem> subproblems, double cutoff) {
    const auto results = body.call<std::vector<SubproblemFields>>(as_fields(subproblems), cutoff);
    if (results.size() != subproblems.size()) throw Error("a contractor changed the number of subproblems");
    std::ranges::move(as_subproblems(results), subproblems.begin());
  };
  return Contractor::custom(std::move(name), static_cast<Keeps>(keeps), call);
}

std::vector<SubproblemFields> contracted(const Contractor& contractor, const std::vector<SubproblemFields>& fields,
                                         double cutoff) {
  std::vector<Subproblem> subproblems = as_subproblems(fields);
  without_gil([&] { contractor.contract(subproblems, cutoff); });
  return as_fields(subproblems);
}

SubproblemFields run_linear_program(const std::vector<double>& cost,
                                    const std::vector<std::pair<std::vector<double>, Interval>>& rows, const Box& box,
                                    double cutoff, const std::vector<double>& multipliers) {
  std::vector<LinearConstraint> constraints;
  constraints.reserve(rows.size());
  for (const auto& [coefficients, range] : rows) constraints.push_back({coefficients, range});
  Subproblem result;
  without_gil([&] { result = bound_linear_program(cost, constraints, box, cutoff, multipliers); });
  return {result.box, result.lower, result.guess};
}

Strategy strategy_of(const std::optional<Contractor>& contractor, OptionalFunction brancher, OptionalFunction stop,
                     double cutoff, bool local_search, OptionalFunction on_incumbent) {
  Strategy strategy{.contractor = contractor, .cutoff = cutoff, .local_search = local_search};
  if (brancher) {
    strategy.brancher = [f = Callback(*brancher)](const Subproblem& s) -> std::optional<Split> {
      const auto split = f.call<std::optional<std::pair<std::size_t, double>>>(s.box, s.lower, s.guess);
      if (!split) return std::nullopt;
      return Split{split->first, split->second};
    };
  }
  if (stop) {
    strategy.stop = [f = Callback(*stop)](const Progress& p) {
      return f.call<bool>(p.boxes, p.open, p.seconds, p.enclosure);
    };
  }
  if (on_incumbent) {
    strategy.on_incumbent = [f = Callback(*on_incumbent)](const Box& point, Interval value) {
      f.call<void>(point, value);
    };
  }
  return strategy;
}

py::tuple run_branch_and_bound(const Problem& problem, const Strategy& strategy, Options options) {
  const auto x = interruptible(options, [&](Options o) { return branch_and_bound(problem, strategy, o); });
  return py::make_tuple(to_string(x.status), x.value, x.point, x.boxes, x.seconds, as_fields(x.open),
                        fields_of_obstacles(x.obstacles));
}

py::tuple run_branch_and_prune(const Problem& problem, const Strategy& strategy, Options options) {
  return fields_of_solutions(problem,
                             interruptible(options, [&](Options o) { return branch_and_prune(problem, strategy, o); }));
}

void bind_box_ops(py::module_& core) {
  core.def("box_is_empty", [](const Box& box) { return box_ops::is_empty(box); });
  core.def("box_is_bounded", [](const Box& box) { return box_ops::is_bounded(box); });
  core.def("box_is_subset", [](const Box& box, const Box& of) { return box_ops::is_subset(box, of); });
  core.def("box_intersects", [](const Box& box, const Box& other) { return box_ops::intersects(box, other); });
  core.def("box_hull", [](Box box, const Box& other) {
    box_ops::hull_with(box, other);
    return box;
  });
  core.def("box_intersect", [](Box box, const Box& other) {
    return box_ops::intersect_with(box, other) ? std::optional(box) : std::nullopt;
  });
  core.def("box_midpoint", [](const Box& box) { return box_ops::midpoint(box); });
  core.def("box_volume", [](const Box& box) { return box_ops::volume(box); });
  core.def("box_widest_side", [](const Box& box, const Box& whole) { return box_ops::widest_side(box, whole); });
  core.def("box_bisect",
           [](const Box& box, std::size_t side, std::optional<double> at) { return box_ops::bisect(box, side, at); });
}

}  // namespace

void bind_strategies(py::module_& core) {
  py::class_<Contractor>(core, "Contractor", py::module_local())
      .def_static("hc4", &Contractor::hc4)
      .def_static("shaving", &Contractor::shaving)
      .def_static("affine", &Contractor::affine)
      .def_static("optimality", &Contractor::optimality)
      .def_static("relaxation", &Contractor::relaxation)
      .def_static("bound_tightening", &Contractor::bound_tightening)
      .def_static("quadratic", &Contractor::quadratic)
      .def_static("polytope_hull", &Contractor::polytope_hull)
      .def_static("newton", &Contractor::newton)
      .def_static("envelopes", &Contractor::envelopes)
      .def_static("growth", &Contractor::growth)
      .def_static("for_minimize", &Contractor::for_minimize)
      .def_static("for_solve", &Contractor::for_solve)
      .def_static("custom", custom_contractor)
      .def_static("sequence", &Contractor::sequence)
      .def_static("any_of", &Contractor::any_of)
      .def("fixpoint", &Contractor::fixpoint)
      .def("adaptive", &Contractor::adaptive)
      .def("on", &Contractor::on)
      .def("keeps", [](const Contractor& contractor) { return static_cast<int>(contractor.keeps()); })
      .def("contracted", contracted);
  py::class_<Strategy>(core, "Strategy", py::module_local()).def(py::init(&strategy_of));
  core.def("bound_linear_program", run_linear_program);
  core.def("branch_and_bound", run_branch_and_bound);
  core.def("branch_and_prune", run_branch_and_prune);
  bind_box_ops(core);
}

}  // namespace pincer::python
