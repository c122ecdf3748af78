#include "pincer/roundoff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "captions.hpp"
#include "command.hpp"
#include "text.hpp"
#include "unread.hpp"

namespace pincer::cli {
namespace {

constexpr std::size_t sources_in_text = 6, inputs_in_text = 12;
constexpr int error_digits = 4;

// The place of an option's value among the words, of which the first is the default.
std::size_t choice_of(const Invocation& call, const std::string& option, const std::vector<std::string>& words) {
  const std::string given = call.value(option).value_or(words.front());
  const auto found = std::ranges::find(words, given);
  if (found != words.end()) return found - words.begin();
  std::string list;
  for (const std::string& word : words) list += (list.empty() ? "" : &word == &words.back() ? " or " : ", ") + word;
  throw Error(option + " must be " + list + ", not '" + given + "'");
}

FloatModel float_model_of(const Invocation& call) {
  FloatModel model{.real_inputs = choice_of(call, "--inputs", {"exact", "real"}) == 1};
  if (const std::optional<std::string> name = call.value("--precision")) model.precision = precision_named(*name);
  try {
    model.function_ulps = read_constant(call.value("--function-ulps").value_or("1")).hi();
  } catch (const Error& error) {
    throw Error(std::string("--function-ulps, ") + error.what());
  }
  return model;
}

std::optional<std::size_t> plotted_input(const Invocation& call, const FloatProgram& program) {
  if (call.has("--over") && !call.has("--plot"))
    throw Error("--over names the variable of a plot, but there is no --plot");
  if (!call.has("--plot")) return std::nullopt;
  std::vector<std::string> names;
  for (const Variable& variable : program.variables()) names.push_back(variable.name);
  if (names.empty()) throw Error("there is no variable to plot the error over");
  return choice_of(call, "--over", names);
}

Json place_json(const OperationPlace& place) {
  const auto known = [&](const Json& value) { return place.line > 0 ? value : Json(); };
  return Json::object({{"operation", place.operation},
                       {"file", place.file.empty() ? Json() : Json(place.file)},
                       {"line", known(place.line)},
                       {"column", known(place.column)},
                       {"text", known(place.text)}});
}

void write_roundoff_json(Json& json, const FloatProgram& program, const Roundoff& result) {
  const std::vector<Variable>& variables = program.variables();
  const auto witness = [&](const WorstError& worst) {
    return worst.witness ? Json::box(variables, *worst.witness) : Json();
  };
  const auto exact = [&](const WorstError& worst) {
    Json inputs = worst.witness ? Json::object() : Json();
    for (std::size_t i = 0; i < worst.exact_witness.size(); ++i) inputs.add(variables[i].name, worst.exact_witness[i]);
    return inputs;
  };
  Json hazards = Json::array(), sources = Json::array(), assumptions = Json::array();
  for (const Hazard& hazard : result.hazards) {
    hazards.push(place_json(hazard.place)
                     .add("exception", to_string(hazard.exception))
                     .add("occurs", hazard.occurs)
                     .add("where", Json::box(variables, hazard.where)));
  }
  for (const ErrorSource& source : result.sources) sources.push(place_json(source.place).add("error", source.error));
  for (const std::string& sentence : program.assumptions()) assumptions.push(sentence);
  json.add("status", result.status)
      .add("absolute", result.absolute.error)
      .add("witness", witness(result.absolute))
      .add("relative", result.relative.error)
      .add("relative_witness", witness(result.relative))
      .add("ulps", result.ulps.error)
      .add("ulps_witness", witness(result.ulps))
      .add("exact_witnesses", Json::object({{"absolute", exact(result.absolute)},
                                            {"relative", exact(result.relative)},
                                            {"ulps", exact(result.ulps)}}))
      .add("exception_free", result.exception_free)
      .add("hazards", hazards)
      .add("sources", sources)
      .add("assumptions", assumptions)
      .add("roundings", program.roundings())
      .add("boxes", result.boxes);
}

std::string place_text(const OperationPlace& place) {
  if (place.line == 0) return "";
  return place.file.empty() ? fmt::format("column {}", place.column)
                            : fmt::format("{}:{}:{}", place.file, place.line, place.column);
}

// A double has enough digits to run it again.
std::string inputs_text(const FloatProgram& program, const Box& box) {
  std::string text;
  for (std::size_t i = 0; i < std::min(box.size(), inputs_in_text); ++i) {
    text += (i > 0 ? ", " : "") + program.variables()[i].name;
    text += box[i].is_point()                                         ? fmt::format(" = {}", box[i].lo() + 0.0)
            : box[i].hi() <= std::nextafter(box[i].lo(), box[i].hi()) ? fmt::format(" ~ {}", box[i].lo())
                                                                      : " in " + outer_text(box[i]);
  }
  return text + (box.size() > inputs_in_text ? ", ..." : "");
}

std::string hazard_text(const FloatProgram& program, const Hazard& hazard) {
  constexpr std::string_view names[] = {"overflow", "division by zero", "an invalid operation",
                                        "a lack of an exact value"};
  std::string text = fmt::format("{} {} in '{}'", names[static_cast<int>(hazard.exception)],
                                 hazard.occurs ? "occurs" : "is not excluded", hazard.place.operation);
  if (hazard.place.line > 0) text += " at " + place_text(hazard.place);
  return text + (hazard.where.empty() ? "" : ", for " + inputs_text(program, hazard.where)) + "\n";
}

std::string sources_text(const Roundoff& result) {
  std::vector<std::vector<std::string>> rows{{"adds", "operation", "place"}};
  for (const auto& [place, error] : std::span(result.sources).first(std::min(result.sources.size(), sources_in_text))) {
    rows.push_back({fmt::format("{:.2e}", error), place.operation});
    if (place.line > 0) rows.back().insert(rows.back().end(), {place_text(place), place.text});
  }
  return rows.size() > 1 ? "\n" + table(rows) + "\n" : "";
}

std::string roundoff_text(const FloatProgram& program, const Roundoff& result) {
  if (result.status == Status::infeasible) return "infeasible: no input meets the constraints\n";
  std::vector<std::vector<std::string>> rows{{"error", "at most", "occurs"}};
  for (const auto& [name, worst] :
       {std::pair("absolute", &result.absolute), {"relative", &result.relative}, {"ulps", &result.ulps}}) {
    const auto [lo, hi] = rounded_ends(worst->error, error_digits);
    rows.push_back({name, hi, worst->error.lo() == std::numeric_limits<double>::max() ? "inf" : lo});
    if (worst->witness && !worst->witness->empty())
      rows.back().push_back("at " + inputs_text(program, *worst->witness));
  }
  std::string text = table(rows) + sources_text(result);
  if (result.exception_free) text += "no overflow, division by zero or invalid operation\n";
  for (const Hazard& hazard : result.hazards) text += hazard_text(program, hazard);
  for (const std::string& sentence : program.assumptions()) text += "assumed: " + sentence + "\n";
  return text +
         (result.status == Status::unproved ? "unproved: there is no finite bound"
                                            : status_text(result.status, result.boxes)) +
         "\n";
}

Status run_roundoff(Invocation& call) {
  const FloatModel model = float_model_of(call);
  const auto measure = static_cast<ErrorMeasure>(choice_of(call, "--measure", {"absolute", "relative", "ulps"}));
  const Input input = call.input();
  std::optional<FloatProgram> read;
  read_in_time(call.search(), [&] { read.emplace(input, model); });
  if (!read) throw Unread{};
  const FloatProgram& program = *read;
  for (const std::string& note : program.notes()) call.note(note);
  const std::optional<std::size_t> plotted = plotted_input(call, program);
  const Roundoff result = roundoff(program, {call.search(), measure, plotted});
  if (plotted) call.plot = plot(program, result, *plotted, captions_of(call));
  write_roundoff_json(call.json, program, result);
  call.text = roundoff_text(program, result);
  return result.status;
}

const Registration roundoff_command(
    {.name = "roundoff",
     .summary = "Bound the rounding error of a formula in floating point",
     .description =
         "Proves a bound on the error of the formula, evaluated as it is written, and finds an input at which "
         "an error near it occurs. --rel says how near the bound must be to the best that the method can give.",
     .examples = {R"x(pincer roundoff "sqrt(x + 1) - sqrt(x)" "x in [1, 1000]")x",
                  R"x(pincer roundoff "x/(x + y)" "x in [1, 4]" "y in [1, 4]" --precision binary32 --inputs real)x"},
     .options = {{"--precision", "NAME", "binary16, bfloat16, binary32 or binary64 (the default, or an FPCore's own)"},
                 {"--inputs", "KIND", "exact: floats (the default); real: reals that are rounded on entry"},
                 {"--function-ulps", "U", "The accuracy of library functions (default 1; 0.5 is correct rounding)"},
                 {"--measure", "NAME", "The error to bound to --rel: absolute (the default), relative or ulps"},
                 {"--over", "NAME", "The variable of the plot (default: the first)"},
                 {"--abs", "A", "A width of A is narrow enough too (default 0)"}},
     .default_rel = RoundoffOptions{}.search.rel,
     .plots = true,

     .run = run_roundoff});

}  // namespace
}  // namespace pincer::cli
