#include "pincer/range.hpp"

#include <algorithm>
#include <cmath>

#include "captions.hpp"
#include "command.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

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
         status_text(result.status, result.boxes) + "\n";
}

Status run_range(Invocation& call) {
  const Problem problem = call.problem();
  SearchRecord record;
  const Range result = range(problem, call.search(), call.has("--plot") ? &record : nullptr);
  if (call.has("--plot")) call.plot = plot(problem, result, record, captions_of(call));
  call.json.add("status", result.status)
      .add("outer", result.outer)
      .add("inner", Json::inner(result.inner))
      .add("min", result.min)
      .add("max", result.max)
      .add("continuous", result.continuous)
      .add("witnesses", Json::object({{"min", witness_json(problem, result.min_witness)},
                                      {"max", witness_json(problem, result.max_witness)}}))
      .add("boxes", result.boxes);
  call.text = range_text(problem, result, call.search().rel);
  return result.status;
}

const Registration range_command(
    {.name = "range",
     .summary = "Prove an outer and an inner estimate of the range of a formula",
     .description = "Narrows the enclosures of the least and the greatest value until both meet the tolerances. With "
                    "constraints, the range is taken over the points that meet them.",
     .examples = {R"x(pincer range "(8*x - x^2 - 16)*(x - 3)" "x in [3, 5]")x",
                  R"x(pincer range "x*y" "x in [-2, 2]" "y in [-2, 2]" "x^2 + y^2 <= 1")x",
                  R"x(pincer range "c*sin(x)" "x in [0, pi]" --param "c in [0.9, 1.1]")x"},
     .plots = true,
     .run = run_range});

}  // namespace
}  // namespace pincer::cli
