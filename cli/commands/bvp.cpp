#include "pincer/bvp.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

#include "captions.hpp"
#include "command.hpp"
#include "pincer/range.hpp"
#include "text.hpp"
#include "unread.hpp"

namespace pincer::cli {
namespace {

struct Station {
  std::string label;
  Interval t;
};

std::vector<Station> read_stations(const Invocation& call) {
  std::vector<Station> stations;
  for (const std::string& text : call.values("--at")) stations.push_back({text, read_constant(text)});
  return stations;
}

/// The constant `minuend - subtrahend`, to a few ulps.
Interval difference(const Expression& minuend, const Expression& subtrahend) {
  const Function constant = Function::trace(0, [&](const auto&) { return minuend - subtrahend; });
  return range(constant, {}, {.rel = 0x1p-50, .abs = 0, .threads = 1}).outer;
}

Expression left_end(const BoundaryValueProblem& problem) { return problem.left ? problem.left->t : 0; }

/// Whether the point lies beyond an end, be it by less than the rounding of a double.
bool is_outside(const std::string& label, const BoundaryValueProblem& problem) {
  const Expression t = Function::parse(label, {})(std::span<const Expression>());
  return difference(t, left_end(problem)).hi() < 0 || difference(t, problem.right.t).lo() > 0;
}

/// Eleven evenly spaced points, each as exact as its label.
std::vector<Station> even_stations(const BoundaryValueProblem& problem, Interval domain) {
  constexpr int steps = 10;
  std::vector<Station> stations;
  for (int k = 0; k <= steps; ++k) {
    const double t = domain.lo() / steps * (steps - k) + domain.hi() / steps * k;
    std::array<char, 32> digits{};
    std::snprintf(digits.data(), digits.size(), "%.*g", digits_for(domain), t);
    std::string label = digits.data();
    // Rounding may take an end out of the domain.
    if (is_outside(label, problem)) {
      const Interval inner(difference(left_end(problem), 0).hi(), difference(problem.right.t, 0).lo());
      label = rounded_ends(inner, 17, Rounding::inward)[k < steps / 2 ? 0 : 1];
    }
    stations.push_back({label, Interval::parse(label)});
  }
  return stations;
}

/// The double nearest to the label if that is a decimal, so that 0.1 comes back as 0.1.
double number_of(const std::string& label, Interval t) {
  const double nearest = std::strtod(label.c_str(), nullptr);
  return t.contains(nearest) ? nearest : t.mid();
}

std::string verdict(const BvpSolution& solution, bool has_parameters) {
  if (solution.status != Status::proved) {
    return "unproved: there may be no solution, or f is not regular enough near it, or time ran out\n";
  }
  std::string text = solution.unique ? "proved: exactly one solution lies in the tube that this table samples"
                                     : "proved: a solution lies in the tube that this table samples";
  if (has_parameters) return text + ", for each value of the parameters\n";
  return text + (solution.narrow ? "\n" : ", which is wider than the tolerance\n");
}

Status run_bvp(Invocation& call) {
  const Input input = call.input();
  std::optional<BoundaryValueProblem> read;
  read_in_time(call.search(), [&] { read = read_bvp_input(input); });
  const BoundaryValueProblem problem = read.value();
  std::vector<Station> stations = read_stations(call);
  const Interval domain = domain_of(problem);
  for (const Station& station : stations) {
    if (!station.t.intersects(domain) || is_outside(station.label, problem)) {
      throw Error("--at " + station.label + " is outside the interval " + outer_text(domain) +
                  (station.t.intersects(domain) ? ", whose ends are shown rounded" : ""));
    }
  }
  if (stations.empty()) stations = even_stations(problem, domain);

  const BvpSolution solution = bvp(problem, call.search());
  if (call.has("--plot")) call.plot = plot(problem, solution, captions_of(call));
  const bool is_proved = solution.status == Status::proved;
  Json at = Json::array();
  std::vector<std::vector<std::string>> rows{{problem.t_name, problem.y_name}};
  for (const auto& [label, t] : stations) {
    const Json nearest = number_of(label, t);
    // The value holds at the point that was asked for, and at its number read as a decimal or as a double.
    const Interval y = solution.tube(hull(t, Interval::parse(nearest.text())));
    at.push(Json::object({{"t", nearest}, {"y", is_proved ? Json(y) : Json()}}));
    rows.push_back({label, outer_text(solution.tube(t))});
  }
  call.json.add("status", solution.status).add("unique", solution.unique).add("narrow", solution.narrow).add("at", at);
  call.text = (is_proved ? table(rows) : "") + verdict(solution, !input.parameters.empty());
  return solution.status;
}

const Registration bvp_command({
    .name = "bvp",
    .summary = "Enclose a solution of a two-point boundary value problem",
    .description = "The problem is y'' = f(t, y) with both end values, or y'' + y'/t = f(t, y) with y'(0) = 0 and the\n"
                   "value at the other end.",
    .examples = {R"-(pincer bvp "y'' = -exp(y)" "y(0) = 0" "y(1) = 0" --at 0.5)-",
                 R"-(pincer bvp "y'' + y'/t = c*y" "y'(0) = 0" "y(2) = 1" --param "c in [0.9, 1.1]")-"},
    .options = {{"--at", "T", "Give the enclosure at this point, instead of at eleven even ones", true}},
    .plots = true,
    .searches = false,
    .run = run_bvp,
});

}  // namespace
}  // namespace pincer::cli
