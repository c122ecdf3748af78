// It returns the fields of its result as a tuple, for python/pincer/_roundoff.py.
#include "pincer/roundoff.hpp"

#include <tuple>

#include "searches.hpp"

namespace pincer::python {
namespace {

struct ErrorPicture {
  FloatProgram program;
  Roundoff result;
  std::size_t variable;
};

using ProgramText = std::tuple<std::vector<std::string>, std::vector<ProblemFile>, std::string>;
using ModelFields = std::tuple<std::optional<std::string>, bool, double>;

py::tuple fields_of_place(const OperationPlace& x) {
  return py::make_tuple(x.operation, x.file, x.line, x.column, py::bytes(x.text));
}

py::tuple run_roundoff(const Problem& domain, const std::optional<ProgramText>& text, const ModelFields& fields,
                       int measure, std::optional<std::size_t> over, Options options) {
  const auto& [precision, real_inputs, function_ulps] = fields;
  const FloatModel model{precision ? std::optional(precision_named(*precision)) : std::nullopt, real_inputs,
                         function_ulps};
  const FloatProgram program =
      text ? FloatProgram(Input{std::get<0>(*text), std::get<1>(*text), std::get<2>(*text)}, domain, model)
           : FloatProgram(domain, model);
  const Roundoff x = interruptible(options, [&](Options o) {
    return roundoff(program, {o, static_cast<ErrorMeasure>(measure), over});
  });
  py::list errors, hazards, sources, profile;
  for (const WorstError* worst : {&x.absolute, &x.relative, &x.ulps})
    errors.append(py::make_tuple(worst->error, worst->witness, worst->exact_witness));
  for (const Hazard& one : x.hazards)
    hazards.append(py::make_tuple(to_string(one.exception), fields_of_place(one.place), one.where, one.occurs));
  for (const ErrorSource& one : x.sources) sources.append(py::make_tuple(fields_of_place(one.place), one.error));
  for (const ErrorSlice& one : x.profile) profile.append(py::make_tuple(one.side, one.error));
  return py::make_tuple(to_string(x.status), errors, x.exception_free, hazards, sources, profile, program.assumptions(),
                        x.boxes, x.seconds, ErrorPicture{program, x, over.value_or(0)});
}

}  // namespace

void bind_roundoff(py::module_& core) {
  py::class_<ErrorPicture>(core, "ErrorPicture", py::module_local())
      .def("draw", [](const ErrorPicture& x, const std::string& title, const std::vector<std::string>& axes) {
        if (x.result.profile.empty()) throw Error("there is nothing to plot: name a variable, as in over='x'");
        return plot(x.program, x.result, x.variable, {title, axes});
      });
  core.def("roundoff", run_roundoff);
}

}  // namespace pincer::python
