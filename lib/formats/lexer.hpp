// The tokens of formulas and of Minibex, with typographic characters turned into plain ones.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/source.hpp"

namespace pincer::detail {

enum class Dialect { formula, minibex };

// clang-format off
enum class Symbol : std::uint8_t {
  end, number, name, superscript,
  plus, minus, times, divide, power, root, percent, prime,
  plus_minus,       ///< ±
  plus_then_minus,  ///< +-, which is ± only in a range.
  less, less_equal, greater, greater_equal, equal, not_equal, in,
  open, close, open_square, close_square, open_brace, close_brace, comma, semicolon, colon, dots,
};

// clang-format on

struct Token {
  Symbol symbol = Symbol::end;
  Offset at = 0, past = 0;
  std::string text{};    ///< Of a number, a name or a superscript.
  std::string suffix{};  ///< Of a number: the k of 4.7k.
};

/// The length of the unsigned decimal or hexadecimal number that `text` starts with; 0 if there is none.
std::size_t number_length(std::string_view text);

/// The power of ten that a suffix such as k or ppm stands for.
std::optional<int> suffix_exponent(std::string_view suffix);

/// The double that IBEX writes as # and its bits in hexadecimal, such as #3ff0000000000000 for 1; NaN if there is none.
double double_of_bits(std::string_view text);

class Lexer {
 public:
  Lexer(std::string_view text, Dialect dialect) : text_(text), dialect_(dialect) {}

  Token next();

 private:
  void skip_blanks();
  char32_t peek() const;
  bool skip(std::string_view spelling);
  std::string read_number();
  void read_bits(Token& token);
  std::string read_suffix();
  std::string read_name();
  std::string read_pasted_name();
  std::string read_superscript();
  Symbol read_symbol();

  std::string_view text_;
  Dialect dialect_;
  std::size_t position_ = 0;
};

}  // namespace pincer::detail
