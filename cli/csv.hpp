// Tables for spreadsheets.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "command.hpp"

namespace pincer::cli {

/// A command that has this option puts the text in Invocation::csv.
constexpr Option csv_option{"--csv", "FILE", "Write the answer as a table"};

/// A user's text as a cell. One that a spreadsheet would take for a formula gets an apostrophe before it.
std::string csv_text(std::string_view text);
/// The shortest decimal that reads back as it; nothing for NaN.
std::string csv_number(double value);
/// Appends the two ends, rounded as JSON has them, or two empty cells.
void add_csv_ends(std::vector<std::string>& row, const std::optional<Interval>& x,
                  Rounding rounding = Rounding::outward);
/// Of cells that the functions above made.
std::string csv_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace pincer::cli
