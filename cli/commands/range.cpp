#include <algorithm>
#include <charconv>

#include "captions.hpp"
#include "csv.hpp"
#include "ranges.hpp"

namespace pincer::cli {
namespace {

SweepOptions sweep_options(const Invocation& call, const Reading& reading, const std::string& name) {
  const std::vector<Variable>& variables = reading.problem.variables;
  const auto variable = std::ranges::find(variables, name, &Variable::name);
  if (variable == variables.end()) throw Error("--sweep names '" + name + "', which is not a variable with a range");
  SweepOptions along{.variable = static_cast<std::size_t>(variable - variables.begin()),
                     .logarithmic = call.has("--log"),
                     .with_band = call.has("--plot"),
                     .logarithmic_values = call.has("--log-y"),
                     .nominal = reading.nominal};
  if (const std::optional<std::string> text = call.value("--points")) {
    const auto [end, error] = std::from_chars(text->data(), text->data() + text->size(), along.points);
    if (error != std::errc{} || end != text->data() + text->size())
      throw Error("--points must be a whole number, not '" + *text + "'");
  }
  return along;
}

Status run_sweep(Invocation& call, const Reading& reading, const std::string& name) {
  if (call.has("--plot") && reading.problem.formulas.size() > 6)
    throw Error("a plot of a sweep takes from 1 to 6 formulas");
  Captions captions = captions_of(call);
  captions.axes = reading.formula_names;
  const std::vector<std::string> labels = call.values("--ylabel");
  if (labels.size() > captions.axes.size()) throw Error("--ylabel is given once for each formula, at most");
  std::ranges::copy(labels, captions.axes.begin());
  captions.axes.insert(captions.axes.begin(), call.value("--xlabel").value_or(name));
  const Sweep result = sweep(reading.problem, sweep_options(call, reading, name), call.search());
  if (call.has("--plot")) call.plot = plot(reading.problem, result, captions);
  write_sweep(call, reading, result);
  return result.status;
}

Status run_range(Invocation& call) {
  const Reading reading = call.reading();
  const Problem& problem = reading.problem;
  if (const std::optional<std::string> name = call.value("--sweep")) return run_sweep(call, reading, *name);
  for (const char* option : {"--points", "--log", "--log-y", "--xlabel", "--ylabel"}) {
    if (call.has(option)) throw Error(std::string(option) + " belongs to --sweep NAME");
  }
  if (problem.formulas.size() > 1) {
    if (call.has("--plot")) throw Error("--plot takes one formula, or several with --sweep");
    return write_ranges(call, reading, ranges(problem, call.search()));
  }
  SearchRecord record;
  const Range result = range(problem, call.search(), call.has("--plot") ? &record : nullptr);
  if (call.has("--plot")) call.plot = plot(problem, result, record, captions_of(call));
  return write_ranges(call, reading, {result});
}

const Registration range_command(
    {.name = "range",
     .summary = "Prove an outer and an inner estimate of the range of each formula",
     .description = "Narrows the enclosures of the least and the greatest value until both meet the tolerances. With "
                    "constraints, the range is taken over the points that meet them.",
     .examples =
         {R"x(pincer range "(8*x - x^2 - 16)*(x - 3)" "x in [3, 5]")x",
          R"x(pincer range "x*y" "x in [-2, 2]" "y in [-2, 2]" "x^2 + y^2 <= 1")x",
          R"x(pincer range "c*sin(x)" "x in [0, pi]" --param "c in [0.9, 1.1]")x",
          R"x(pincer range "db(1/(1 + 2j*pi*f*r*c))" "r in 4.7k +- 5%" "c in 10n +- 10%" "f in [100, 100k]" --sweep f --log --points 4)x"},
     .options = {{"--sweep", "NAME", "Give the ranges at several values of this variable"},
                 {"--points", "N", "So many values, with both ends (default 101)"},
                 {"--log", "", "Space them evenly on a logarithmic scale"},
                 {"--log-y", "", "Plot the formulas of a sweep on a logarithmic scale"},
                 {"--xlabel", "TEXT", "Its label for the variable"},
                 {"--ylabel", "TEXT", "Its label for the next formula", true},
                 csv_option},
     .plots = true,
     .checkpoints = true,
     .run = run_range});

}  // namespace
}  // namespace pincer::cli
