#include "formats/parser.hpp"

#include <algorithm>
#include <utility>

#include "formats/encoding.hpp"
#include "formats/terms.hpp"
#include "formats/units.hpp"

namespace pincer::detail {
namespace {

using Kind = Syntax::Kind;

constexpr std::string_view decimal_comma = "write decimals with a point, as in 0.5: a comma separates values";

// Makes `operand` the first part of a new node in its place. Out of line, to keep the frames of the recursion small.
[[gnu::noinline]] void wrap(Syntax& operand, Kind kind, Offset at) {
  Syntax whole{.kind = kind, .at = at};
  whole.parts.reserve(2);
  whole.parts.push_back(std::move(operand));
  operand = std::move(whole);
}

[[gnu::noinline]] Syntax superscript(const Token& token) {
  const bool is_negative = token.text.starts_with('-');
  Syntax exponent{.at = token.at, .text = token.text.substr(is_negative ? 1 : 0)};
  if (is_negative) wrap(exponent, Kind::negation, token.at);
  return exponent;
}

// 1d-3, 4k7, 10nF and 30 deg are no products. `rest` is the text from `name` on.
void refuse_foreign_number(const std::string& number, std::string_view rest, const std::string& name, Offset at) {
  if (const std::string as_decimal = number + "e" + std::string(rest.substr(1, 12));
      (name[0] == 'd' || name[0] == 'D') && number_length(as_decimal) > number.size()) {
    fail(at, "an exponent is written with e: {}", {in_quotes(as_decimal.substr(0, number_length(as_decimal)))});
  }
  if (const std::optional<std::string> value = plain_value(number + name)) {
    const bool is_product = (name.size() == 1 && !suffix_exponent(name)) || name == "Ts" || name == "fs";
    fail(at, "{}a value has no unit, and no space before its suffix: write {}",
         {is_product ? "an operator is missing: for a product, write " + in_quotes(number + "*" + name) + "; " : "",
          in_quotes(*value)});
  }
  if (name == "deg") fail(at, "a suffix has no space before it: write {}", {in_quotes(number + name)});
  if (name.size() > 1 && name[0] == '_' && is_digit(name[1])) fail(at, "the digits of a number are not grouped");
  if (name == "K")
    fail(at, "write {} for thousands, or {} for a product", {in_quotes(number + "k"), in_quotes(number + "*K")});
}

}  // namespace

bool is_minibex_keyword(std::string_view name) {
  static constexpr std::string_view keywords[] = {"constants", "variables",   "parameters", "function", "return",
                                                  "minimize",  "constraints", "maximize",   "for",      "end"};
  return std::ranges::count(keywords, lower_case(name)) > 0;
}

Parser::Parser(std::string_view text, Dialect dialect)
    : text_(text), dialect_(dialect), lexer_(text, dialect), token_(lexer_.next()) {}

Token Parser::take() {
  previous_at_ = token_.at;
  previous_past_ = token_.past;
  return std::exchange(token_, lexer_.next());
}

bool Parser::accept(Symbol symbol) {
  if (token_.symbol != symbol) return false;
  take();
  return true;
}

Token Parser::expect(Symbol symbol, std::string_view expected) {
  if (token_.symbol != symbol) unexpected(expected);
  return take();
}

bool Parser::is_at(std::string_view keyword) const {
  return token_.symbol == Symbol::name && token_.text.size() == keyword.size() && lower_case(token_.text) == keyword;
}

bool Parser::accept(std::string_view keyword) { return is_at(keyword) && accept(Symbol::name); }

void Parser::allow_name() {
  const bool is_capitalised = token_.symbol == Symbol::in && !token_.text.empty() && token_.text != "in";
  if (dialect_ == Dialect::minibex && is_capitalised) token_.symbol = Symbol::name;
}

// At the "i =" of a sum.
[[gnu::noinline]] bool Parser::is_at_index() const {
  return (token_.symbol == Symbol::name || token_.symbol == Symbol::in) && Lexer(lexer_).next().symbol == Symbol::equal;
}

bool Parser::is_at_sign() const {
  return token_.symbol == Symbol::plus || token_.symbol == Symbol::minus || token_.symbol == Symbol::plus_then_minus;
}

bool Parser::is_at_tight_comma() const {
  return token_.symbol == Symbol::comma && token_.at > 0 && token_.past < text_.size() &&
         is_digit(text_[token_.at - 1]) && is_digit(text_[token_.past]);
}

void Parser::unexpected(std::string_view expected) const {
  if (token_.symbol == Symbol::end) fail(token_.at, "expected {}, but the text ends", {expected});
  if (is_at_tight_comma()) fail(token_.at, decimal_comma);
  if (token_.symbol == Symbol::open_brace || token_.symbol == Symbol::close_brace)
    fail(token_.at, "unexpected character {}: group with round brackets", {in_quotes(text_.substr(token_.at, 1))});
  if (token_.symbol == Symbol::plus_minus) fail(token_.at, "± belongs in a range, as in \"x in 4 ± 1\"");
  fail(token_.at, "expected {}, but found {}", {expected, in_quotes(text_.substr(token_.at, token_.past - token_.at))});
}

void Parser::close(Offset opened, Symbol closer) {
  const std::string_view bracket = closer == Symbol::close ? "')'" : "']'";
  if (token_.symbol == Symbol::end) fail(opened, "this bracket is not closed: {} is missing", {bracket});
  expect(closer, bracket);
}

Syntax Parser::expression() { return joined(Level::any); }

Syntax Parser::arithmetic() { return joined(Level::sum); }

Syntax Parser::range() {
  const Nesting nesting(depth_, token_.at);
  const int outer = std::exchange(range_depth_, dialect_ == Dialect::formula ? depth_ : -1);
  Syntax centre;
  const bool is_set = dialect_ == Dialect::formula && accept(Symbol::open_brace);
  if (!is_set) centre = joined(Level::product);
  if (is_set) {
    braced(centre);
  } else if (std::vector<Syntax> pair = depth_ == range_depth_ ? deviations() : std::vector<Syntax>(); !pair.empty()) {
    wrap(centre, Kind::tolerance, centre.at);
    for (Syntax& part : pair) centre.parts.push_back(std::move(part));
  } else {
    if (joins(Level::sum)) extend(centre, Level::sum);
    if (accept(Symbol::dots)) {
      wrap(centre, Kind::interval, centre.at);
      centre.parts.push_back(arithmetic());
    } else if (accept(Symbol::plus_minus) || accept(Symbol::plus_then_minus)) {
      wrap(centre, Kind::tolerance, centre.at);
      centre.parts.push_back(arithmetic());
      if (accept(Symbol::percent)) wrap(centre.parts[1], Kind::percentage, centre.parts[1].at);
    }
  }
  range_depth_ = outer;
  return centre;
}

// +0.1, -5% or 0.
std::optional<Syntax> Parser::deviation() {
  const Offset at = token_.at;
  const bool is_negative = accept(Symbol::minus), is_signed = is_negative || accept(Symbol::plus);
  if (token_.symbol != Symbol::number) return std::nullopt;
  if (!is_signed && token_.text.find_first_not_of("0.") != std::string::npos) return std::nullopt;
  Syntax result{.at = token_.at};
  number(result);
  if (is_negative) wrap(result, Kind::negation, at);
  if (accept(Symbol::percent)) wrap(result, Kind::percentage, at);
  return result;
}

// Takes the two deviations that end a range, if they are written as on a drawing. Otherwise it takes nothing.
[[gnu::noinline]] std::vector<Syntax> Parser::deviations() {
  Parser ahead = *this;
  const auto is_apart = [&] {
    return ahead.token_.symbol == Symbol::number || ahead.joint_style() == JointStyle::sign;
  };
  if (!is_apart()) return {};
  const std::optional<Syntax> first = ahead.deviation();
  if (!first || (!ahead.accept(Symbol::divide) && !is_apart())) return {};
  const std::optional<Syntax> second = ahead.deviation();
  const Symbol next = ahead.token_.symbol;
  const bool ends = next == Symbol::end || next == Symbol::close || next == Symbol::comma || ahead.joins(Level::any) ||
                    ahead.joins(Level::all);
  if (!second || !ends) return {};
  *this = std::move(ahead);
  return {*first, *second};
}

JointStyle Parser::joint_style() const {
  if (token_.symbol == Symbol::plus_then_minus) return JointStyle::plus_minus;
  std::size_t after = token_.past;
  if (!is_at_sign() || after == text_.size() || is_blank(next_character(text_, after))) return JointStyle::spaced;
  return token_.at > previous_past_ ? JointStyle::sign : JointStyle::tight;
}

bool Parser::joins(Level level) const {
  switch (level) {
    case Level::any: return is_at("or");
    case Level::all: return is_at("and");
    case Level::comparison: return token_.symbol >= Symbol::less && token_.symbol <= Symbol::in;
    case Level::sum: return is_at_sign() && (token_.symbol != Symbol::plus_then_minus || depth_ != range_depth_);
    default: return token_.symbol == Symbol::times || token_.symbol == Symbol::divide;
  }
}

// Everything that binds at least as tightly as `level`.
Syntax Parser::joined(Level level) {
  Syntax result = factor(false);
  for (int tighter = static_cast<int>(Level::product); tighter >= static_cast<int>(level); --tighter) {
    if (joins(static_cast<Level>(tighter))) extend(result, static_cast<Level>(tighter));
  }
  return result;
}

void Parser::extend(Syntax& first, Level level) {
  static constexpr Kind kinds[] = {Kind::any, Kind::all, Kind::comparison, Kind::chain, Kind::chain};
  wrap(first, kinds[static_cast<int>(level)], first.at);
  while (joins(level)) {
    const Symbol joint = token_.symbol;
    const JointStyle style = joint_style();
    accept(joint);
    const bool is_signed = is_at_sign();
    first.parts.push_back(joint == Symbol::in ? range() : joined(static_cast<Level>(static_cast<int>(level) + 1)));
    first.parts.back().joint = joint == Symbol::plus_then_minus ? Symbol::minus : joint;
    first.parts.back().style = style;
    first.parts.back().is_signed = is_signed;
    if (joint == Symbol::divide && is_signed) refuse_ambiguous_sign();
  }
}

// IBEX lets a sign take in the whole product after it, so that 8/-2*2 is -2.
void Parser::refuse_ambiguous_sign() const {
  if (dialect_ == Dialect::minibex && joins(Level::product)) {
    fail(token_.at, "this is ambiguous after a signed divisor or exponent: add brackets, as in (a/-b)*c or a/(-b*c)");
  }
}

Syntax Parser::factor(bool is_exponent) {
  const Nesting nesting(depth_, token_.at);
  const Offset at = token_.at;
  bool is_negative = false;
  for (; is_at_sign(); accept(token_.symbol)) is_negative ^= token_.symbol != Symbol::plus;
  Syntax result;
  primary(result);
  postfixes(result);
  raise(result, is_exponent);
  if (is_negative) wrap(result, Kind::negation, at);
  return result;
}

void Parser::raise(Syntax& base, bool is_exponent) {
  if (dialect_ == Dialect::minibex && is_exponent && token_.symbol == Symbol::power) {
    fail(token_.at, "a^b^c is ambiguous, as IBEX groups it to the left: add brackets, as in (a^b)^c or a^(b^c)");
  }
  if (token_.symbol == Symbol::superscript) {
    wrap(base, Kind::power, base.at);
    base.parts.push_back(superscript(take()));
    refuse_juxtaposition();
  } else if (accept(Symbol::power)) {
    const bool is_signed = is_at_sign();
    wrap(base, Kind::power, base.at);
    base.parts.push_back(factor(true));
    if (is_signed) refuse_ambiguous_sign();
  }
}

void Parser::primary(Syntax& result) {
  result.at = token_.at;
  allow_name();
  if (token_.symbol == Symbol::number) {
    number(result);
  } else if (token_.symbol == Symbol::name && (dialect_ == Dialect::formula || !is_minibex_keyword(token_.text))) {
    named(result);
    if (result.text == "-∞") {
      result.text = "∞";
      wrap(result, Kind::negation, result.at);
    }
  } else if (accept(Symbol::open)) {
    bracketed(result);
  } else if (accept(Symbol::open_square)) {
    interval(result);
  } else if (accept(Symbol::root)) {
    const Nesting nesting(depth_, token_.at);
    result.kind = Kind::call;
    result.text = "sqrt";
    primary(result.parts.emplace_back());
    if (token_.symbol == Symbol::power || token_.symbol == Symbol::superscript) {
      fail(token_.at, "a power under a root is ambiguous: write sqrt(x^2) or sqrt(x)^2");
    }
  } else {
    unexpected("a number, a name or '('");
  }
}

[[gnu::noinline]] void Parser::number(Syntax& result) {
  Token token = take();
  result.text = std::move(token.text);
  if (token.suffix.empty()) return;
  wrap(result, Kind::suffixed, token.at);
  result.text = std::move(token.suffix);
}

void Parser::postfixes(Syntax& operand) {
  const Symbol symbol = token_.symbol;
  const bool opens = symbol == Symbol::open || symbol == Symbol::open_square;
  const bool is_indexed_name =
      operand.kind == Kind::name && symbol == Symbol::open_square && token_.at == previous_past_;
  if (dialect_ == Dialect::minibex ? operand.kind != Kind::number && (opens || symbol == Symbol::prime)
                                   : is_indexed_name) {
    const Nesting nesting(depth_, token_.at);
    const Offset opened = token_.at;
    accept(symbol);
    wrap(operand, symbol == Symbol::open ? Kind::entry : opens ? Kind::offset : Kind::transpose, operand.at);
    if (symbol == Symbol::open) arguments(operand);
    if (symbol == Symbol::open_square) {
      operand.parts.push_back(arithmetic());
      close(opened, Symbol::close_square);
    }
    postfixes(operand);
  } else {
    refuse_juxtaposition();
  }
}

[[gnu::noinline]] void Parser::refuse_juxtaposition() const {
  const Symbol symbol = token_.symbol;
  const bool is_keyword =
      is_at("and") || is_at("or") || (dialect_ == Dialect::minibex && is_minibex_keyword(token_.text));
  const bool starts_operand = symbol == Symbol::number || symbol == Symbol::open || symbol == Symbol::root ||
                              (symbol == Symbol::name && !is_keyword);
  if (!starts_operand) return;
  if (symbol == Symbol::number && depth_ == range_depth_ + 1 && !Parser(*this).deviations().empty()) return;
  if (text_.substr(previous_past_, token_.at - previous_past_).find('\n') != std::string_view::npos) return;
  const std::string left(text_.substr(previous_at_, previous_past_ - previous_at_));
  const std::string right(text_.substr(token_.at, token_.past - token_.at));
  if (lower_case(left) == "not") fail(token_.at, "'not' needs brackets, as in not(x < 0)");
  if (const std::optional<Op> op = function_named(left); op && !is_special(*op)) {
    // The argument of sin 2*x may go on.
    const std::size_t next = text_.find_first_not_of(' ', token_.past);
    if (next != std::string_view::npos && std::string_view("+-),<>=").find(text_[next]) == std::string_view::npos)
      fail(token_.at, "a function needs brackets around its argument");
    fail(token_.at, "a function needs brackets: write {}", {in_quotes(left + "(" + right + ")")});
  }
  if (lower_case(right) == "mod") fail(token_.at, "a remainder is written mod(a, b)");
  const bool follows_number = number_length(left) > 0;
  if (follows_number && symbol == Symbol::number)
    fail(token_.at, "an operator or a comma is missing between these numbers");
  if (follows_number && symbol == Symbol::name) refuse_foreign_number(left, text_.substr(token_.at), right, token_.at);
  // A star alone would make 1/2x into x/2, and e^2x into e²·x.
  std::string_view before = text_.substr(0, previous_at_);
  before = before.substr(0, before.find_last_not_of(" -") + 1);
  if (before.ends_with('/') || before.ends_with('^') || before.ends_with("**") || before.ends_with("√"))
    fail(token_.at, "an operator is missing: write * for a product, with brackets to show what is divided or raised");
  fail(token_.at, "an operator is missing: for a product, write {}", {in_quotes(left + "*" + right)});
}

// sin^2(x) and Sin[x]. Other functions, such as min and sign, have names that a variable may well have too.
void Parser::refuse_textbook_call(const Syntax& name) const {
  const Symbol next = token_.symbol;
  if (dialect_ != Dialect::formula) return;
  if (next != Symbol::power && next != Symbol::superscript && next != Symbol::open_square) return;
  const std::optional<Op> op = function_named(name.text);
  if (!op || is_special(*op) || (next != Symbol::open_square && (*op < Op::log || *op > Op::atanh))) return;
  fail(token_.at, "the argument comes first, in round brackets: write {}",
       {in_quotes(name.text + (next == Symbol::open_square ? "(x)" : "(x)^2"))});
}

void Parser::named(Syntax& result) {
  bool is_sum = is_at("sum");
  result.kind = Kind::name;
  result.text = take().text;
  const Offset opened = token_.at;
  if (!accept(Symbol::open)) return refuse_textbook_call(result);
  // IBEX has no keyword Sum, so a file may give that name to an array or a function.
  if (dialect_ == Dialect::minibex && result.text != "sum") is_sum = is_sum && is_at_index();
  result.kind = is_sum ? Kind::sum : Kind::call;
  if (!is_sum) return arguments(result);
  allow_name();
  result.text = expect(Symbol::name, "an index, as in sum(i = 1:10, i^2)").text;
  expect(Symbol::equal, "'=', as in sum(i = 1:10, i^2)");
  result.parts.push_back(arithmetic());
  expect(Symbol::colon, "':'");
  result.parts.push_back(arithmetic());
  expect(Symbol::comma, "','");
  result.parts.push_back(arithmetic());
  close(opened, Symbol::close);
}

void Parser::argument(Syntax& result) {
  result.at = token_.at;
  if (token_.symbol != Symbol::colon) {
    result = expression();
    if (token_.symbol != Symbol::colon) return;
    wrap(result, Kind::slice, result.at);
  }
  if (dialect_ == Dialect::formula) fail(token_.at, "a range of indices, as in x(1:3), belongs in a Minibex file");
  accept(Symbol::colon);
  result.kind = Kind::slice;
  if (!result.parts.empty()) result.parts.push_back(arithmetic());
}

void Parser::arguments(Syntax& call) {
  const Offset opened = previous_at_;
  Offset tight_comma = 0;
  bool has_spaced_comma = false;
  do {
    argument(call.parts.emplace_back());
    if (is_at_tight_comma()) tight_comma = token_.at;
    has_spaced_comma |= token_.symbol == Symbol::comma && text_.substr(token_.past).starts_with(' ');
  } while (accept(Symbol::comma));
  // sin(0,5) and max(x, 0,5).
  if (tight_comma != 0 && dialect_ == Dialect::formula) {
    const std::optional<Op> op = function_named(call.text);
    const bool takes_any = op == Op::min || op == Op::max;
    if (takes_any ? has_spaced_comma : op && std::ssize(call.parts) > operand_count(*op))
      fail(tight_comma, decimal_comma);
  }
  close(opened, Symbol::close);
}

void Parser::bracketed(Syntax& result) {
  const Offset opened = previous_at_;
  result = expression();
  const Symbol separator = token_.symbol;
  if (dialect_ == Dialect::minibex && (separator == Symbol::comma || separator == Symbol::semicolon)) {
    wrap(result, separator == Symbol::comma ? Kind::row : Kind::column, opened);
    while (accept(separator)) result.parts.push_back(arithmetic());
  } else if (separator == Symbol::comma && depth_ == range_depth_ + 1 && range_depth_ >= 0) {
    fail(opened, "a range is written [lo, hi], or as lo < x < hi to leave out its ends");
  }
  close(opened, Symbol::close);
}

// After the opening brace of {1..30} or {1, 2.2, 4.7}.
[[gnu::noinline]] void Parser::braced(Syntax& result) {
  result.at = previous_at_;
  result.parts.push_back(arithmetic());
  result.kind = accept(Symbol::dots) ? Kind::whole : Kind::list;
  if (result.kind == Kind::whole) result.parts.push_back(arithmetic());
  while (result.kind == Kind::list && accept(Symbol::comma)) {
    if (token_.symbol == Symbol::dots) fail(token_.at, "list every value, or write whole numbers as in {1..30}");
    result.parts.push_back(arithmetic());
  }
  if (token_.symbol == Symbol::end) fail(result.at, "this brace is not closed");
  expect(Symbol::close_brace, "a closing brace, as in {1..30} or {1, 2.2, 4.7}");
}

void Parser::interval(Syntax& result) {
  const Offset opened = previous_at_;
  result.kind = Kind::interval;
  result.parts.push_back(arithmetic());
  const Offset tight_comma = is_at_tight_comma() ? token_.at : 0;
  expect(Symbol::comma, "a comma between the two ends of an interval");
  result.parts.push_back(arithmetic());
  if (tight_comma != 0 && (token_.symbol == Symbol::comma || token_.symbol == Symbol::semicolon)) {
    fail(tight_comma, decimal_comma);
  }
  close(opened, Symbol::close_square);
}

}  // namespace pincer::detail
