#include "pincer/flow.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>

#include "captions.hpp"
#include "command.hpp"
#include "csv.hpp"
#include "pincer/range.hpp"
#include "text.hpp"
#include "unread.hpp"

namespace pincer::cli {
namespace {

constexpr std::size_t default_flow_samples = 401;
// Each witness names every state, so together they take the square of that number.
constexpr std::size_t most_states_with_witnesses = 100;

/// The times that were asked for, as they were typed.
class TimeLabels {
 public:
  Interval add(const std::string& option, const std::string& text) {
    try {
      const Interval t = read_constant(text);
      labels_.push_back({t, text, t.is_point() || !t.is_bounded() ? t.mid() : nearest_double(text, t.mid())});
      return t;
    } catch (const Error& error) {
      throw Error(option + ", " + error.what());
    }
  }

  std::string text(Interval t) const {
    const auto label = std::ranges::find(labels_, t, &Label::t);
    return label == labels_.end() ? Json(t.mid()).text() : label->text;
  }

  /// The nearest double, so that 0.1 comes back as 0.1.
  double number(Interval t) const {
    const auto label = std::ranges::find(labels_, t, &Label::t);
    return label == labels_.end() ? t.mid() : label->nearest;
  }

 private:
  struct Label {
    Interval t;
    std::string text;
    double nearest;
  };

  static double nearest_double(const std::string& constant, double near) {
    const Expression t = Function::parse(constant, {})(std::span<const Expression>());
    const Function rest = Function::trace(0, [&](const auto&) { return t - near; });
    return near + range(rest, {}, {.rel = 0x1p-50, .abs = 0, .threads = 1}).outer.mid();
  }

  std::vector<Label> labels_;
};

std::size_t flow_samples(const Invocation& call) {
  const std::optional<std::string> text = call.value("--points");
  if (!text) return call.has("--plot") || call.has("--csv") ? default_flow_samples : 0;
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(text->data(), text->data() + text->size(), count);
  if (error != std::errc{} || end != text->data() + text->size() || count < 2)
    throw Error("--points must be a whole number from 2, not '" + *text + "'");
  return count;
}

/// Those that an option names, with commas between them.
std::vector<std::size_t> named_states(const Invocation& call, const std::string& option, const FlowProblem& problem) {
  if (call.has(option) && !call.has("--plot")) throw Error(option + " chooses a picture, but there is no --plot FILE");
  const auto states = std::span(problem.variables).first(problem.field.outputs());
  std::vector<std::size_t> named;
  std::istringstream names(call.value(option).value_or(""));
  for (std::string name; std::getline(names >> std::ws, name, ',');) {
    named.push_back(std::ranges::find(states, name, &Variable::name) - states.begin());
    if (named.back() == states.size())
      throw Error(std::string(option).append(": '").append(name).append("' is no state"));
  }
  return named;
}

class FlowWriter {
 public:
  FlowWriter(const FlowProblem& problem, const Flow& flow, const TimeLabels& times)
      : problem_(problem),
        flow_(flow),
        times_(times),
        states_(std::span(problem.variables).first(problem.field.outputs())),
        sides_(problem.variables) {
    for (const Parameter& parameter : flow.parameters) sides_.push_back({parameter.name, parameter.bounds});
  }

  void write_json(Json& json, bool with_samples) const {
    json.add("status", flow_.status).add("reached", reached());
    json.add("stop", flow_.stop == FlowStop::none ? Json() : Json(to_string(flow_.stop))).add("narrow", flow_.narrow);
    json.add("at", list_json(flow_.at)).add("tube", bounds_json(Json::object(), flow_.tube));
    if (with_samples) json.add("samples", list_json(flow_.samples));
    if (!problem_.claims.empty()) json.add("counterexample", witness_json(flow_.counterexample));
    json.add("boxes", flow_.boxes);
  }

  std::string text() const {
    std::vector<std::vector<std::string>> rows{{"t", "", "outer", "inner"}};
    for (const FlowBounds& bounds : flow_.at) {
      if (bounds.t.hi() <= flow_.reached) add_rows(rows, times_.text(bounds.t), bounds);
    }
    add_rows(rows, Json(problem_.from).text() + ".." + reached_text(), flow_.tube);
    return table(rows) + verdict() + '\n';
  }

  /// A row for each sample.
  std::string csv() const {
    std::vector<std::vector<std::string>> rows{{"t"}};
    for (const Variable& state : states_) {
      for (const char* column : {" outer_lo", " outer_hi", " inner_lo", " inner_hi"})
        rows[0].push_back(csv_text(state.name + column));
    }
    for (const FlowBounds& bounds : flow_.samples) {
      if (bounds.t.hi() > flow_.reached) break;
      std::vector<std::string>& row = rows.emplace_back(1, csv_number(bounds.t.mid()));
      for (std::size_t i = 0; i < states_.size(); ++i) {
        add_csv_ends(row, bounds.outer[i]);
        add_csv_ends(row, bounds.inner[i], Rounding::inward);
      }
    }
    return csv_table(rows);
  }

 private:
  double reached() const { return flow_.stop == FlowStop::none ? times_.number(flow_.at.back().t) : flow_.reached; }

  std::string reached_text() const {
    return flow_.stop == FlowStop::none ? times_.text(flow_.at.back().t)
                                        : rounded_ends(flow_.reached, 12, Rounding::outward)[0];
  }

  Json witness_json(const std::optional<FlowWitness>& witness) const {
    if (!witness) return {};
    return Json::object({{"start", Json::box(sides_, witness->start)}, {"t", times_.number(witness->t)}});
  }

