#include "formats/lexer.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <limits>
#include <utility>

#include "formats/encoding.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

struct Spelling {
  std::string_view text;
  Symbol symbol;
};

// A spelling comes before those that it starts with.
// clang-format off
constexpr Spelling spellings[] = {
    {"(", Symbol::open}, {")", Symbol::close}, {"**", Symbol::power}, {"*", Symbol::times}, {"^", Symbol::power},
    {"+/-", Symbol::plus_minus}, {"+-", Symbol::plus_then_minus}, {"+", Symbol::plus}, {"-", Symbol::minus},
    {"/", Symbol::divide}, {",", Symbol::comma}, {";", Symbol::semicolon}, {":", Symbol::colon},
    {"{", Symbol::open_brace}, {"}", Symbol::close_brace}, {"...", Symbol::dots}, {"..", Symbol::dots}, {"…", Symbol::dots},
    {"[", Symbol::open_square}, {"]", Symbol::close_square}, {"%", Symbol::percent}, {"'", Symbol::prime},
    {"<=", Symbol::less_equal}, {"<", Symbol::less}, {">=", Symbol::greater_equal}, {">", Symbol::greater},
    {"==", Symbol::equal}, {"=", Symbol::equal}, {"!=", Symbol::not_equal},
    {"−", Symbol::minus}, {"–", Symbol::minus}, {"‐", Symbol::minus}, {"‑", Symbol::minus},
    {"×", Symbol::times}, {"·", Symbol::times}, {"⋅", Symbol::times}, {"∙", Symbol::times}, {"∗", Symbol::times},
    {"÷", Symbol::divide}, {"∕", Symbol::divide}, {"⁄", Symbol::divide}, {"ˆ", Symbol::power}, {"√", Symbol::root},
    {"≤", Symbol::less_equal}, {"⩽", Symbol::less_equal}, {"≦", Symbol::less_equal},
    {"≥", Symbol::greater_equal}, {"⩾", Symbol::greater_equal}, {"≧", Symbol::greater_equal},
    {"≠", Symbol::not_equal}, {"±", Symbol::plus_minus}, {"∈", Symbol::in}, {"∊", Symbol::in}, {"’", Symbol::prime},
};
// clang-format on

constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

bool is_superscript(char32_t c) { return superscripts.find(c) != std::u32string_view::npos; }

// Latin, Greek and Cyrillic letters, subscripts, and the letters of mathematical fonts.
bool is_letter(char32_t c) {
  const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (c < 0x80) return within('a', 'z') || within('A', 'Z') || c == '_';
  return c == U'µ' || c == U'ℎ' || c == U'ℓ' || c == U'\u2126' || (within(0xc0, 0x24f) && c != U'×' && c != U'÷') ||
         within(0x391, 0x3f5) || within(0x400, 0x4ff) || within(0x2080, 0x2089) || within(0x2090, 0x209c) ||
         within(0x1d400, 0x1d7cb);
}

}  // namespace

std::size_t number_length(std::string_view text) {
  const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
  const auto past = [text](std::size_t from, std::string_view allowed) {
    return std::min(text.find_first_not_of(allowed, from), text.size());
  };
  const auto has = [text](std::size_t at, std::string_view any) {
    return at < text.size() && any.find(text[at]) != std::string_view::npos;
  };
  const std::string_view decimal = "0123456789", digits = is_hex ? "0123456789abcdefABCDEF" : decimal;
  const std::size_t first = is_hex ? 2 : 0, point = past(first, digits);
  const std::size_t end = has(point, ".") ? past(point + 1, digits) : point;
  if (point == first && end <= point + 1) return is_hex ? 1 : 0;
  if (!has(end, is_hex ? "pP" : "eE")) return end;
  const std::size_t exponent = end + (has(end + 1, "+-") ? 2 : 1);
  return has(exponent, decimal) ? past(exponent, decimal) : end;
}

