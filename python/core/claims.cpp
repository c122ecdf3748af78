// The bindings of prove().
#include "pincer/prove.hpp"
#include "pincer/read.hpp"
#include "searches.hpp"

namespace pincer::python {
namespace {

// What is given and what is claimed, as two problems over the same variables, and the notes.
std::tuple<Problem, Problem, std::vector<std::string>> read_claims(const std::vector<std::string>& statements,
                                                                   const std::vector<std::string>& assumptions,
                                                                   const NamedBounds& parameters) {
  const Reading reading = read_input({.statements = statements,
                                      .parameters = declared<Parameter>(parameters),
                                      .given = assumptions,
                                      .states_ends = true});
  const auto& [variables, formulas, constraints] = reading.problem;
  const auto first_claim = constraints.begin() + static_cast<std::ptrdiff_t>(reading.given_constraints);
  return {{variables, formulas, {constraints.begin(), first_claim}},
          {variables, {}, {first_claim, constraints.end()}},
          reading.notes};
}

py::tuple run_prove(const Problem& given, const Problem& claims, Options options) {
  const Verdict x = interruptible(options, [&](Options o) { return prove(given, claims.constraints, o); });
  py::list parameters;
  for (const auto& [name, bounds] : x.parameters) parameters.append(py::make_tuple(name, bounds.outer()));
  return py::make_tuple(to_string(x.status), x.counterexample, parameters, x.claim, x.has_value, x.is_vacuous, x.boxes,
                        x.seconds, fields_of_obstacles(x.obstacles), picture_of(given, claims.constraints, x));
}

}  // namespace

void bind_claims(py::module_& core) {
  core.def("read_claims", read_claims);
  core.def("prove", run_prove);
}

}  // namespace pincer::python
