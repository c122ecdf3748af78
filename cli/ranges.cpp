#include "ranges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "csv.hpp"
#include "obstacles.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

Json witness_json(const Problem& problem, const std::optional<Box>& witness) {
  return witness ? Json::box(problem.variables, *witness) : Json();
}

std::vector<std::string> end_row(std::string name, std::string value, const Problem& problem,
                                 const std::optional<Box>& witness) {
  std::vector<std::string> row{std::move(name), std::move(value)};
  if (witness && !witness->empty()) row.push_back("at " + point_text(problem.variables, *witness));
  return row;
}

// Two more than the tolerance asks for, if the enclosures have them, and enough to tell the two ends apart.
int digits_to_show(const Range& result, double rel) {
  const int known = std::max(digits_for(result.min), digits_for(result.max));
  const int asked = 2 - static_cast<int>(std::floor(std::log10(std::clamp(rel, 1e-15, 1e-4)) + 0.5));
  return std::max(std::min(known, asked), digits_for(result.outer));
}

std::string range_text(const Problem& problem, const Range& result, double rel) {
  if (result.status == Status::empty) {
    return problem.constraints.empty() ? "empty: the formula has no value anywhere in the box\n"
                                       : "empty: no point meets the constraints and gives the formula a value\n";
  }
  const int digits = digits_to_show(result, rel);
  std::vector<std::vector<std::string>> rows{{"outer", outer_text(result.outer, digits), "holds every value"}};
  if (!problem.variables.empty()) {
    rows.push_back({"inner", inner_text(result.inner, digits)});
    if (result.inner) rows.back().emplace_back("every value in it is reached");
    rows.push_back(end_row("min", outer_text(result.min, digits), problem, result.min_witness));
    rows.push_back(end_row("max", outer_text(result.max, digits), problem, result.max_witness));
  }
  const bool may_have_gaps = !result.continuous && problem.constraints.empty();
  return table(rows) + (may_have_gaps ? "not proved defined and continuous on the whole box\n" : "") +
         status_text(result.status, result.boxes) + "\n" + obstacles_text(problem.variables, result.obstacles);
}

Json range_json(const Problem& problem, const Range& result, Json json = Json::object()) {
  json.add("status", result.status)
      .add("outer", result.outer)
      .add("inner", Json::inner(result.inner))
      .add("min", result.min)
      .add("max", result.max)
      .add("continuous", result.continuous)
      .add("witnesses", Json::object({{"min", witness_json(problem, result.min_witness)},
                                      {"max", witness_json(problem, result.max_witness)}}))
      .add("boxes", result.boxes);
  add_obstacles(json, problem.variables, result.obstacles);
  return json;
}

Json ranges_json(const Reading& reading, const std::vector<Range>& results, Json json = Json::object()) {
  if (results.size() == 1) return range_json(reading.problem, results[0], std::move(json));
  Json outputs = Json::object();
  const std::vector<std::string>& names = reading.formula_names;
  std::set<std::string_view> seen;
  for (std::size_t k = 0; k < results.size(); ++k) {
    if (seen.insert(names[k]).second) outputs.add(names[k], range_json(reading.problem, results[k]));
  }
  return json.add("status", status_of(results)).add("outputs", outputs);
}

void add_cells(std::vector<std::string>& row, const Range& result) {
  add_csv_ends(row, result.outer);
  add_csv_ends(row, result.inner, Rounding::inward);
}

}  // namespace

Status write_ranges(Invocation& call, const Reading& reading, const std::vector<Range>& results) {
  call.json = ranges_json(reading, results);
  Rows rows{{"output", "outer_lo", "outer_hi", "inner_lo", "inner_hi"}};
  for (std::size_t k = 0; k < results.size(); ++k) {
    if (results.size() > 1) call.text += (k > 0 ? "\n" : "") + reading.formula_names[k] + "\n";
    call.text += range_text(reading.problem, results[k], call.search().rel);
    add_cells(rows.emplace_back(1, csv_text(reading.formula_names[k])), results[k]);
  }
  call.csv = csv_table(rows);
  return status_of(results);
}

void write_sweep(Invocation& call, const Reading& reading, const Sweep& sweep) {
  const std::string& variable = reading.problem.variables[sweep.options.variable].name;
  Rows lines{{variable}}, cells{{csv_text(variable)}};
  for (const std::string& name : reading.formula_names) {
    const std::string prefix = sweep.envelopes.size() > 1 ? name + " " : "";
    lines[0].insert(lines[0].end(), {prefix + "outer", "inner", "nominal"});
    for (const char* column : {"outer_lo", "outer_hi", "inner_lo", "inner_hi", "nominal"})
      cells[0].push_back(csv_text(prefix + column));
  }
  Json points = Json::array();
  std::uint64_t boxes = 0;
  for (std::size_t k = 0; k < sweep.at.size(); ++k) {
    lines.push_back({fmt::format("{:.9g}", sweep.at[k])});
    cells.push_back({csv_number(sweep.at[k])});
    std::vector<Range> results;
    for (const Sweep::Envelope& envelope : sweep.envelopes) {
      const Range& result = results.emplace_back(envelope.ranges[k]);
      const double nominal = envelope.nominal[k];
      boxes += result.boxes;
      if (!call.has("--json")) {
        lines.back().insert(lines.back().end(), {outer_text(result.outer), inner_text(result.inner),
                                                 std::isnan(nominal) ? "none" : fmt::format("{:.6g}", nominal)});
      }
      if (!call.has("--csv")) continue;
      add_cells(cells.back(), result);
      cells.back().push_back(csv_number(nominal));
    }
    if (call.has("--json")) points.push(ranges_json(reading, results, Json::object({{"at", sweep.at[k]}})));
  }
  call.json.add("status", sweep.status).add("sweep", points);
  call.text = table(lines) + status_text(sweep.status, boxes) + "\n";
  call.csv = csv_table(cells);
}

}  // namespace pincer::cli