std::optional<int> suffix_exponent(std::string_view suffix) {
  static constexpr std::pair<std::string_view, int> suffixes[] = {{"f", -15}, {"p", -12}, {"n", -9},   {"u", -6},
                                                                  {"µ", -6},  {"μ", -6},  {"ppm", -6}, {"m", -3},
                                                                  {"k", 3},   {"M", 6},   {"G", 9},    {"T", 12}};
  for (const auto& [name, exponent] : suffixes) {
    if (name == suffix) return exponent;
  }
  return std::nullopt;
}

double double_of_bits(std::string_view text) {
  std::uint64_t bits = 0;
  const auto [end, error] = std::from_chars(text.data() + 1, text.data() + text.size(), bits, 16);
  const bool is_read = error == std::errc{} && end == text.data() + text.size();
  return is_read ? std::bit_cast<double>(bits) : std::numeric_limits<double>::quiet_NaN();
}

char32_t Lexer::peek() const {
  std::size_t position = position_;
  return position < text_.size() ? next_character(text_, position) : 0;
}

bool Lexer::skip(std::string_view spelling) {
  if (position_ == text_.size() || text_[position_] != spelling.front()) return false;
  if (!text_.substr(position_).starts_with(spelling)) return false;
  position_ += spelling.size();
  return true;
}

void Lexer::skip_blanks() {
  while (true) {
    if (is_blank(peek())) {
      next_character(text_, position_);
    } else if (dialect_ == Dialect::minibex && skip("//")) {
      position_ = std::min(text_.find('\n', position_), text_.size());
    } else if (dialect_ == Dialect::minibex && skip("/*")) {
      const std::size_t close = text_.find("*/", position_);
      if (close == std::string_view::npos) fail(position_ - 2, "this comment is not closed by '*/'");
      position_ = close + 2;
    } else {
      return;
    }
  }
}

std::string Lexer::read_number() {
  std::string number(text_.substr(position_, number_length(text_.substr(position_))));
  // The point of 3..5 is not the number's.
  if (number.ends_with('.') && text_.substr(position_ + number.size()).starts_with('.')) number.pop_back();
  position_ += number.size();
  const std::size_t end = position_;
  if (number.find_first_of("eExX") == std::string::npos && (skip("e−") || skip("E−")) && is_digit(peek())) {
    number += "e-";
    while (is_digit(peek())) number += text_[position_++];
  } else {
    position_ = end;
  }
  if (peek() == '.' && !text_.substr(position_).starts_with(".."))
    fail(position_, "a number has at most one decimal point, and none in its exponent");
  return number;
}

std::string Lexer::read_suffix() {
  const std::size_t start = position_;
  std::string suffix = read_name();
  if (suffix_exponent(suffix) || suffix == "deg" || suffix == "i" || suffix == "j") return suffix;
  position_ = start;
  skip_blanks();
  if (skip("°") || skip("º")) return "°";
  position_ = start;
  return {};
}

void Lexer::read_bits(Token& token) {
  const std::string text = std::string("#").append(read_name());
  const double value = double_of_bits(text);
  if (std::isnan(value)) fail(token.at, "expected # and the bits of a number, as in #3ff0000000000000 for 1");
  token.symbol = std::isinf(value) ? Symbol::name : Symbol::number;
  token.text = !std::isinf(value) ? text : value > 0 ? "∞" : "-∞";
}

std::string Lexer::read_name() {
  std::string name;
  while (is_letter(peek()) || is_digit(peek())) append_utf8(name, next_character(text_, position_));
  while (dialect_ == Dialect::formula) {
    if (skip("″")) {
      name += "''";
    } else if (skip("'") || skip("′") || skip("’")) {
      name += '\'';
    } else {
      break;
    }
  }
  return name;
}

