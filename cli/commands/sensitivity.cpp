#include "pincer/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "captions.hpp"
#include "csv.hpp"
#include "pincer/sweep.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

std::string_view effect_of(const Sensitivity& result, const Influence& part) {
  const Interval slope = part.slope;
  if (slope == Interval(0))
    return part.width_if_exact.is_empty() || part.width_if_exact.hi() < result.width.lo() ? "indirect" : "none";
  return slope.lo() >= 0 ? "raises" : slope.hi() <= 0 ? "lowers" : "either";
}

std::string share_text(const Sensitivity& result, const Influence& part) {
  const Interval share = 100 * (1 - part.width_if_exact / result.width);
  if (!share.is_bounded()) return "?";
  if (share.width() > 2) return fmt::format("{:.0f} to {:.0f}%", std::max(share.lo(), 0.0), share.hi());
  return fmt::format("{:.1f}%", std::max(share.mid(), 0.0));
}

std::string sensitivity_text(const Sensitivity& result, const std::optional<std::string>& limits) {
  if (result.status == Status::empty)
    return "empty: the formula has no value at any point that meets the constraints\n";
  const bool must_shrink = limits && result.percent_allowed != 100;
  std::vector<std::vector<std::string>> rows{{"part", "costs", "effect", "slope", "at min", "at max"}};
  if (must_shrink) rows[0].emplace_back("alone, shrink to");
  const auto rough = [](std::optional<double> x) { return x ? fmt::format("{:.6g}", *x) : "?"; };
  for (const Influence& part : result.parts) {
    rows.push_back({part.name, share_text(result, part), std::string(effect_of(result, part)),
                    outer_text(part.slope, 3), rough(part.at_min), rough(part.at_max)});
    if (must_shrink)
      rows.back().push_back(part.percent_allowed ? fmt::format("{}%", *part.percent_allowed) : "not enough");
  }
  std::string text =
      table({{"range", outer_text(result.range.outer)}, {"width", outer_text(result.width)}}) + table(rows);
  if (limits) {
    text += !must_shrink ? fmt::format("the limits {} are proved\n", *limits)
            : result.percent_allowed
                ? fmt::format("the limits {} are proved if every tolerance shrinks to {}% about its centre\n", *limits,
                              *result.percent_allowed)
                : fmt::format("the limits {} are not proved even with exact parts\n", *limits);
  }
  return text + std::string(to_string(result.status)) + "\n";
}

Json sensitivity_json(const Sensitivity& result, bool has_limits) {
  Json parts = Json::object();
  for (const Influence& part : result.parts) {
    Json entry = Json::object({{"slope", part.slope},
                               {"width_if_exact", part.width_if_exact},
                               {"at_min", part.at_min},
                               {"at_max", part.at_max}});
    parts.add(part.name, has_limits ? entry.add("percent_allowed", part.percent_allowed) : entry);
  }
  Json json = Json::object(
      {{"status", result.status}, {"outer", result.range.outer}, {"width", result.width}, {"variables", parts}});
  return has_limits ? json.add("percent_allowed", result.percent_allowed) : json;
}

// Without a formula, each unknown of the equations is one.
void add_unknowns_as_formulas(Reading& reading) {
  const std::vector<Variable>& variables = reading.problem.variables;
  for (std::size_t j = 0; j < variables.size(); ++j) {
    if (variables[j].bounds.outer().is_bounded()) continue;
    reading.problem.formulas.push_back(Function::trace(variables.size(), [j](const auto& x) { return x[j]; }));
    reading.formula_names.push_back(variables[j].name);
  }
}

void note_tied_parts(Invocation& call, const Problem& problem) {
  const auto equalities = std::ranges::count(problem.constraints, Relation::equal, &Constraint::relation);
  const auto unknowns =
      std::ranges::count_if(problem.variables, [](const Variable& one) { return !one.bounds.outer().is_bounded(); });
  if (equalities <= unknowns) return;
  call.note(
      "each slope holds the other variables still; for an unknown to move with the parts, bound it by constraints such "
      "as "
      "\"v >= 0\" in place of a range");
}

Status run_sensitivity(Invocation& call) {
  Reading reading = call.reading();
  if (reading.problem.formulas.empty()) add_unknowns_as_formulas(reading);
  const std::size_t count = reading.problem.formulas.size();
  if (count == 0) throw Error("a formula is needed");
  if (count > 1 && (call.has("--plot") || call.has("--limits")))
    throw Error("--plot and --limits take one formula, not " + std::to_string(count));
  note_tied_parts(call, reading.problem);
  const std::optional<std::string> limits = call.value("--limits");
  const std::optional<Bounds> bounds = limits ? std::optional(read_bounds(*limits)) : std::nullopt;

  Json outputs = Json::object();
  std::set<std::string_view> seen;
  std::vector<Range> statuses;
  std::vector<std::vector<std::string>> rows{
      {"output", "part", "slope_lo", "slope_hi", "width_if_exact_lo", "width_if_exact_hi", "at_min", "at_max"}};
  for (std::size_t k = 0; k < count; ++k) {
    const std::string& name = reading.formula_names[k];
    const Problem problem{reading.problem.variables, {reading.problem.formulas[k]}, reading.problem.constraints};
    const Sensitivity result = sensitivity(problem, call.search(), bounds);
    if (limits && problem.constraints.empty() && !result.range.continuous)
      call.note(
          "the formula is not proved defined and continuous on the whole box; the limits concern the values that it "
          "has");
    statuses.emplace_back().status = result.status;
    call.json = sensitivity_json(result, limits.has_value());
    if (seen.insert(name).second) outputs.add(name, call.json);
    call.text += (count == 1 ? "" : (k > 0 ? "\n" : "") + name + "\n") + sensitivity_text(result, limits);
    if (call.has("--plot")) call.plot = plot(result, captions_of(call));
    for (const Influence& part : result.parts) {
      rows.push_back({csv_text(name), csv_text(part.name)});
      add_csv_ends(rows.back(), part.slope);
      add_csv_ends(rows.back(), part.width_if_exact);
      for (const std::optional<double> x : {part.at_min, part.at_max}) rows.back().push_back(x ? csv_number(*x) : "");
    }
  }
  if (count > 1) call.json = Json::object({{"status", status_of(statuses)}, {"outputs", outputs}});
  call.csv = csv_table(rows);
  return status_of(statuses);
}

const Registration sensitivity_command(
    {.name = "sensitivity",
     .summary = "Rank the tolerances by the width that each costs a formula's range",
     .description =
         "A part costs the share of the width that goes if it is held at its centre. Names without a range are the "
         "unknowns of the equations, which may be those of linsolve. --rel is a share of the range's width.",
     .examples =
         {R"x(pincer sensitivity "v*r2/(r1 + r2)" "v in 5 +- 2%" "r1 in 4.7k +- 5%" "r2 in 10k +- 1%" --limits "[3.3, 3.5]")x",
          R"x(pincer sensitivity x "3*x + p*y = 1" "p*x + 3*y = q" "p in [0, 1]" "q in [1, 2]")x"},
     .options = {{"--limits", "RANGE", "Say how far the tolerances must shrink for the formula to stay in this range"},
                 csv_option},
     .default_rel = default_sensitivity_rel,
     .plots = true,
     .run = run_sensitivity});

}  // namespace
}  // namespace pincer::cli
