#include "csv.hpp"

#include <algorithm>
#include <cmath>

namespace pincer::cli {

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_formula = first != 0 ? !text.empty() : std::string_view("=+-@").find(text[0]) != std::string_view::npos;
  std::string cell = is_formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of("\",;\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

std::string csv_number(double value) {
  std::string text = std::isnan(value) ? "" : Json(value).text();
  std::erase(text, '"');
  return text;
}

void add_csv_ends(std::vector<std::string>& row, const std::optional<Interval>& x, Rounding rounding) {
  if (!x || x->is_empty()) return row.resize(row.size() + 2);
  std::string text = (rounding == Rounding::outward ? Json(*x) : Json::inner(x)).text();
  std::erase_if(text, [](char c) { return c == '"' || c == '[' || c == ']' || c == ' '; });
  const std::size_t comma = text.find(',');
  row.insert(row.end(), {text.substr(0, comma), text.substr(comma + 1)});
}

std::string csv_table(const std::vector<std::vector<std::string>>& rows) {
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (const std::string& cell : row) text.append(&cell == row.data() ? "" : ",").append(cell);
    text += '\n';
  }
  return text;
}

}  // namespace pincer::cli