// np.sqrt is sqrt, and v[0] is one name. NumPy's sinc and round differ from ours, so they keep their prefix.
std::string Lexer::read_pasted_name() {
  static constexpr std::string_view like_numpy[] = {"np", "numpy", "jnp", "torch", "scipy", "special"};
  static constexpr std::string_view other_modules[] = {"math", "Math", "cmath", "std", "sp", "sympy", "mpmath", "mp"};
  std::string name = read_name(), module;
  while (std::ranges::count(like_numpy, name) + std::ranges::count(other_modules, name) > 0) {
    const std::size_t end = position_;
    if (!(skip(".") || skip("::")) || !is_letter(peek())) {
      position_ = end;
      break;
    }
    module = std::exchange(name, read_name());
  }
  if (!module.empty()) {
    const std::string lower = lower_case(name);
    if (lower == "pi") return "π";
    if (lower == "inf" || lower == "oo") return "∞";
    if (lower == "e") return "ℯ";
    const bool differs = std::ranges::count(like_numpy, module) > 0 && (name == "sinc" || name == "round");
    if (name == "remainder" && std::ranges::count(like_numpy, module) > 0) name = "mod";
    const std::size_t end = position_;
    skip_blanks();
    if (peek() != '(') fail(end - name.size(), "{} is not known", {in_quotes(module + "." + name)});
    return differs ? "np." + name : name;
  }
  const std::string lower = lower_case(name);
  while (peek() == '[' && lower != "in" && lower != "and" && lower != "or") {
    const std::size_t close = text_.find_first_not_of("0123456789, ", position_ + 1);
    std::string index(text_.substr(position_, close - position_));
    std::erase(index, ' ');
    if (close == std::string_view::npos || text_[close] != ']' || !is_digit(index.back())) break;
    name += index + "]";
    position_ = close + 1;
  }
  return name;
}

std::string Lexer::read_superscript() {
  std::string digits = skip("⁻") ? "-" : "";
  if (!is_superscript(peek())) fail(position_, "expected a raised digit after the raised minus");
  while (is_superscript(peek())) digits += static_cast<char>('0' + superscripts.find(next_character(text_, position_)));
  return digits;
}

Symbol Lexer::read_symbol() {
  for (const Spelling& spelling : spellings) {
    if (skip(spelling.text)) return spelling.symbol;
  }
  const char32_t c = peek();
  std::string character;
  append_utf8(character, c);
  char code[16] = "";
  if (c < ' ' || c > '~') std::snprintf(code, sizeof code, " (U+%04X)", static_cast<unsigned>(c));
  const std::string_view hint = c == '|' ? ": write abs(x) for |x|" : "";
  fail(position_, "unexpected character {}{}{}", {in_quotes(character), code, hint});
}

Token Lexer::next() {
  spend(8);
  Token token;
  token.at = token.past = position_;  // The end is shown where the last token stops.
  skip_blanks();
  if (position_ == text_.size()) return token;
  token.at = position_;
  const char32_t c = peek();
  if (is_digit(c) || (c == '.' && number_length(text_.substr(position_)) > 0)) {
    token.symbol = Symbol::number;
    token.text = read_number();
    if (dialect_ == Dialect::formula) token.suffix = read_suffix();
  } else if (dialect_ == Dialect::formula && (skip("&&") || skip("||"))) {
    token.symbol = Symbol::name;
    token.text = c == '&' ? "and" : "or";
  } else if (is_letter(c)) {
    token.text = dialect_ == Dialect::formula ? read_pasted_name() : read_name();
    token.symbol = token.text.size() == 2 && lower_case(token.text) == "in" ? Symbol::in : Symbol::name;
  } else if (dialect_ == Dialect::minibex && skip("#")) {
    read_bits(token);
  } else if (skip("∞")) {
    token.symbol = Symbol::name;
    token.text = "∞";
  } else if (c > 0x80 && (c == U'⁻' || is_superscript(c))) {
    token.symbol = Symbol::superscript;
    token.text = read_superscript();
  } else {
    token.symbol = read_symbol();
  }
  token.past = position_;
  return token;
}

}  // namespace pincer::detail
