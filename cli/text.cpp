#include "text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pincer::cli {
namespace {

constexpr int least_digits = 6, most_digits = 17;

// The decimal that is exactly this interval, if there is a short one.
std::optional<std::string> exact_text(Interval x) {
  if (!x.is_point()) return std::nullopt;
  const std::string text = fmt::format("{}", x.lo() == 0 ? 0 : x.lo());
  return Interval::parse(text).is_point() ? std::optional(text) : std::nullopt;
}

template <class Inexact>
std::string list_sides(std::span<const Variable> variables, std::span<const Interval> box, Inexact inexact) {
  std::string text;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const std::optional<std::string> exact = exact_text(box[i]);
    text.append(i > 0 ? ", " : "").append(variables[i].name).append(exact ? " = " + *exact : inexact(box[i]));
  }
  return text;
}

std::size_t columns_of(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; });
}

}  // namespace

int digits_for(Interval enclosure) {
  if (!enclosure.is_bounded()) return least_digits;
  if (enclosure.is_point()) return most_digits;
  // Two digits beyond those that the ends share.
  const double shared = std::ceil(std::log10(enclosure.magnitude()) - std::log10(enclosure.width()));
  return static_cast<int>(std::clamp<double>(shared + 2, least_digits, most_digits));
}

std::string outer_text(Interval x, std::optional<int> digits) {
  return to_string(x, digits.value_or(digits_for(x)), Rounding::outward);
}

std::string inner_text(const std::optional<Interval>& x, std::optional<int> digits) {
  return x && !x->is_empty() ? to_string(*x, digits.value_or(digits_for(*x)), Rounding::inward) : "none proved";
}

std::string box_text(std::span<const Variable> variables, std::span<const Interval> box) {
  return list_sides(variables, box, [](Interval side) { return " in " + outer_text(side); });
}

std::string point_text(std::span<const Variable> variables, std::span<const Interval> box) {
  return list_sides(variables, box, [](Interval side) { return fmt::format(" ~ {:.9g}", side.mid()); });
}

std::string count_text(std::uint64_t count, std::string_view one, std::string_view many) {
  std::string digits = std::to_string(count);
  for (auto group = std::ssize(digits) - 3; group > 0; group -= 3) digits.insert(group, 1, ',');
  return digits.append(" ").append(count == 1 ? one : many);
}

std::string status_text(Status status, std::uint64_t boxes) {
  const std::string_view hint =
      status == Status::limit     ? "; the bounds hold, and a larger --timeout or --max-boxes may narrow them"
      : status == Status::stalled ? "; the bounds hold, but rounding, a singularity or a parameter keeps them apart"
                                  : "";
  return fmt::format("{} after {}{}", to_string(status), count_text(boxes, "box", "boxes"), hint);
}

std::string table(const std::vector<std::vector<std::string>>& rows) {
  // The last cell of a row is not padded, so it widens no column.
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) widths[i] = std::max(widths[i], columns_of(row[i]));
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += row[i];
      if (i + 1 < row.size()) text.append(widths[i] + 2 - columns_of(row[i]), ' ');
    }
    while (text.ends_with(' ')) text.pop_back();
    text += '\n';
  }
  return text;
}

}  // namespace pincer::cli
