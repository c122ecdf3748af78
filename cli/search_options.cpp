#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <deque>
#include <limits>

#include "arguments.hpp"
#include "pincer/option_list.hpp"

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

std::string flag_of(std::string member) {
  std::ranges::replace(member, '_', '-');
  return "--" + member;
}

// One for each kind of option. They leave the value alone if the flag is not given.

void read_tolerance(const Arguments& arguments, const std::string& flag, double& value) {
  value = number(arguments, flag, {0, largest, false, "a number that is not negative"}).value_or(value);
}

void read_seconds(const Arguments& arguments, const std::string& flag, double& value) {
  value = number(arguments, flag, {0, infinity, false, "a number of seconds, or inf"}).value_or(value);
}

void read_count(const Arguments& arguments, const std::string& flag, std::uint64_t& value) {
  const double count = number(arguments, flag, {0, infinity, true, "a whole number"}).value_or(infinity);
  if (count < 0x1p64) value = static_cast<std::uint64_t>(count);
}

void read_threads(const Arguments& arguments, const std::string& flag, unsigned& value) {
  value = static_cast<unsigned>(
      number(arguments, flag, {0, max_threads, true, "a whole number up to 1024"}).value_or(value));
}

void read_bytes(const Arguments& arguments, const std::string& flag, std::size_t& value) {
  if (arguments.options.contains(flag)) value = bytes_of(arguments.options.at(flag).back());
}

void read_path(const Arguments& arguments, const std::string& flag, std::string& value) {
  if (arguments.options.contains(flag)) value = arguments.options.at(flag).back();
}

}  // namespace

std::span<const Option> search_flags() {
  static std::deque<std::string> names;
#define PINCER_FLAG(member, kind, value, help) Option{names.emplace_back(flag_of(#member)), value, help},
  static const std::array flags{PINCER_SEARCH_OPTIONS(PINCER_FLAG)};
#undef PINCER_FLAG
  return flags;
}

SearchOptions search_options(const Arguments& arguments, double default_rel) {
  SearchOptions search{.rel = default_rel};
#define PINCER_READ(member, kind, value, help) read_##kind(arguments, flag_of(#member), search.member);
  PINCER_SEARCH_OPTIONS(PINCER_READ)
#undef PINCER_READ
  // The default shrinks at a small scale, which a value that is given must not.
  if (arguments.options.contains("--abs") && search.abs == default_abs) search.abs = std::nextafter(search.abs, 0);
  if (arguments.options.contains("--eq-tol"))
    search.exact_eq_tol = Function::parse(arguments.options.at("--eq-tol").back(), {});
  return search;
}

}  // namespace pincer::cli