  Json bounds_json(Json json, const FlowBounds& bounds) const {
    Json inner = Json::object(), witnesses = Json::object();
    const bool has_witnesses = !bounds.lowest.empty() && states_.size() <= most_states_with_witnesses;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      inner.add(states_[i].name, Json::inner(bounds.inner[i]));
      if (!has_witnesses) continue;
      witnesses.add(states_[i].name,
                    Json::object({{"min", witness_json(bounds.lowest[i])}, {"max", witness_json(bounds.highest[i])}}));
    }
    const bool has_inner = std::ranges::any_of(bounds.inner, [](const auto& x) { return x.has_value(); });
    json.add("outer", Json::box(states_, bounds.outer, Rounding::outward)).add("inner", has_inner ? inner : Json());
    return has_witnesses ? json.add("witnesses", witnesses) : json;
  }

  Json list_json(const std::vector<FlowBounds>& list) const {
    Json json = Json::array();
    for (const FlowBounds& bounds : list)
      json.push(bounds_json(Json::object({{"t", times_.number(bounds.t)}}), bounds));
    return json;
  }

  void add_rows(std::vector<std::vector<std::string>>& rows, const std::string& time, const FlowBounds& bounds) const {
    for (std::size_t i = 0; i < states_.size(); ++i) {
      rows.push_back({i == 0 ? time : "", states_[i].name, outer_text(bounds.outer[i])});
      if (bounds.inner[i]) rows.back().push_back(inner_text(bounds.inner[i]));
    }
  }

  std::string verdict() const {
    const std::string status = std::string(to_string(flow_.status)) + ": ";
    if (const std::optional<FlowWitness>& witness = flow_.counterexample) {
      return status + "a claim fails at t = " + Json(witness->t.mid()).text() + " from the start " +
             point_text(sides_, witness->start);
    }
    const std::string enclosed = status + "every solution is enclosed up to t = " + reached_text();
    switch (flow_.stop) {
      case FlowStop::growth:
        return enclosed + "\nThere a solution, its derivatives or their enclosure grows without bound.";
      case FlowStop::irregular:
        return enclosed + "\nThere an equation may jump, lack a value or have an infinite slope.";
      case FlowStop::limit: return enclosed + "\nRaise --timeout, --max-boxes or --max-memory to go further.";
      case FlowStop::none: break;
    }
    if (!problem_.claims.empty())
      return enclosed + (flow_.status == Status::proved ? ", and the claims hold" : ", but the claims are not settled");
    return enclosed + (flow_.narrow ? "" : ", but the bounds are further apart than the tolerance");
  }

  const FlowProblem& problem_;
  const Flow& flow_;
  const TimeLabels& times_;
  std::span<const Variable> states_;
  std::vector<Variable> sides_;
};

Status run_flow(Invocation& call) {
  const Input input = call.input();
  std::optional<FlowProblem> read;
  read_in_time(call.search(), [&] { read = read_flow(input, call.values("--disturbance"), call.values("--claim")); });
  const FlowProblem problem = read.value();
  if (!call.has("--until")) throw Error("flow needs --until T, the final time or the number of steps");
  TimeLabels times;
  const Interval until = times.add("--until", call.values("--until").back());
  FlowOptions options{.samples = flow_samples(call), .search = call.search()};
  for (const std::string& text : call.values("--at")) options.at.push_back(times.add("--at", text));
  const std::vector<std::size_t> shown = named_states(call, "--show", problem);
  const std::vector<std::size_t> plane = named_states(call, "--phase", problem);
  if (call.has("--phase") && (plane.size() != 2 || call.has("--show")))
    throw Error("--phase takes two states, as in --phase x,y, and goes without --show");

  const Flow result = flow(problem, until, options);
  if (call.has("--plot")) {
    call.plot = plane.empty() ? plot(problem, result, captions_of(call), shown)
                              : plot_phase_plane(problem, result, captions_of(call), plane[0], plane[1]);
  }
  const FlowWriter writer(problem, result, times);
  if (call.has("--json")) writer.write_json(call.json, call.has("--points"));
  call.text = writer.text();
  if (call.has("--csv")) call.csv = writer.csv();
  return result.status;
}

const Registration flow_command({
    .name = "flow",
    .summary = "Enclose the solutions of differential equations, or the orbits of a map",
    .description = "Equations are x' = ..., x'' = ... or next(x) = ..., in the time t. A start is x = 1, x' = 0 or\n"
                   "x in [1, 2], and a variable without an equation is constant. The start is split until the outer\n"
                   "bounds are within --rel times their width of the inner ones.",
    .examples = {R"-(pincer flow "x'' = -sin(x)" "x in [0.9, 1.1]" "x' = 0" --until 10)-",
                 R"-(pincer flow "x' = w - x" "x = 0" --disturbance "w in [-1, 1]" --until 5 --claim "x < 1.1")-",
                 R"-(pincer flow "next(x) = r*x*(1 - x)" "x = 0.5" "r in [2.7, 2.9]" --until 20)-"},
    .options = {{"--until", "T", "The final time, or for a map the number of steps"},
                {"--at", "T", "Give the bounds at this time too", true},
                {"--claim", "INEQUALITY", "Prove this for all times, or refute it", true},
                {"--disturbance", "RANGE", "A quantity that may vary in time, as in \"w in [-1, 1]\"", true},
                {"--points", "N", "Sample the bounds at N even times (401 for a plot or a table)"},
                {"--show", "X,Y,...", "Plot these states over time, instead of the first eight"},
                {"--phase", "X,Y", "Plot the plane of two states"},
                csv_option},
    .default_rel = FlowOptions{}.search.rel,
    .plots = true,
    .searches = false,
    .run = run_flow,
});

}  // namespace
}  // namespace pincer::cli
