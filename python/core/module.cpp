#include "bindings.hpp"

PYBIND11_MODULE(_core, core) {
  core.attr("version") = PINCER_VERSION;
  const auto& error = pybind11::register_local_exception<pincer::Error>(core, "Error", PyExc_ValueError);
  error.attr("__module__") = "pincer";
  error.attr("__doc__") = "Bad input. The message names the cause and, for text, the place.";
  pincer::python::bind_numbers(core);
  pincer::python::bind_problems(core);
  pincer::python::bind_steps(core);
  pincer::python::bind_plan(core);
  pincer::python::bind_searches(core);
  pincer::python::bind_roundoff(core);
  pincer::python::bind_flow(core);
  pincer::python::bind_claims(core);
  pincer::python::bind_strategies(core);
}
