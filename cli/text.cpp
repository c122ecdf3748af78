#include "text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pincer::cli {
namespace {

constexpr int least_digits = 6, most_digits = 17;
// Every double is a decimal of at most this many significant digits.
constexpr int exact_digits = 767;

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

std::string exact_decimal(double x) {
  std::array<char, exact_digits + 16> buffer;
  return {buffer.data(),
          std::to_chars(buffer.data(), buffer.data() + buffer.size(), x, std::chars_format::general, exact_digits).ptr};
}

std::array<std::string, 2> rounded_ends(Interval x, int digits, Rounding rounding) {
  const std::string text = to_string(x, digits, rounding);
  const std::size_t comma = text.find(", ");
  return {text.substr(1, comma - 1), text.substr(comma + 2, text.size() - comma - 3)};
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

std::string box_text(std::span<const Variable> variables, std::span<const Interval> box,
                     const std::function<bool(const Box&)>& holds_of) {
  for (const int least : {least_digits, 9, 12, most_digits}) {
    const auto rounded = [least](Interval side) { return outer_text(side, std::max(least, digits_for(side))); };
    Box printed;
    for (const Interval side : box) printed.push_back(exact_text(side) ? side : Interval::parse(rounded(side)));
    if (std::ranges::equal(printed, box) || holds_of(printed))
      return list_sides(variables, box, [&](Interval side) { return " in " + rounded(side); });
  }
  return list_sides(variables, box, [](Interval side) { return " in " + outer_text(side, exact_digits); });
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
      status == Status::limit ? "; the bounds hold, and a larger --timeout, --max-boxes or --max-memory may narrow them"
      : status == Status::stalled ? "; the bounds hold, but cannot be narrowed"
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
