#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>

#include "arguments.hpp"

namespace pincer::cli {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double largest = std::numeric_limits<double>::max();
constexpr double max_threads = 1024;

struct Allowed {
  double least, most;
  bool is_whole;
  std::string_view description;
};

// Rounded down, so that what meets it as a tolerance meets the decimal too.
std::optional<double> number(const Arguments& arguments, const std::string& option, const Allowed& allowed) {
  const auto given = arguments.options.find(option);
  if (given == arguments.options.end()) return std::nullopt;
  const std::string& text = given->second.back();
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && end == text.data() + text.size() && value >= allowed.least && value <= allowed.most) {
    if (std::isinf(value)) return value;
    const Interval exact = Interval::parse(text);
    if (!allowed.is_whole || value >= 0x1p53 || exact == Interval(std::floor(value))) return exact.lo();
  }
  const bool has_comma = text.find(',') != std::string::npos;
  throw Error(option + " must be " + std::string(allowed.description) + ", not '" + text + "'" +
              (has_comma ? "; write decimals with a point, not a comma" : ""));
}

// A number of bytes. K, M, G and T are powers of 1024, whether or not B or iB follows.
std::size_t bytes_of(const std::string& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  std::string unit;
  for (const char c : text.substr(end - text.data())) {
    if (c != ' ' || !unit.empty()) unit += static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  }
  if (const std::size_t power = std::string_view("KMGT").find(unit[0]); power != std::string_view::npos) {
    value = std::ldexp(value, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.substr(1) == "IB" ? 2 : 1);
  }
  if (error != std::errc{} || !(value >= 0) || !(unit.empty() || unit == "B"))
    throw Error("--max-memory must be a size such as 100M or 2G, or inf, not '" + text + "'");
  return value < 0x1p64 ? static_cast<std::size_t>(value) : std::numeric_limits<std::size_t>::max();
}

}  // namespace

SearchOptions search_options(const Arguments& arguments, double default_rel) {
  constexpr Allowed tolerance{0, largest, false, "a number that is not negative"};
  SearchOptions search;
  search.rel = number(arguments, "--rel", tolerance).value_or(default_rel);
  if (const auto abs = number(arguments, "--abs", tolerance))
    search.abs = *abs == default_abs ? std::nextafter(*abs, 0) : *abs;
  if (const auto eq_tol = number(arguments, "--eq-tol", tolerance)) {
    search.eq_tol = *eq_tol;
    search.exact_eq_tol = Function::parse(arguments.options.at("--eq-tol").back(), {});
  }
  search.timeout =
      number(arguments, "--timeout", {0, infinity, false, "a number of seconds, or inf"}).value_or(search.timeout);
  const auto boxes = number(arguments, "--max-boxes", {0, infinity, true, "a whole number"});
  if (boxes && *boxes < 0x1p64) search.max_boxes = static_cast<std::uint64_t>(*boxes);
  const auto threads = number(arguments, "--threads", {0, max_threads, true, "a whole number up to 1024"});
  search.threads = static_cast<unsigned>(threads.value_or(0));
  if (const auto size = arguments.options.find("--max-memory"); size != arguments.options.end())
    search.max_memory = bytes_of(size->second.back());
  if (const auto path = arguments.options.find("--checkpoint"); path != arguments.options.end())
    search.checkpoint = path->second.back();
  search.checkpoint_interval =
      number(arguments, "--checkpoint-interval", {0, infinity, false, "a number of seconds, or inf"})
          .value_or(search.checkpoint_interval);
  return search;
}

}  // namespace pincer::cli
