// The line, the column and the text of an operation, for people to read.
#include <algorithm>
#include <cctype>

#include "formats/encoding.hpp"

#include "roundoff/code.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t excerpt_length = 40;

int bracket_change(char c) { return static_cast<int>(c == '(' || c == '[') - static_cast<int>(c == ')' || c == ']'); }

// Whether an operand of an operator of this rank ends at text[i]. A sum has rank 0, a product 1, and a power 2.
bool ends_operand(std::string_view text, std::size_t i, int rank) {
  const char c = text[i];
  if (std::string_view(",<>=&|!").find(c) != std::string_view::npos) return true;
  const bool is_power = text.substr(i, 2) == "**" || (i > 0 && text.substr(i - 1, 2) == "**");
  if (c == '*' || c == '/') return rank >= 2 && !is_power;
  if ((c != '+' && c != '-') || rank < 1 || i == 0) return false;
  const std::size_t last = text.find_last_not_of(' ', i - 1);
  if (last == std::string_view::npos || std::string_view("*/^+-").find(text[last]) != std::string_view::npos)
    return false;
  return !(i > 1 && std::tolower(static_cast<unsigned char>(text[i - 1])) == 'e' &&
           std::isdigit(static_cast<unsigned char>(text[i - 2])) != 0);
}

// An infix operation with both its operands, the first of which holds all that comes before it in its sum or product.
std::string_view infix_around(std::string_view text, std::size_t at, int rank) {
  std::size_t begin = at, end = at + 1;
  for (int depth = 0; begin > 0 && (depth < 0 || !ends_operand(text, begin - 1, rank)); --begin) {
    if ((depth += bracket_change(text[begin - 1])) > 0) break;
  }
  for (int depth = 0; end < text.size() && (depth > 0 || !ends_operand(text, end, std::min(rank + 1, 2))); ++end) {
    if ((depth += bracket_change(text[end])) < 0) break;
  }
  return text.substr(begin, end - begin);
}

// A number or a name, or else all up to the end of the first bracket.
std::string_view prefix_at(std::string_view text, bool is_token) {
  std::size_t end = 0;
  for (int depth = 0; end < text.size(); ++end) {
    if (is_token && end > 0 &&
        (static_cast<unsigned char>(text[end]) <= ' ' || text[end] == '^' || ends_operand(text, end, 2)))
      break;
    if ((depth += bracket_change(text[end])) < 0) break;
    if (depth == 0 && text[end] == ')') return text.substr(0, end + 1);
  }
  return text.substr(0, end);
}

// With single spaces, nothing that a terminal would obey, and the middle left out if it is long.
std::string shortened(std::string_view text) {
  std::vector<std::string_view> characters;
  for (std::size_t position = 0; position < text.size();) {
    const std::size_t start = position;
    const char32_t c = next_character(text, position);
    const bool is_space = c <= ' ' || is_blank(c) || (c >= 0x7f && c < 0xa0);
    if (!is_space || (!characters.empty() && characters.back() != " "))
      characters.push_back(is_space ? " " : text.substr(start, position - start));
  }
  if (!characters.empty() && characters.back() == " ") characters.pop_back();
  if (characters.size() > excerpt_length) {
    const auto middle =
        characters.erase(characters.begin() + excerpt_length / 2, characters.end() - excerpt_length / 3);
    characters.insert(middle, " ... ");
  }
  std::string result;
  for (const std::string_view character : characters) result += character;
  return result;
}

}  // namespace

OperationPlace FloatCode::place_of(std::uint32_t site) const {
  if (site == no_site) return {"exact operation"};
  const SourceSites::Site& own = sites.sites[site];
  if (!own.text) return {own.operation};
  const SourceSites::Text& source = sites.texts[*own.text];
  const std::string_view text = source.text;
  std::size_t at = std::min<std::size_t>(own.at, text.size());
  std::string_view excerpt =
      prefix_at(text.substr(at), own.operation == "constant" || own.operation.starts_with("input "));
  // The site of a sum or product in a statement is its second operand, and that of a power is its first.
  if (own.operation.size() == 1 && sites.are_infix) {
    const std::size_t sign = at == 0 ? std::string_view::npos : text.find_last_not_of(" (", at - 1);
    if (own.operation == "^") {
      excerpt = infix_around(
          text, std::min({text.find('^', at), text.find("**", at), text.find("²", at), text.size() - 1}), 2);
    } else if (sign != std::string_view::npos && text[sign] == own.operation[0] &&
               !(own.operation == "+" && excerpt.starts_with("sum("))) {
      at = sign;
      excerpt = infix_around(text, at, own.operation == "+" || own.operation == "-" ? 0 : 1);
    }
  }
  const std::string_view before = text.substr(0, at), line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char c) { return (c & 0xc0) != 0x80; };
  return {own.operation, source.origin, source.first_line + std::ranges::count(before, '\n'),
          1 + static_cast<std::size_t>(std::ranges::count_if(line, starts_character)), shortened(excerpt)};
}

}  // namespace pincer::detail
