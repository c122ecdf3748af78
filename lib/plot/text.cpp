#include "plot/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace pincer::detail::svg {
namespace {

// The bytes of the first character, or 0 unless it is well-formed UTF-8 that XML allows.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return lead >= ' ' || lead == '\t' || lead == '\n' ? 1 : 0;
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  unsigned code = lead & (0x7fU >> length);
  for (const char c : text.substr(1, length - 1)) {
    if ((c & 0xc0) != 0x80) return 0;
    code = code << 6 | (c & 0x3f);
  }
  constexpr std::array least{0x80U, 0x800U, 0x10000U};
  const bool is_barred = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff || code > 0x10ffff;
  return code < least[length - 2] || is_barred ? 0 : length;
}

}  // namespace

std::string escaped(std::string_view text, std::size_t most) {
  std::string result;
  for (std::size_t count = 1; !text.empty(); ++count) {
    const std::size_t length = character_length(text);
    if (count == most && length < text.size()) return result + "…";
    const std::string_view character = length == 0 ? "\uFFFD" : text.substr(0, length);
    result += character == "<" ? "&lt;" : character == ">" ? "&gt;" : character == "&" ? "&amp;" : character;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string enclosure_text(Interval x, Interval gauge, Rounding rounding) {
  double digits = 6;
  if (gauge.is_bounded() && !gauge.is_point())
    digits = std::clamp(std::log10(gauge.magnitude()) - std::log10(gauge.width()) + 3, digits, 17.0);
  return to_string(x, static_cast<int>(digits), rounding);
}

}  // namespace pincer::detail::svg
