// The sections of a Minibex file, the language of IBEX.
#include "formats/minibex.hpp"

#include "formats/encoding.hpp"
#include "formats/interpreter.hpp"
#include "formats/parts_list.hpp"
#include "formats/tolerances.hpp"

namespace pincer::detail {
namespace {

// x, x[3] or x[2][3], as it is declared.
struct Declared {
  std::string name;
  Offset at;
  std::vector<long> extents{};
  Dimensions shape{};

  // x(2,1)
  std::string entry_name(std::size_t entry) const {
    if (extents.empty()) return name;
    std::string indices = ")";
    for (auto extent = extents.rbegin(); extent != extents.rend(); entry /= *extent++) {
      indices.insert(0, "," + std::to_string(entry % *extent + 1));
    }
    return name + "(" + indices.substr(1);
  }
};

class MinibexReader {
 public:
  explicit MinibexReader(std::string_view text) : parser_(text, Dialect::minibex), terms_(text.size()) {}

  Problem read() {
    if (!parser_.is_at("constants") && !parser_.is_at("variables") && !parser_.is_at("function")) {
      parser_.unexpected("'constants' or 'variables', which start a Minibex file, or '(FPCore'");
    }
    if (parser_.accept("constants")) declarations(&MinibexReader::constant);
    while (parser_.accept("function")) function();
    expect("variables");
    declarations(&MinibexReader::variable);
    while (parser_.accept("function")) function();
    for (const std::string_view section : {"parameters", "maximize"}) {
      if (parser_.is_at(section)) fail(parser_.token().at, "a {} section is not supported", {in_quotes(section)});
    }
    if (parser_.accept("minimize")) {
      terms_.draft.formulas.push_back(interpreter_.scalar(parser_.arithmetic()));
      end_item();
    }
    if (parser_.accept("constraints")) {
      while (!ends_block()) interpreter_.require(block());
    } else if (!parser_.accept("end") && parser_.token().symbol != Symbol::end) {
      parser_.unexpected("'minimize', 'constraints' or the end of the file");
    }
    skip_semicolons();
    parser_.expect(Symbol::end, "the end of the file");
    return terms_.finish();
  }

 private:
  void expect(std::string_view keyword) {
    if (!parser_.accept(keyword)) parser_.unexpected(in_quotes(keyword));
  }

  bool is_at_section_end() const {
    return parser_.token().symbol == Symbol::end || is_minibex_keyword(parser_.token().text);
  }

  void skip_semicolons() {
    while (parser_.accept(Symbol::semicolon)) continue;
  }

  // The last semicolon of a section is optional.
  void end_item() {
    if (!is_at_section_end()) parser_.expect(Symbol::semicolon, "';'");
    skip_semicolons();
  }

  Token name() {
    if (is_at_section_end()) parser_.unexpected("a name");
    parser_.allow_name();
    return parser_.expect(Symbol::name, "a name");
  }

  void declarations(void (MinibexReader::*declare)()) {
    while (!is_at_section_end()) {
      (this->*declare)();
      if (!parser_.accept(Symbol::comma)) end_item();
    }
  }

  Declared declared() {
    const Token token = name();
    Declared result{token.text, token.at};
    std::vector<long>& extents = result.extents;
    while (parser_.accept(Symbol::open_square)) {
      if (extents.size() == 3) fail(token.at, "an array has at most three dimensions");
      extents.push_back(interpreter_.integer(parser_.arithmetic()));
      parser_.expect(Symbol::close_square, "']'");
    }
    std::array<double, 3> full{1, 1, 1};
    std::copy(extents.begin(), extents.end(), full.begin() + (extents.size() == 3 ? 0 : 1));
    result.shape = checked_shape(full[0], full[1], full[2], token.at);
    return result;
  }

  Syntax range() {
    Syntax syntax = parser_.arithmetic();
    if (looks_like_tolerance(syntax)) {
      fail(syntax.at, "Minibex has no tolerances, and IBEX reads this as one value: give the ends, as in [3, 5]");
    }
    return syntax;
  }

  // The right side of a declaration: one value for all entries, or one for each.
  Array value_for(const Declared& left, const Syntax& syntax) {
    Array value = interpreter_.value(syntax);
    const Dimensions shape = left.shape, stacked{1, shape.layers * shape.rows, shape.columns};
    if (!value.is_scalar() && value.shape() != shape && value.shape() != stacked) {
      fail(syntax.at, "{} is {}, but this is {}", {in_quotes(left.name), shape.describe(), value.shape().describe()});
    }
    return value;
  }

