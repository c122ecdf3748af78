#include <algorithm>

#include "command.hpp"
#include "pincer/solve.hpp"
#include "solutions.hpp"

namespace pincer::cli {
namespace {

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(' ') - first + 1);
}

std::vector<double> read_point(const Invocation& call, const std::vector<Variable>& variables) {
  std::vector<std::optional<double>> given(variables.size());
  for (const std::string& assignment : call.values("--near")) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw Error("--near takes NAME=VALUE, not \"" + assignment + "\"");
    const std::string name = trimmed(assignment.substr(0, equals));
    const auto variable =
        std::find_if(variables.begin(), variables.end(), [&](const Variable& v) { return v.name == name; });
    if (variable == variables.end()) throw Error("--near names " + name + ", which is not a variable of the equations");
    std::optional<double>& value = given[variable - variables.begin()];
    if (value) throw Error("--near gives " + name + " twice");
    const Interval constant = read_constant(assignment.substr(equals + 1));
    if (!constant.is_bounded()) throw Error("--near needs a finite value for " + name);
    value = constant.mid();
  }
  std::vector<double> point;
  for (const std::optional<double>& value : given) {
    if (!value)
      throw Error("every variable needs an approximate value: add --near " + variables[point.size()].name + "=VALUE");
    point.push_back(*value);
  }
  return point;
}

RadiusRule read_rule(const std::string& name) {
  if (name == "kashiwagi") return RadiusRule::kashiwagi;
  if (name == "uniform") return RadiusRule::uniform;
  if (name == "proportional") return RadiusRule::proportional;
  throw Error("--radius takes kashiwagi, uniform or proportional, not \"" + name + "\"");
}

Status run_verify(Invocation& call) {
  const Problem problem = call.problem(Undeclared::unbounded);
  const RadiusRule rule = read_rule(call.value("--radius").value_or("kashiwagi"));
  const Solutions result = verify(problem, read_point(call, problem.variables), call.search(), rule);
  write_solutions(call, problem, result, false);
  call.text += result.status == Status::proved  ? "proved\n"
               : result.status == Status::limit ? "limit: stopped before a proof was found\n"
                                                : "unproved: try a closer point, or `solve` on a box around it\n";
  return result.status;
}

const Registration verify_command({
    .name = "verify",
    .summary = "Prove a solution near an approximate one",
    .description =
        "Proves a solution of as many equations as variables by Krawczyk's test, and shrinks its box to a few\n"
        "ulps. The variables need no ranges; where they have them, the solution is proved to lie within.",
    .examples = {R"(pincer verify "x^2 + y^2 = 1" "x = y" --near x=0.7 --near y=0.7)"},
    .options = {{"--near", "NAME=VALUE", "The approximate value of a variable; once for each", true},
                {"--radius", "RULE", "The box to test: kashiwagi (default), uniform or proportional"}},
    .searches = false,
    .run = run_verify,
});

}  // namespace
}  // namespace pincer::cli
