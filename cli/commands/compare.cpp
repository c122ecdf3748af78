#include "pincer/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "captions.hpp"
#include "command.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

constexpr double default_timeout = 2;
constexpr std::size_t most_contributions_shown = 12;

// The place of an option's value among its choices, or of the default.
std::size_t choice(const Invocation& call, std::string_view option, const std::vector<std::string>& choices,
                   std::size_t absent) {
  const std::optional<std::string> value = call.value(option);
  if (!value) return absent;
  const auto place = std::find(choices.begin(), choices.end(), *value);
  if (place != choices.end()) return place - choices.begin();
  std::string list;
  for (const std::string& name : choices) list += (list.empty() ? "" : name == choices.back() ? " or " : ", ") + name;
  throw Error(fmt::format("{} takes {}, not '{}'", option, list, *value));
}

EstimateOptions options_of(const Invocation& call) {
  EstimateOptions options;
  options.affine.linearisation =
      static_cast<Linearisation>(choice(call, "--linearisation", {"chebyshev", "min-range"}, 0));
  options.affine.product = static_cast<Product>(choice(call, "--product", {"crude", "standard", "optimal"}, 1));
  if (const std::optional<std::string> order = call.value("--order")) {
    const char* end = order->data() + order->size();
    const std::from_chars_result read = std::from_chars(order->data(), end, options.taylor_order);
    if (read.ec != std::errc() || read.ptr != end)
      throw Error("--order takes a small whole number, not '" + *order + "'");
  }
  return options;
}

Json json_of(const Estimate& estimate) {
  return Json::object({{"outer", estimate.outer},
                       {"inner", Json::inner(estimate.inner)},
                       {"min", estimate.min},
                       {"max", estimate.max},
                       {"continuous", estimate.continuous}});
}

std::string time_text(double seconds) {
  if (seconds < 1e-3) return fmt::format("{:.1f} us", seconds * 1e6);
  return seconds < 1 ? fmt::format("{:.1f} ms", seconds * 1e3) : fmt::format("{:.1f} s", seconds);
}

std::string methods_text(const Comparison& comparison) {
  const int digits = digits_for(comparison.range.outer);
  std::vector<std::vector<std::string>> rows{{"method", "outer", "inner", "width / true", "time"}};
  for (const Comparison::Row& row : comparison.rows) {
    rows.push_back({std::string(to_string(row.method)), outer_text(row.estimate.outer, digits),
                    inner_text(row.estimate.inner, digits),
                    row.width_ratio ? fmt::format("{:.4g}", *row.width_ratio) : "-", time_text(row.seconds)});
  }
  const Range& range = comparison.range;
  rows.push_back({"range", outer_text(range.outer, digits), inner_text(range.inner, digits),
                  fmt::format("({})", to_string(range.status)), time_text(range.seconds)});
  return table(rows);
}

// The largest first.
std::string contributions_text(const Problem& problem, const Comparison& comparison) {
  const std::vector<double>& shares = comparison.contributions;
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  const Interval form = std::ranges::find(comparison.rows, Method::affine, &Comparison::Row::method)->estimate.outer;
  if (shares.empty() || (comparison.status == Status::limit && std::isnan(total))) return "";
  if (form.is_empty()) return "\nThere are no shares: the formula has no value.\n";
  if (std::isnan(total)) return "\nThere are no shares: the affine form is unbounded.\n";
  if (total == 0 && form.is_point()) return "\nThere are no shares: the affine form is a constant.\n";
  std::vector<std::size_t> order(shares.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) { return shares[i] > shares[j]; });
  std::vector<std::vector<std::string>> rows;
  const auto add = [&](const std::string& name, double share) {
    rows.push_back({"  " + name, fmt::format("{:5.1f}%", 100 * std::max(0.0, share))});
  };
  const std::size_t shown = std::min(order.size(), most_contributions_shown);
  double others = total;
  for (std::size_t k = 0; k < shown; ++k) {
    add(problem.variables[order[k]].name, shares[order[k]]);
    others -= shares[order[k]];
  }
  if (shown < order.size()) add(count_text(order.size() - shown, "other variable", "other variables"), others);
  add("parameters and approximation", 1 - total);
  return "\nShares of the affine form:\n" + table(rows);
}

Status run_compare(Invocation& call) {
  const EstimateOptions options = options_of(call);
  const Problem problem = call.problem();
  SearchOptions search = call.search();
  if (!call.has("--timeout")) search.timeout = default_timeout;
  const Comparison comparison = compare(problem, options, search);
  if (call.has("--plot")) call.plot = plot(comparison, captions_of(call));

  Json methods = Json::object();
  for (const Comparison::Row& row : comparison.rows) {
    methods.add(to_string(row.method),
                json_of(row.estimate).add("width_ratio", row.width_ratio).add("seconds", row.seconds));
  }
  Json shares = Json::object();
  for (std::size_t i = 0; i < problem.variables.size(); ++i)
    shares.add(problem.variables[i].name, comparison.contributions[i]);
  call.json.add("methods", methods)
      .add("range", json_of(comparison.range).add("status", comparison.range.status))
      .add("contributions", shares);
  call.text = methods_text(comparison) + contributions_text(problem, comparison);
  if (comparison.status == Status::limit) call.text += "limit: some passes were cut short, and show no bound\n";
  call.json.add("status", comparison.status);
  // The search is only the yardstick: it need not have converged.
  return comparison.status;
}

const Registration compare_command({
    .name = "compare",
    .summary = "Show every one-pass method beside the true range",
    .description =
        "Evaluates the formula once by each method, with no subdivision, and says how much each variable contributes "
        "to the affine form. The true range comes from a search. All takes 2 seconds at most, unless --timeout says "
        "otherwise.",
    .examples = {R"x(pincer compare "(8*x - x^2 - 16)*(x - 3)" "x in [3, 5]")x",
                 R"x(pincer compare "a*b/(a + b)" "a in 100 +- 5%" "b in 220 +- 1%" --product optimal)x"},
    .options = {{"--linearisation", "KIND", "Affine lines: chebyshev (default) or min-range"},
                {"--product", "KIND", "Affine products: crude, standard (default) or optimal"},
                {"--order", "N", "The order of the Taylor method, from 1 to 20 (default 2)"},
                {"--timeout", "SECONDS", "Stop after this long (default 2)"}},
    .plots = true,
    .run = run_compare,
});

}  // namespace
}  // namespace pincer::cli
