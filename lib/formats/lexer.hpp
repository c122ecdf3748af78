// The tokens of formulas and of Minibex, with typographic characters turned into plain ones.
#pragma once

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
  open, close, open_square, close_square, comma, semicolon, colon,
};

// clang-format on

struct Token {
  Symbol symbol = Symbol::end;
  Offset at = 0, past = 0;
  std::string text{};  ///< Of a number, a name or a superscript.
};

/// The length of the unsigned decimal or hexadecimal number that `text` starts with; 0 if there is none.
std::size_t number_length(std::string_view text);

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
  std::string read_name();
  std::string read_superscript();
  Symbol read_symbol();

  std::string_view text_;
  Dialect dialect_;
  std::size_t position_ = 0;
};

}  // namespace pincer::detail
