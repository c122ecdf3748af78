#include <algorithm>

#include "captions.hpp"
#include "command.hpp"
#include "paving.hpp"

namespace pincer::cli {
namespace {

// "1.5, atan2(1, 2)": the commas that count are those outside brackets.
Box read_point(std::string_view text, std::size_t dimension) {
  Box point;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t k = 0; k <= text.size(); ++k) {
    if (k == text.size() || (text[k] == ',' && depth == 0)) {
      point.push_back(read_constant(text.substr(start, k - start)));
      start = k + 1;
    } else {
      depth += text[k] == '(' || text[k] == '[' ? 1 : text[k] == ')' || text[k] == ']' ? -1 : 0;
    }
  }
  if (point.size() != dimension)
    throw Error("--point takes one number for each formula, with commas between them, not '" + std::string(text) + "'");
  return point;
}

const char* answer_text(Membership membership) {
  return membership == Membership::inside ? "reached" : membership == Membership::outside ? "not reached" : "unknown";
}

// The formulas as they were typed, where that can be told.
std::vector<std::string> formula_texts(const Invocation& call, const std::vector<Variable>& axes) {
  std::vector<std::string> texts;
  for (const std::string& statement : call.statements()) {
    if (statement.find_first_of("<>=") == std::string::npos && statement.find(" in ") == std::string::npos)
      texts.push_back(statement);
  }
  if (texts.size() == axes.size()) return texts;
  texts.clear();
  for (const Variable& axis : axes) texts.push_back(axis.name);
  return texts;
}

Status run_image(Invocation& call) {
  const Problem problem = call.problem();
  std::vector<Variable> axes;
  while (axes.size() < problem.formulas.size()) axes.push_back({"f" + std::to_string(axes.size() + 1)});

  Json points = Json::array();
  std::string answers;
  for (const std::string& text : call.values("--point")) {
    const Box point = read_point(text, axes.size());
    const SearchOptions search = call.search();
    // Each call may run a little past the limit, which must not add up.
    const bool is_too_late = !answers.empty() && (search.timeout == 0 || search.cancelled());
    const char* const answer = answer_text(is_too_late ? Membership::unknown : reaches(problem, point, search));
    points.push(Json::object({{"point", Json::box(axes, point)}, {"answer", answer}}));
    answers += "(" + text + "): " + answer + "\n";
  }

  const Paving paving = image(problem, call.search());
  if (call.has("--plot")) call.plot = plot(paving, {captions_of(call).title, formula_texts(call, axes)});
  write_paving(call, axes, paving);
  call.json.add("points", points);
  call.text += answers;
  return paving.status;
}

const Registration image_command({
    .name = "image",
    .summary = "Enclose the joint range of several formulas, and its volume",
    .description =
        "Gives boxes of values that are all reached, boxes of which none is, and the boundary between them.\n"
        "The tolerances apply to the volume, in which overlaps count once.",
    .examples = {R"x(pincer image "r*cos(t)" "r*sin(t)" "r in [1, 2]" "t in [0, 1.5]")x",
                 R"x(pincer image "x + y" "x*y" "x in [0, 1]" "y in [0, 1]" --point "1, 0.2")x"},
    .options = {{"--point", "Y1,Y2,...", "Say whether the formulas take these values together", true}},
    .default_rel = default_volume_rel,
    .plots = true,
    .run = run_image,
});

}  // namespace
}  // namespace pincer::cli
