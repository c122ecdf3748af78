// The commands minimize and maximize.
#include "pincer/minimize.hpp"

#include <algorithm>

#include "captions.hpp"
#include "command.hpp"
#include "obstacles.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

// Variables that --start leaves out begin in the middle of their ranges.
std::vector<double> start_of(const Invocation& call, const Problem& problem) {
  std::vector<double> start;
  for (const Variable& variable : problem.variables) {
    const Interval range = variable.bounds.outer();
    start.push_back(range.is_bounded() ? range.mid() : std::clamp(0.0, range.lo(), range.hi()));
  }
  for (const std::string& assignment : call.values("--start")) {
    const Parameter given = read_parameter(assignment);
    const auto variable = std::find_if(problem.variables.begin(), problem.variables.end(),
                                       [&](const Variable& candidate) { return candidate.name == given.name; });
    if (variable == problem.variables.end()) throw Error("--start names '" + given.name + "', which is not a variable");
    start[variable - problem.variables.begin()] = given.bounds.outer().mid();
  }
  return start;
}

Status report_optimum(Invocation& call, const Problem& problem, const Optimum& result, const SearchRecord& record,
                      const std::string& name) {
  if (call.has("--plot")) call.plot = plot(problem, result, record, captions_of(call));
  call.json.add("status", result.status)
      .add("value", result.value)
      .add("point", result.point ? Json::box(problem.variables, *result.point) : Json())
      .add("boxes", result.boxes);
  add_obstacles(call.json, problem.variables, result.obstacles);
  if (result.status == Status::infeasible) {
    call.text = "infeasible: no point meets the constraints and gives the formula a value\n";
    return result.status;
  }
  std::vector<std::vector<std::string>> rows{{name, outer_text(result.value)}};
  if (!problem.variables.empty())
    rows.push_back({"at", result.point ? point_text(problem.variables, *result.point) : "no point is proved feasible"});
  call.text = table(rows) + status_text(result.status, result.boxes) + "\n" +
              obstacles_text(problem.variables, result.obstacles);
  if (!result.point && !problem.constraints.empty() && call.search().eq_tol == 0)
    call.text += "if the constraints leave no room between them, state them as equalities and give --eq-tol\n";
  return result.status;
}

template <bool maximizes>
Status run_optimum(Invocation& call) {
  const Reading reading = call.reading();
  const Problem& problem = reading.problem;
  if (reading.maximizes == !maximizes)
    call.note(std::string("the file asks to ") + (maximizes ? "minimize" : "maximize") +
              " its objective, but the command was followed");
  const std::vector<double> start = call.has("--start") ? start_of(call, problem) : reading.start;
  SearchRecord record;
  SearchRecord* const wanted = call.has("--plot") ? &record : nullptr;
  const Optimum result =
      maximizes ? maximize(problem, call.search(), start, wanted) : minimize(problem, call.search(), start, wanted);
  return report_optimum(call, problem, result, record, maximizes ? "max" : "min");
}

constexpr Option start_option{"--start", "NAME=VALUE", "A guess of where the optimum is; once for each variable", true};
constexpr std::string_view optimum_description =
    "Encloses the global optimum and gives a point that is proved feasible, or proves that there is none.";

const Registration minimize_command(
    {.name = "minimize",
     .summary = "Enclose the least value of a formula under constraints",
     .description = optimum_description,
     .examples = {R"x(pincer minimize "x + y" "x in [-2, 2]" "y in [-2, 2]" "x^2 + y^2 = 1")x",
                  "pincer minimize -f problem.bch --rel 1e-3 --eq-tol 1e-8"},
     .options = {start_option},
     .plots = true,
     .checkpoints = true,
     .run = run_optimum<false>});

const Registration maximize_command(
    {.name = "maximize",
     .summary = "Enclose the greatest value of a formula under constraints",
     .description = optimum_description,
     .examples = {R"x(pincer maximize "x + 2*y" "x in [-2, 2]" "y in [-2, 2]" "x^2 + y^2 <= 1")x"},
     .options = {start_option},
     .plots = true,
     .checkpoints = true,
     .run = run_optimum<true>});

}  // namespace
}  // namespace pincer::cli
