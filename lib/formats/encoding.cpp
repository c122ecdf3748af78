#include "formats/encoding.hpp"

#include <algorithm>

namespace pincer::detail {
namespace {

using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xfeff, replacement = 0xfffd, dos_end_of_file = 0x1a;

bool is_scalar_value(char32_t c) { return c < 0xd800 || (c >= 0xe000 && c <= 0x10ffff); }

struct Encoding {
  std::size_t unit = 1;
  bool big_endian = false;
};

// Without a mark, the zero bytes of the first character tell: in either format it is ASCII.
Encoding encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\0\0"sv)) return {4, true};
  if (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv) return {4, false};
  if (bytes.starts_with("\xfe\xff") || bytes.starts_with('\0')) return {2, true};
  if (bytes.starts_with("\xff\xfe") || (bytes.size() >= 2 && bytes[1] == '\0')) return {2, false};
  return {};
}

char32_t next_unit(std::string_view bytes, std::size_t& position, Encoding encoding) {
  const std::string_view unit = bytes.substr(position, encoding.unit);
  position += unit.size();
  if (unit.size() < encoding.unit) return replacement;
  char32_t value = 0;
  for (std::size_t i = 0; i < unit.size(); ++i) {
    value = value << 8 | static_cast<unsigned char>(unit[encoding.big_endian ? i : unit.size() - 1 - i]);
  }
  return value;
}

char32_t next_wide_character(std::string_view bytes, std::size_t& position, Encoding encoding) {
  const char32_t first = next_unit(bytes, position, encoding);
  if (is_scalar_value(first)) return first;
  std::size_t after = position;
  const char32_t second = next_unit(bytes, after, encoding);
  if (first >= 0xdc00 || second < 0xdc00 || second >= 0xe000) return replacement;
  position = after;
  return 0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00);
}

}  // namespace

char32_t next_character(std::string_view text, std::size_t& position) {
  const char32_t lead = static_cast<unsigned char>(text[position++]);
  if (lead < 0xc2 || lead > 0xf4) return lead;
  const std::size_t more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  if (text.size() - position < more) return lead;
  char32_t value = lead & (0x3fU >> more);
  for (const unsigned char byte : text.substr(position, more)) {
    if ((byte & 0xc0) != 0x80) return lead;
    value = value << 6 | (byte & 0x3f);
  }
  const char32_t least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
  if (value < least || !is_scalar_value(value)) return lead;
  position += more;
  return value;
}

void append_utf8(std::string& text, char32_t character) {
  const int more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  const char32_t marker = more == 0 ? 0 : 0xff80U >> more;
  text += static_cast<char>(marker | character >> (6 * more));
  for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80 | (character >> (6 * k) & 0x3f));
}

bool is_blank(char32_t character) {
  if (character < 0x80) return character == ' ' || (character >= '\t' && character <= '\r');
  return (character >= 0x2000 && character <= 0x200f) ||
         U"\u0085\u00a0\u2028\u2029\u202f\u205f\u2060\u2061\u3000\ufeff"sv.find(character) != std::u32string_view::npos;
}

std::string lower_case(std::string_view ascii) {
  std::string lower(ascii);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string decode(std::string_view bytes) {
  const Encoding encoding = encoding_of(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.unit);
  char32_t previous = 0;
  for (std::size_t position = 0; position < bytes.size();) {
    const char32_t c =
        encoding.unit == 1 ? next_character(bytes, position) : next_wide_character(bytes, position, encoding);
    const bool is_dropped =
        c == byte_order_mark || (c == '\n' && previous == '\r') || (c == dos_end_of_file && position == bytes.size());
    if (!is_dropped) append_utf8(text, c == '\r' || c == 0x2028 || c == 0x2029 ? U'\n' : c);
    previous = c;
  }
  return text;
}

}  // namespace pincer::detail
