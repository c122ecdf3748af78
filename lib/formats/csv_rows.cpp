#include "formats/csv_rows.hpp"

#include <algorithm>
#include <array>

#include "formats/encoding.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {

std::string trimmed(std::string_view text) {
  std::string result;
  for (std::size_t position = 0; position < text.size();) {
    const char32_t c = next_character(text, position);
    if (!is_blank(c) || (!result.empty() && result.back() != ' ')) append_utf8(result, is_blank(c) ? U' ' : c);
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

CsvRow CsvReader::next() {
  CsvRow row;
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

std::string CsvReader::quoted() {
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

}  // namespace pincer::detail