  template <class Entry>
  void define(const Declared& left, Entry entry) {
    terms_.move_to(left.at);
    terms_.spend(left.shape.size() * (1 + left.name.size() / 8));
    std::vector<NodeId> entries(left.shape.size());
    for (std::size_t i = 0; i < entries.size(); ++i) entries[i] = entry(i);
    interpreter_.define(left.name, Array(left.shape, std::move(entries)), left.at);
  }

  void constant() {
    if (parser_.token().symbol == Symbol::times) fail(parser_.token().at, "mutable constants are not supported");
    const Declared left = declared();
    const bool is_range = parser_.accept(Symbol::in);
    if (!is_range) parser_.expect(Symbol::equal, "'=' or 'in'");
    const Syntax syntax = is_range ? range() : parser_.arithmetic();
    const Array value = value_for(left, syntax);
    define(left, [&](std::size_t i) {
      // Each entry that is given an interval is a parameter of its own.
      const Parameter* unknown = terms_.parameter_at(value[i]);
      if (unknown != nullptr && unknown->name.empty() && !interpreter_.is_defined(left.name)) {
        return interpreter_.named_parameter(value[i], left.entry_name(i));
      }
      const bool is_repeated = value.is_scalar() && left.shape.size() > 1;
      return is_repeated && i > 0 && !terms_.constant(value[i]) ? interpreter_.scalar(syntax) : value[i];
    });
  }

  void variable() {
    const Declared left = declared();
    if (!parser_.accept(Symbol::in))
      return define(left, [&](std::size_t i) { return terms_.variable(left.entry_name(i)); });
    const Syntax syntax = range();
    const std::string owner = "the range of " + in_quotes(left.name);
    if (syntax.kind == Syntax::Kind::interval) {
      const Bounds bounds = interpreter_.bounds(syntax, owner);
      return define(left, [&](std::size_t i) { return terms_.variable(left.entry_name(i), bounds); });
    }
    const Array ranges = value_for(left, syntax);
    define(left, [&](std::size_t i) {
      const Parameter* range = terms_.parameter_at(ranges[i]);
      return terms_.variable(left.entry_name(i),
                             range != nullptr ? range->bounds : terms_.bounds({ranges[i]}, {ranges[i]}, owner));
    });
  }

  void function() {
    const Token own = name();
    UserFunction definition;
    parser_.expect(Symbol::open, "'('");
    do {
      Declared argument = declared();
      definition.arguments.push_back({std::move(argument.name), argument.shape});
    } while (parser_.accept(Symbol::comma));
    parser_.expect(Symbol::close, "')'");
    while (!is_at_section_end()) {
      std::string local = name().text;
      parser_.expect(Symbol::equal, "'='");
      definition.assignments.push_back({std::move(local), parser_.arithmetic()});
      end_item();
    }
    expect("return");
    definition.result = parser_.arithmetic();
    end_item();
    expect("end");
    skip_semicolons();
    interpreter_.define(own.text, std::move(definition), own.at);
  }

  bool ends_block() {
    skip_semicolons();
    if (parser_.token().symbol == Symbol::end) parser_.unexpected("'end'");
    return parser_.accept("end");
  }

  // A constraint, or a loop of them.
  Syntax block() {
    const Nesting nesting(depth_, parser_.token().at);
    if (!parser_.accept("for")) {
      Syntax constraint = parser_.expression();
      end_item();
      return constraint;
    }
    Syntax loop{.kind = Syntax::Kind::loop, .at = parser_.token().at};
    loop.text = name().text;
    parser_.expect(Symbol::equal, "'=', as in for i = 1:10;");
    loop.parts.push_back(parser_.arithmetic());
    parser_.expect(Symbol::colon, "':'");
    loop.parts.push_back(parser_.arithmetic());
    while (!ends_block()) loop.parts.push_back(block());
    return loop;
  }

  Parser parser_;
  Terms terms_;
  Interpreter interpreter_{terms_, Dialect::minibex};
  int depth_ = 0;
};

}  // namespace

bool starts_as_minibex(std::string_view text) {
  std::size_t start = 0;
  for (std::size_t next = 0; next < text.size() && is_blank(next_character(text, next));) start = next;
  text.remove_prefix(start);
  if (text.starts_with("//") || text.starts_with("/*")) return true;
  const std::size_t end = std::min(text.find_first_of(" \t\n/;"), text.size());
  // The title of a parts list may be "Constants" too.
  return is_minibex_keyword(text.substr(0, end)) && !starts_as_parts_list(text);
}

Problem read_minibex(std::string_view text) { return MinibexReader(text).read(); }

}  // namespace pincer::detail
