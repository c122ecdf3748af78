// The rows of a table as RFC 4180 has them, with any separator.
//
// Messages need the place of each cell, which libcsv does not give. Fast C++ CSV Parser fixes the number of columns at
// compile time, and reads no line break within a quoted cell.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/source.hpp"

namespace pincer::detail {

struct CsvCell {
  std::string text;  ///< With single plain spaces, and none at its ends.
  Offset at = 0;
};
using CsvRow = std::vector<CsvCell>;

/// A text as CsvCell holds it.
std::string trimmed(std::string_view text);

class CsvReader {
 public:
  CsvReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  char separator() const { return separator_; }
  bool is_at_end() const { return position_ >= text_.size(); }
  /// It has at least one cell. Throws Fault.
  CsvRow next();

 private:
  std::string quoted();

  std::string_view text_;
  char separator_;
  std::size_t position_ = 0;
};

}  // namespace pincer::detail
