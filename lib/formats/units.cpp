#include "formats/units.hpp"

#include <algorithm>

#include "formats/encoding.hpp"
#include "formats/lexer.hpp"

namespace pincer::detail {

std::optional<std::string> plain_value(std::string_view text) {
  static constexpr std::string_view units[] = {"Ω",  "\u2126", "ohm", "ohms", "Ohm", "Ohms", "OHM", "OHMS", "Hz",
                                               "hz", "HZ",     "F",   "H",    "V",   "A",    "W",   "s",    "R"};
  std::string number(text.substr(0, number_length(text)));
  if (number.empty()) return std::nullopt;
  text.remove_prefix(number.size());
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  // As SPICE and lists in one letter case have them. M and m are never changed.
  static constexpr std::pair<std::string_view, std::string_view> respellings[] = {
      {"meg", "M"}, {"megohm", "M"}, {"kohm", "k"}, {"kohms", "k"}, {"kΩ", "k"}, {"k\u2126", "k"},
      {"khz", "k"}, {"kv", "k"},     {"kw", "k"},   {"uf", "u"},    {"µf", "u"}, {"μf", "u"},
      {"nf", "n"},  {"pf", "p"},     {"uh", "u"},   {"µh", "u"},    {"μh", "u"}, {"nh", "n"}};
  for (const auto& [spelling, suffix] : respellings) {
    if (lower_case(text) == spelling) text = suffix;
  }
  if (text == "deg" || text == "°") return number + "°";
  const auto* unit = std::ranges::find_if(units, [&](std::string_view name) { return text.ends_with(name); });
  if (unit != std::end(units)) text.remove_suffix(unit->size());
  // In the code of IEC 60062 the suffix, or an R, stands for the decimal point.
  const std::size_t digits = text.find_last_not_of("0123456789") + 1;
  if (digits < text.size()) {
    if (digits == 0 || !std::ranges::all_of(number, is_digit)) return std::nullopt;
    number.append(".").append(text.substr(digits));
    text = text.substr(0, digits) == "R" ? "" : text.substr(0, digits);
  }
  if (!text.empty() && !suffix_exponent(text)) return std::nullopt;
  return number.append(text);
}

}  // namespace pincer::detail
