// Infix expressions, as formulas and Minibex share them. A chain of sums or products is one node, however long.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/lexer.hpp"

namespace pincer::detail {

/// How the + or - before a term is written.
enum class JointStyle : std::uint8_t {
  spaced,      ///< a - b
  tight,       ///< a-b
  sign,        ///< a -b, as a deviation is
  plus_minus,  ///< a +- b
};

struct Syntax {
  enum class Kind : std::uint8_t {
    number,      ///< text
    suffixed,    ///< The number parts[0], and the suffix text
    name,        ///< text
    call,        ///< text(parts...): a function, or in Minibex an entry
    negation,    ///< -parts[0]
    chain,       ///< parts joined by + and -, or by * and /
    power,       ///< parts[0]^parts[1]
    comparison,  ///< parts joined by relations, or parts[0] in parts[1]
    all,         ///< parts joined by `and`
    any,         ///< parts joined by `or`
    interval,    ///< [parts[0], parts[1]]
    whole,       ///< {parts[0]..parts[1]}
    list,        ///< {parts[0], ...}
    slice,       ///< parts[0]:parts[1] as an index, or a lone colon
    tolerance,   ///< parts[0] ± parts[1], or parts[0] and its two deviations
    percentage,  ///< parts[0]%, in a tolerance
    loop,        ///< for text = parts[0]:parts[1]; the other parts; end
    sum,         ///< sum(text = parts[0]:parts[1], parts[2])
    entry,       ///< parts[0](parts[1], ...), counting from 1
    offset,      ///< parts[0][parts[1]], counting from 0
    transpose,   ///< parts[0]'
    row,         ///< (parts[0], ...)
    column,      ///< (parts[0]; ...)
  };

  Kind kind = Kind::number;
  Symbol joint = Symbol::end;  ///< What joins it to the part before, in a chain or a comparison.
  JointStyle style = JointStyle::spaced;
  bool is_signed = false;  ///< Whether a sign follows the joint.
  Offset at = 0;
  std::string text{};
  std::vector<Syntax> parts{};
};

template <class Predicate>
bool holds_anywhere(const Syntax& syntax, const Predicate& predicate) {
  if (predicate(syntax)) return true;
  for (const Syntax& part : syntax.parts) {
    if (holds_anywhere(part, predicate)) return true;
  }
  return false;
}

/// Copying one keeps its place, to go back to.
class Parser {
 public:
  Parser(std::string_view text, Dialect dialect);

  /// With comparisons, `and` and `or`.
  Syntax expression();
  /// Without them.
  Syntax arithmetic();
  /// What follows `in`: arithmetic, possibly with a tolerance.
  Syntax range();

  const Token& token() const { return token_; }
  Token take();
  bool accept(Symbol symbol);
  /// `expected` says what should have come, for the message.
  Token expect(Symbol symbol, std::string_view expected);
  bool is_at(std::string_view keyword) const;
  bool accept(std::string_view keyword);
  /// Makes a name of `In` or `IN`, which in Minibex is the keyword only where no name can stand.
  void allow_name();
  [[noreturn]] void unexpected(std::string_view expected) const;

 private:
  enum class Level { any, all, comparison, sum, product, factor };

  bool joins(Level level) const;
  Syntax joined(Level level);
  void extend(Syntax& first, Level level);
  Syntax factor(bool is_exponent);
  void raise(Syntax& base, bool is_exponent);
  void refuse_juxtaposition() const;
  void refuse_ambiguous_sign() const;
  void primary(Syntax& result);
  void postfixes(Syntax& operand);
  void refuse_textbook_call(const Syntax& name) const;
  void named(Syntax& result);
  void bracketed(Syntax& result);
  void number(Syntax& result);
  void interval(Syntax& result);
  void braced(Syntax& result);
  void argument(Syntax& result);
  void arguments(Syntax& call);
  void close(Offset opened, Symbol closer);
  std::optional<Syntax> deviation();
  std::vector<Syntax> deviations();
  JointStyle joint_style() const;
  bool is_at_index() const;
  bool is_at_sign() const;
  bool is_at_tight_comma() const;

  std::string_view text_;
  Dialect dialect_;
  Lexer lexer_;
  Token token_;
  Offset previous_at_ = 0, previous_past_ = 0;
  int depth_ = 0;
  int range_depth_ = -1;  // The depth at which +- starts a tolerance.
};

/// Whether a name opens or closes a part of a Minibex file.
bool is_minibex_keyword(std::string_view name);

}  // namespace pincer::detail
