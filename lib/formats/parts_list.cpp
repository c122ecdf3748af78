#include "formats/parts_list.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "formats/csv_rows.hpp"
#include "formats/encoding.hpp"
#include "formats/lexer.hpp"
#include "formats/limits.hpp"
#include "formats/units.hpp"
#include "pincer/read.hpp"

namespace pincer::detail {
namespace {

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
  CsvReader rows;  // Just after the header.
  CsvRow cells;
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
  CsvReader rows(text, separator);
  for (int count = 0; count < limits::title_rows && !rows.is_at_end(); ++count) {
    CsvRow row = rows.next();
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

  PartsList read() {
    refuse_repeated_headings();
    refuse_mixed_units();
    std::vector<CsvRow> rows;
    while (!header_.rows.is_at_end()) {
      CsvRow row = header_.rows.next();
      const bool is_long = row.size() > header_.cells.size();
      while (!row.empty() && row.back().text.empty()) row.pop_back();
      if (row.empty() || row[0].text.starts_with("# ")) continue;
      if (row.size() > header_.cells.size() || (is_long && has_split_value(row))) {
        fail(row[std::min(header_.cells.size(), row.size() - 1)].at,
             "this row has more cells than the header: a comma in a number, as in 4,700, needs quotation marks");
      }
      for (const Column column : {value_column, tolerance_column, min_column, max_column})
        note_decimal_mark(cell(row, column).text);
      rows.push_back(std::move(row));
    }
    if (rows.empty()) fail(header_.cells[0].at, "there is no part below this header");
    PartsList list;
    std::size_t line = 1;
    Offset counted = 0;
    for (const CsvRow& row : rows) {
      line += std::count(text_.begin() + counted, text_.begin() + row[0].at, '\n');
      counted = row[0].at;
      const std::string range = range_of(row);
      const std::optional<double> nominal = nominal_of(row);
      for (const std::string& name : names_in(cell(row, name_column)))
        list.parts.push_back({std::string(name).append(" in ").append(range), line, nominal});
      if (list.note.empty() && may_lack_percent(row)) {
        list.note = "the tolerance " + in_quotes(cell(row, tolerance_column).text) + " in line " +
                    std::to_string(line) + " was read as an amount; write % after a percentage";
      }
    }
    return list;
  }

 private:
  CsvCell cell(const CsvRow& row, Column column) const {
    const std::optional<std::size_t> place = header_.places[column];
    return place && *place < row.size() ? row[*place] : CsvCell{"", row[0].at};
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

  // "Value (mm)" and "Tolerance (µm)" would be added as they stand, since only electrical units scale a number.
  void refuse_mixed_units() const {
    const auto is_known = [](const std::string& unit) { return scale_of_unit(unit).has_value(); };
    std::string first;
    for (const Column column : {value_column, min_column, max_column, tolerance_column}) {
      const std::string unit = remark_on(column);
      if (unit.empty() || (column == tolerance_column && (unit == "%" || unit == "ppm"))) continue;
      if (first.empty()) first = unit;
      if (lower_case(unit) == lower_case(first) && (unit == first || !is_known(unit))) continue;
      if (!is_known(unit) || !is_known(first)) {
        fail(header_.cells[header_.places[column].value_or(0)].at,
             "{} is not converted to {}: give the columns in one unit", {in_quotes(unit), in_quotes(first)});
      }
    }
  }

  // R1,4,7k,5%, where the empty cell at the end hides that the row is too long.
  bool has_split_value(const CsvRow& row) const {
    const std::size_t place = header_.places[value_column].value_or(row.size());
    if (header_.rows.separator() != ',' || place + 2 >= row.size() || row[place + 1].text.empty()) return false;
    return row[place].text.find_first_not_of("0123456789") == std::string::npos && is_digit(row[place + 1].text[0]) &&
           !row[place + 1].text.ends_with('%') && row[place + 2].text.ends_with('%');
  }

  // 4.7k with the tolerance 5, or 0.05.
  bool may_lack_percent(const CsvRow& row) const {
    const std::string value = cell(row, value_column).text, amount = cell(row, tolerance_column).text;
    return remark_on(tolerance_column).empty() && value.find_first_of("pnumkKM") != std::string::npos &&
           amount.find_first_not_of("0123456789.,") == std::string::npos &&
           amount.find_first_of("123456789") != std::string::npos;
  }

  // The suffix that a unit stands for: k for kΩ, and none for V. Nothing for a unit such as mm, which is not known, or
  // for m, T, G and M, which are units as well as suffixes.
  static std::optional<std::string> scale_of_unit(const std::string& unit) {
    if (unit.empty() || is_digit(unit[0]) || unit == "ppm" ||
        (unit.size() == 1 && std::string_view("mTGMf").find(unit[0]) != std::string_view::npos))
      return std::nullopt;
    const std::optional<std::string> one = plain_value("1 " + unit);
    return one && one->find('.') == std::string::npos ? std::optional(one->substr(1)) : std::nullopt;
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
  std::string magnitude(std::string text, const CsvCell& whole, const std::string& unit) const {
    if (const std::size_t mark = text.find_first_of(",."); mark != std::string::npos) {
      const bool is_comma = text[mark] == ',';
      const bool is_decimal = is_comma ? has_decimal_comma_ && !has_decimal_point_
                                       : has_decimal_point_ || (!has_decimal_comma_ && header_.rows.separator() != ';');
      if (text.find_first_of(",.", mark + 1) != std::string::npos || (!is_decimal && may_part_thousands(text, mark)))
        fail(whole.at, "{} is ambiguous, as the {} may part thousands or decimals: write it as in 4700 or 4.7k",
             {in_quotes(whole.text), is_comma ? "comma" : "point"});
      text[mark] = '.';
    }
    const bool is_bare = number_length(text) == text.size();
    if (text.ends_with(" m") || text.ends_with(" T") || text.ends_with(" G"))
      fail(whole.at, "{} is ambiguous, as the letter may be a unit or a suffix: leave out a unit, or the space",
           {in_quotes(whole.text)});
    std::optional<std::string> value = plain_value(text);
    if (!value) fail(whole.at, "expected a number such as 4700 or 4.7k, but found {}", {in_quotes(whole.text)});
    if (is_bare) value->append(scale_of_unit(unit).value_or(""));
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

  std::string unit_of(const CsvRow& row, Column column) const {
    std::string own = remark_on(column);
    if (!own.empty()) return own;
    const std::string unit = cell(row, unit_column).text;
    if (unit.empty() && column != value_column) return remark_on(value_column);
    return unit == "K" && is_resistor(row) ? "k" : unit == "M" && is_resistor(row) ? "MΩ" : unit;
  }

  // For these, K is kilo and not kelvin.
  bool is_resistor(const CsvRow& row) const {
    const std::string name = lower_case(cell(row, name_column).text);
    return name.starts_with('r') && (name.size() <= 2 || is_digit(name[1]));
  }

  std::string number(const CsvRow& row, Column column) const {
    const CsvCell whole = cell(row, column);
    std::string text = whole.text;
    const bool is_negative = take_prefix(text, {"-", "−"});
    if (!is_negative) take_prefix(text, {"+"});
    if (is_resistor(row)) std::ranges::replace(text, 'K', 'k');
    return (is_negative ? "-" : "") + magnitude(text, whole, unit_of(row, column));
  }

  std::string deviation(std::string text, const CsvRow& row) const {
    const CsvCell whole = cell(row, tolerance_column);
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

  std::string tolerance(const CsvRow& row) const {
    const CsvCell whole = cell(row, tolerance_column);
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

  std::string range_of(const CsvRow& row) const {
    const auto has = [&](Column column) { return !cell(row, column).text.empty(); };
    if (has(min_column) != has(max_column)) fail(row[0].at, "this row has a min or a max, but not both");
    if (has(min_column) && has(tolerance_column))
      fail(cell(row, tolerance_column).at, "give a tolerance, or a min and a max, but not both");
    if (has(min_column)) return "[" + number(row, min_column) + ", " + number(row, max_column) + "]";
    if (!has(value_column)) fail(row[0].at, "this row has no value");
    if (!has(tolerance_column)) fail(row[0].at, "this row has no tolerance: write 0 for an exact value");
    return number(row, value_column) + tolerance(row);
  }

  // It need not lie between the min and the max, as the 40 of a shaft 40 f7 does not, but it must be near them.
  std::optional<double> nominal_of(const CsvRow& row) const {
    const std::string text = cell(row, value_column).text;
    if (cell(row, min_column).text.empty() || text.find_first_of("0123456789") == std::string::npos)
      return std::nullopt;
    double value = 0, least = 0, most = 0;
    try {
      value = read_constant(number(row, value_column)).mid();
      least = read_constant(number(row, min_column)).mid();
      most = read_constant(number(row, max_column)).mid();
    } catch (const Error&) {
      return std::nullopt;  // The range does not need it.
    }
    if (least <= most && std::max(least - value, value - most) > 0.25 * std::abs(value) && value != 0) {
      fail(cell(row, min_column).at,
           "the value {} is far outside this min and max: they are the ends of the range, and deviations go in one "
           "column, "
           "as in +0.1 -0.05",
           {in_quotes(text)});
    }
    return value;
  }

  // One row may serve several parts, as in "R1, R2".
  static std::vector<std::string> names_in(const CsvCell& names) {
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

PartsList read_parts_list(std::string_view text) {
  std::optional<Header> header = find_header(text);
  if (!header) fail(0, "no row names the columns of a parts list: name, value and tolerance, or name, min and max");
  return PartsReader(text, std::move(*header)).read();
}

}  // namespace pincer::detail
