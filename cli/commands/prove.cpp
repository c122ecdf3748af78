#include "pincer/prove.hpp"

#include <algorithm>

#include "captions.hpp"
#include "command.hpp"
#include "obstacles.hpp"
#include "text.hpp"
#include "unread.hpp"

namespace pincer::cli {
namespace {

// A counterexample may be so near the edge that a rounded one would be none.
std::string counterexample_text(std::span<const Variable> variables, const Box& point) {
  std::string text;
  for (std::size_t j = 0; j < point.size(); ++j) {
    const std::string side = point[j].is_point() && exact_decimal(point[j].lo()).size() <= 24
                                 ? " = " + exact_decimal(point[j].lo())
                                 : " in " + outer_text(point[j], 17);
    text.append(j > 0 ? ", " : " at ").append(variables[j].name).append(side);
  }
  return text;
}

Status run_prove(Invocation& call) {
  Input input = call.input();
  input.states_ends = true;
  Reading reading;
  read_in_time(call.search(), [&] { reading = read_input(input); });
  for (const std::string& note : reading.notes) call.note(note);
  Problem& given = reading.problem;
  const auto first_claim = given.constraints.begin() + static_cast<std::ptrdiff_t>(reading.given_constraints);
  const std::vector<Constraint> claims(first_claim, given.constraints.end());
  given.constraints.erase(first_claim, given.constraints.end());
  if (call.has("--plot")) require_plottable(given.variables.size());

  const Verdict verdict = prove(given, claims, call.search());
  Captions captions = captions_of(call);
  for (const std::string& constraint : call.has("--title") ? std::vector<std::string>() : call.values("--given"))
    captions.title.append(",  given ").append(constraint);
  if (call.has("--plot")) call.plot = plot(given, claims, verdict, captions);
  std::vector<Variable> names = given.variables;
  Box point = verdict.counterexample.value_or(Box());
  for (const auto& [name, bounds] : verdict.parameters) {
    names.push_back({name, bounds});
    point.push_back(bounds.outer());
  }
  const bool is_proved = verdict.status == Status::proved, is_refuted = verdict.status == Status::refuted;
  call.json.add("status", verdict.status)
      .add("counterexample", is_refuted ? Json::box(names, point) : Json())
      .add("claim", is_proved ? Json() : Json(verdict.claim))
      .add("has_value", is_refuted ? Json(verdict.has_value) : Json())
      .add("vacuous", verdict.is_vacuous)
      .add("boxes", verdict.boxes);
  add_obstacles(call.json, given.variables, verdict.obstacles);

  const std::string claim = claims.size() == 1 ? "the claim" : "claim " + std::to_string(verdict.claim + 1);
  call.text = std::string(to_string(verdict.status)) + " after " + count_text(verdict.boxes, "box", "boxes") + ": ";
  if (is_proved) {
    call.text += verdict.is_vacuous   ? "but only because no point meets what is given"
                 : claims.size() == 1 ? "the claim holds everywhere"
                                      : "the claims hold everywhere";
  } else if (is_refuted) {
    call.text += claim + (verdict.has_value ? " fails" : " has no value") + counterexample_text(names, point);
  } else {
    call.text += claim + " is neither proved nor refuted";
    if (verdict.status == Status::limit) call.text += "; a larger --timeout, --max-boxes or --max-memory may settle it";
  }
  call.text += "\n" + obstacles_text(given.variables, verdict.obstacles);
  return verdict.status;
}

const Registration prove_command({
    .name = "prove",
    .summary = "Prove that inequalities hold everywhere, or find a counterexample",
    .description = "Each comparison is a claim, which must have a value and hold at every point that meets what is\n"
                   "given, for all values of the parameters. A claim that is refuted gives exit status 4.",
    .examples = {R"x(pincer prove "exp(x) >= 1 + x" "x in [-10, 10]")x",
                 R"x(pincer prove "x + y <= 1.4143" --given "x^2 + y^2 <= 1")x"},
    .options = {{"--given", "CONSTRAINT", "The claims need hold only where this does", true}},
    .plots = true,
    .run = run_prove,
});

}  // namespace
}  // namespace pincer::cli
