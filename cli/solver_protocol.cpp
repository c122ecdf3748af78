#include "solver_protocol.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "arguments.hpp"
#include "output_file.hpp"
#include "pincer/minimize.hpp"
#include "pincer/option_list.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

enum ResultCode { solved = 0, infeasible = 200, unbounded = 300, at_limit = 400, with_open_gap = 410, failure = 500 };

#define PINCER_KEY(member, kind, value, help) #member,
constexpr std::string_view protocol_keys[] = {PINCER_SEARCH_OPTIONS(PINCER_KEY)};
#undef PINCER_KEY

// key=value, key = value or key value. Those of the command line come last, and so prevail.
Arguments protocol_options(const std::vector<std::string>& words) {
  const char* const environment = std::getenv("pincer_options");  // NOLINT(concurrency-mt-unsafe): no thread runs yet.
  std::vector<std::string> tokens;
  std::istringstream stream(environment != nullptr ? environment : "");
  for (std::string token; stream >> std::ws && !stream.eof(); tokens.push_back(token)) {
    if (stream.peek() == '"') {
      stream >> std::quoted(token);
      continue;
    }
    for (token.clear(); stream.peek() > ' ' && !token.ends_with('=');) token += static_cast<char>(stream.get());
    if (token.empty()) token += static_cast<char>(stream.get());
  }
  std::copy_if(words.begin() + 1, words.end(), std::back_inserter(tokens),
               [](const std::string& word) { return word != "-AMPL"; });
  Arguments arguments;
  for (std::size_t k = 0; k < tokens.size(); ++k) {
    const std::size_t equals = std::min(tokens[k].find('='), tokens[k].size());
    std::string key = tokens[k].substr(0, equals), value = tokens[k].substr(std::min(equals + 1, tokens[k].size()));
    while ((value.empty() || value == "=") && k + 1 < tokens.size()) value = tokens[++k];
    if (key == "wantsol") continue;
    std::ranges::replace(key, '-', '_');
    if (std::ranges::count(protocol_keys, key) == 0)
      throw Error(fmt::format("unknown option '{}'; there are {}", key, fmt::join(protocol_keys, ", ")));
    if (value.empty()) throw Error("the option '" + key + "' needs a value");
    std::ranges::replace(key, '_', '-');
    arguments.options["--" + key] = {value};
  }
  return arguments;
}

// What the solution file repeats of the header.
struct AmplHeader {
  std::vector<long> options;
  long variables = 0, constraints = 0;
};

AmplHeader header_of(const ProblemFile& file) {
  std::istringstream lines(file.text().substr(0, 4096));
  std::string first;
  AmplHeader header;
  if (!std::getline(lines, first) || (first[0] != 'g' && first[0] != 'b') ||
      !(lines >> header.variables >> header.constraints))
    throw Error(file.origin() + " is not an .nl file");
  std::istringstream options(first.substr(1));
  long count = 0;
  options >> count;
  for (long option = 0; std::ssize(header.options) < std::min(count, 9L) && options >> option;)
    header.options.push_back(option);
  // The value 3 would announce a further number in the solution file.
  if (header.options.size() > 1 && header.options[1] == 3) header.options[1] = 1;
  return header;
}

struct Outcome {
  ResultCode code;
  std::string message;
  Box point{};
  std::optional<double> bound{};
};

Outcome optimise(const ProblemFile& file, const SearchOptions& options) {
  Reading reading = read_input({.files = {file}});
  Problem& problem = reading.problem;
  const bool has_objective = !problem.formulas.empty(), maximizes = reading.maximizes.value_or(false);
  if (!has_objective)
    problem.formulas.push_back(Function::trace(problem.variables.size(), [](const auto&) { return Expression(0); }));
  const Optimum result =
      maximizes ? maximize(problem, options, reading.start) : minimize(problem, options, reading.start);
  if (result.status == Status::infeasible) return {infeasible, "infeasible, which is proved"};
  Outcome outcome{solved, "optimal", result.point.value_or(Box())};
  if (std::ranges::count(result.obstacles, Cause::unbounded, &Obstacle::cause) > 0)
    return {unbounded, "unbounded", outcome.point};
  if (result.status == Status::limit) outcome.code = at_limit, outcome.message = "stopped at a limit";
  if (result.status == Status::stalled)
    outcome.code = with_open_gap, outcome.message = "stalled before the gap was closed";
  if (!result.point) outcome.message += ", with no point proved feasible";
  if (has_objective) {
    outcome.message += "; the optimum is proved to lie in " + outer_text(result.value);
    outcome.bound = maximizes ? result.value.hi() : result.value.lo();
  }
  outcome.message += "; " + count_text(result.boxes, "box", "boxes");
  return outcome;
}

std::string solution_text(const AmplHeader& header, const Outcome& outcome) {
  std::string text = fmt::format("{}\n\nOptions\n{}\n", outcome.message, header.options.size());
  for (const long option : header.options) text += fmt::format("{}\n", option);
  text += fmt::format("{}\n0\n{}\n{}\n", header.constraints, header.variables, outcome.point.size());
  for (const Interval side : outcome.point) text += fmt::format("{}\n", side.mid());
  text += fmt::format("objno 0 {}\n", static_cast<int>(outcome.code));
  // A suffix with real values on the objective.
  if (outcome.bound && std::isfinite(*outcome.bound))
    text += fmt::format("suffix 6 1 10 0 0\nbestbound\n0 {}\n", *outcome.bound);
  return text;
}

}  // namespace

bool asks_for_solver_protocol(const std::vector<std::string>& words) {
  return words.size() >= 2 && words[1] == "-AMPL";
}

std::string run_solver_protocol(const std::vector<std::string>& words) {
  const std::string stub = words[0].ends_with(".nl") ? words[0].substr(0, words[0].size() - 3) : words[0];
  SearchOptions options = search_options(protocol_options(words), SearchOptions{}.rel);
  const ProblemFile file = ProblemFile::open(stub + ".nl");
  const AmplHeader header = header_of(file);
  require_writable(stub + ".sol", "the solution");
  catch_interrupts();
  options.cancelled = interrupted;
  Outcome outcome{failure, {}};
  try {
    outcome = optimise(file, options);
  } catch (const Error& error) {
    const std::string cause = error.what();
    outcome.message = "failure: " + cause.substr(0, cause.find('\n'));
  }
  outcome.message.insert(0, "pincer " PINCER_VERSION ": ");
  write_file(stub + ".sol", solution_text(header, outcome), "the solution");
  return outcome.message + "\n";
}

}  // namespace pincer::cli
