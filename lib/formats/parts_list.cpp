// No parser of CSV among the project's dependencies reads doubled quotes and gives the place of each cell, which the
// messages need; so the few lines of RFC 4180 are here.
#include "formats/parts_list.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "formats/encoding.hpp"
#include "formats/lexer.hpp"
#include "formats/limits.hpp"
#include "formats/units.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

struct Cell {
  std::string text;  // Trimmed, and with plain spaces.
  Offset at = 0;
};
using Row = std::vector<Cell>;

std::string trimmed(std::string_view text) {
  std::string result;
  for (std::size_t position = 0; position < text.size();) {
    const char32_t c = next_character(text, position);
    if (!is_blank(c) || (!result.empty() && result.back() != ' ')) append_utf8(result, is_blank(c) ? U' ' : c);
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

class RowReader {
 public:
  RowReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  bool is_at_end() const { return position_ >= text_.size(); }

  Row next() {
    Row row;
    do {
      spend(8);
      const auto at = static_cast<Offset>(std::min(position_, text_.size()));
      std::string text = quoted();
      const std::size_t end =
          std::min(text_.find_first_of({std::array{separator_, '\n'}.data(), 2}, position_), text_.size());
      row.push_back({trimmed(text.append(text_.substr(position_, end - position_))), at});
      position_ = end + 1;
    } while (position_ <= text_.size() && text_[position_ - 1] == separator_);
    return row;
  }

 private:
  std::string quoted() {
    const std::size_t opened = text_.find_first_not_of(' ', position_);
    std::string text;
    if (opened == std::string_view::npos || text_[opened] != '"') return text;
    for (position_ = opened; text_.substr(position_).starts_with('"');) {
      const std::size_t close = text_.find('"', position_ + 1);
      if (close == std::string_view::npos) fail(opened, "this quotation mark is not closed");
      if (position_ > opened) text += '"';
      text += text_.substr(position_ + 1, close - position_ - 1);
      position_ = close + 1;
    }
    return text;
  }

  std::string_view text_;
  char separator_;
  std::size_t position_ = 0;
};

enum Column : std::size_t { name_column, value_column, tolerance_column, min_column, max_column, unit_column, columns };

struct Heading {
  std::string_view word;
  Column column;
};

// For each column, the word that is preferred comes first.
// clang-format off
constexpr Heading headings[] = {
    {"name", name_column}, {"variable", name_column}, {"symbol", name_column}, {"designator", name_column},
    {"refdes", name_column}, {"reference", name_column}, {"ref", name_column}, {"parameter", name_column},
    {"part", name_column}, {"component", name_column}, {"dimension", name_column},
    {"value", value_column}, {"nominal", value_column}, {"nominalvalue", value_column}, {"nom", value_column},
    {"tolerance", tolerance_column}, {"tol", tolerance_column},
    {"min", min_column}, {"minimum", min_column}, {"lower", min_column}, {"low", min_column}, {"lo", min_column},
    {"max", max_column}, {"maximum", max_column}, {"upper", max_column}, {"high", max_column}, {"hi", max_column},
    {"unit", unit_column}, {"units", unit_column},
};
// clang-format on

struct Header {
  RowReader rows;  // Just after the header.
  Row cells;
  std::array<std::optional<std::size_t>, columns> places{};
};

// "Tolerance (%)" is the word "tolerance" and the remark "%".
std::pair<std::string, std::string> word_and_remark(std::string_view heading) {
  const std::size_t end = std::min(heading.find_first_of("([%/"), heading.size());
  std::string word = lower_case(heading.substr(0, end)), remark(heading.substr(end));
  std::erase_if(word, [](char c) { return c < 'a' || c > 'z'; });
  std::erase_if(remark, [](char c) { return std::string_view("()[]/ +-").find(c) != std::string_view::npos; });
  if (remark.starts_with("±")) remark.erase(0, std::string_view("±").size());
  return {word, remark};
}

std::optional<Header> header_with(std::string_view text, char separator) {
  RowReader rows(text, separator);
  for (int count = 0; count < limits::title_rows && !rows.is_at_end(); ++count) {
    Row row = rows.next();
    Header header{rows, std::move(row)};
    for (const auto& [word, column] : headings) {
      for (std::size_t k = 0; k < header.cells.size() && !header.places[column]; ++k) {
        if (word_and_remark(header.cells[k].text).first == word) header.places[column] = k;
      }
    }
    const auto& places = header.places;
    const bool is_comment = header.cells[0].text.starts_with("# ");
    if (!is_comment && places[name_column] && (places[value_column] || (places[min_column] && places[max_column])))
      return header;
  }
  return std::nullopt;
}

std::optional<Header> find_header(std::string_view text) {
  for (const char separator : {'\t', ';', ','}) {
    try {
      if (std::optional<Header> header = header_with(text, separator)) return header;
    } catch (const Fault&) {
      continue;  // With another separator the quotation marks may pair up.
    }
  }
  return std::nullopt;
}

class PartsReader {
 public:
  PartsReader(std::string_view text, Header header) : text_(text), header_(std::move(header)) {}

  std::vector<ListedPart> read() {
    refuse_repeated_headings();
    std::vector<Row> rows;
    while (!header_.rows.is_at_end()) {
      Row row = header_.rows.next();
      while (!row.empty() && row.back().text.empty()) row.pop_back();
      if (row.empty() || row[0].text.starts_with("# ")) continue;
      if (row.size() > header_.cells.size()) {
        fail(row[header_.cells.size()].at,
             "this row has more cells than the header: a comma in a number, as in 4,700, needs quotation marks");
      }
      for (const Column column : {value_column, tolerance_column, min_column, max_column})
        note_decimal_mark(cell(row, column).text);
      rows.push_back(std::move(row));
    }
    if (rows.empty()) fail(header_.cells[0].at, "there is no part below this header");
    std::vector<ListedPart> parts;
    std::size_t line = 1;
    Offset counted = 0;
    for (const Row& row : rows) {
      line += std::count(text_.begin() + counted, text_.begin() + row[0].at, '\n');
      counted = row[0].at;
      const std::string range = range_of(row);
      for (const std::string& name : names_in(cell(row, name_column)))
        parts.push_back({std::string(name).append(" in ").append(range), line});
    }
    return parts;
  }

 private:
  Cell cell(const Row& row, Column column) const {
    const std::optional<std::size_t> place = header_.places[column];
    return place && *place < row.size() ? row[*place] : Cell{"", row[0].at};
  }

  std::string remark_on(Column column) const {
    const std::optional<std::size_t> place = header_.places[column];
    return place ? word_and_remark(header_.cells[*place].text).second : "";
  }

  // Such as "Tol +" and "Tol -", of which one would be left out.
  void refuse_repeated_headings() const {
    for (std::size_t k = 0; k < header_.cells.size(); ++k) {
      const std::string word = word_and_remark(header_.cells[k].text).first;
      for (const Column column : {value_column, tolerance_column, min_column, max_column}) {
        const std::optional<std::size_t> place = header_.places[column];
        const bool is_same = column == tolerance_column
                                 ? word.starts_with("tol") || word.ends_with("tol") || word.ends_with("tolerance")
                                 : place && word == word_and_remark(header_.cells[*place].text).first;
        if (is_same && place != k)
          fail(
              header_.cells[k].at,
              "it is not clear what this column holds: use one for a tolerance such as +0.1 -0.05, or a min and a max");
      }
    }
  }

  // Whether the mark at this place could as well part thousands, as in 4,700.
  static bool may_part_thousands(std::string_view text, std::size_t mark) {
    const std::size_t first = text.substr(0, mark).find_last_not_of("0123456789") + 1;
    const std::size_t end = std::min(text.find_first_not_of("0123456789", mark + 1), text.size());
    return end == mark + 4 && mark > first && mark - first <= 3 && text[first] != '0';
  }

  void note_decimal_mark(std::string_view text) {
    const std::size_t mark = text.find_first_of(",.");
    if (mark == std::string_view::npos || may_part_thousands(text, mark)) return;
    (text[mark] == ',' ? has_decimal_comma_ : has_decimal_point_) = true;
  }

  // A number without a sign, in the language of statements and with no suffix that a name could hide.
  std::string magnitude(std::string text, const Cell& whole, const std::string& unit) const {
    if (const std::size_t mark = text.find_first_of(",."); mark != std::string::npos) {
      const bool is_comma = text[mark] == ',';
      const bool is_decimal =
          is_comma ? has_decimal_comma_ && !has_decimal_point_ : has_decimal_point_ || !has_decimal_comma_;
      if (text.find_first_of(",.", mark + 1) != std::string::npos || (!is_decimal && may_part_thousands(text, mark)))
        fail(whole.at, "{} is ambiguous, as the {} may part thousands or decimals: write it as in 4700 or 4.7k",
             {in_quotes(whole.text), is_comma ? "comma" : "point"});
      text[mark] = '.';
    }
    const bool is_bare = number_length(text) == text.size();
    std::optional<std::string> value = plain_value(text);
    if (!value) fail(whole.at, "expected a number such as 4700 or 4.7k, but found {}", {in_quotes(whole.text)});
    // A unit such as mm that is not known changes nothing; one such as kΩ or nF scales the number.
    if (const auto scaled = plain_value(text + unit); is_bare && scaled && !suffix_exponent(unit)) value = scaled;
    const std::string number = value->substr(0, number_length(*value));
    const std::optional<int> exponent = suffix_exponent(value->substr(number.size()));
    if (!exponent || value->ends_with("ppm")) return *value;
    const std::string scale = "e" + std::to_string(*exponent);
    return number.find_first_of("eExX") == std::string::npos ? number + scale : "(" + number + "*1" + scale + ")";
  }

  static bool take_prefix(std::string& text, std::initializer_list<std::string_view> prefixes) {
    const auto* found = std::ranges::find_if(prefixes, [&](std::string_view one) { return text.starts_with(one); });
    if (found != prefixes.end()) text = trimmed(text.substr(found->size()));
    return found != prefixes.end();
  }

  std::string unit_of(const Row& row, Column column) const {
    const std::string own = remark_on(column);
    return own.empty() ? cell(row, unit_column).text : own;
  }

  std::string number(const Row& row, Column column) const {
    const Cell whole = cell(row, column);
    std::string text = whole.text;
    const bool is_negative = take_prefix(text, {"-", "−"});
    if (!is_negative) take_prefix(text, {"+"});
    return (is_negative ? "-" : "") + magnitude(text, whole, unit_of(row, column));
  }

  std::string deviation(std::string text, const Row& row) const {
    const Cell whole = cell(row, tolerance_column);
    const std::string remark = remark_on(tolerance_column);
    if (number_length(text) == text.size() || text.find_first_not_of("0123456789,") == std::string::npos)
      text += remark == "%" || remark == "ppm" ? remark : "";
    for (const std::string_view relative : {"%", "ppm"}) {
      if (!text.ends_with(relative)) continue;
      const std::string size = magnitude(trimmed(text.substr(0, text.size() - relative.size())), whole, "");
      return size + std::string(relative);
    }
    return magnitude(text, whole, remark.empty() ? unit_of(row, value_column) : remark);
  }

  std::string tolerance(const Row& row) const {
    const Cell whole = cell(row, tolerance_column);
    std::string text = whole.text;
    if (take_prefix(text, {"±", "+/-", "+-", "+/−"}) || !(text.starts_with('+') || text.starts_with('-') ||
                                                          text.starts_with("−") || text.find('/') != std::string::npos))
      return " +- " + deviation(text, row);
    const auto signed_deviation = [&](std::string part) {
      const bool is_negative = take_prefix(part, {"-", "−"});
      take_prefix(part, {"+"});
      return (is_negative ? " -" : " +") + deviation(part, row);
    };
    std::size_t second = text.find('/');
    for (const std::string_view start : {" +", " -", " −"}) second = std::min(second, text.find(start));
    if (second == std::string::npos) fail(whole.at, "a tolerance with a sign needs both deviations, as in +0.1 -0.05");
    return signed_deviation(trimmed(text.substr(0, second))) + signed_deviation(trimmed(text.substr(second + 1)));
  }

  std::string range_of(const Row& row) const {
    const auto has = [&](Column column) { return !cell(row, column).text.empty(); };
    if (has(min_column) != has(max_column)) fail(row[0].at, "this row has a min or a max, but not both");
    if (has(min_column) && has(tolerance_column))
      fail(cell(row, tolerance_column).at, "give a tolerance, or a min and a max, but not both");
    if (has(min_column)) return "[" + number(row, min_column) + ", " + number(row, max_column) + "]";
    if (!has(value_column)) fail(row[0].at, "this row has no value");
    if (!has(tolerance_column)) fail(row[0].at, "this row has no tolerance: write 0 for an exact value");
    return number(row, value_column) + tolerance(row);
  }

  // One row may serve several parts, as in "R1, R2".
  static std::vector<std::string> names_in(const Cell& names) {
    std::vector<std::string> result;
    const auto refuse = [&] { fail(names.at, "expected a name such as r1, but found {}", {in_quotes(names.text)}); };
    try {
      Lexer lexer(names.text, Dialect::formula);
      for (Token token = lexer.next(); token.symbol != Symbol::end; token = lexer.next()) {
        if (token.symbol != Symbol::name) refuse();
        result.push_back(token.text);
        if (const Symbol next = lexer.next().symbol; next != Symbol::comma && next != Symbol::end) refuse();
      }
    } catch (const Fault&) {
      refuse();
    }
    if (result.empty()) fail(names.at, "this row has no name");
    return result;
  }

  std::string_view text_;
  Header header_;
  bool has_decimal_comma_ = false, has_decimal_point_ = false;
};

}  // namespace

bool starts_as_parts_list(std::string_view text) { return find_header(text).has_value(); }

std::vector<ListedPart> read_parts_list(std::string_view text) {
  std::optional<Header> header = find_header(text);
  if (!header) fail(0, "no row names the columns of a parts list");
  return PartsReader(text, std::move(*header)).read();
}

}  // namespace pincer::detail
