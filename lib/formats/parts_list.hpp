// Tables of parts, as spreadsheets save them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/source.hpp"

namespace pincer::detail {

struct ListedPart {
  std::string statement;  ///< Such as "r1 in 4.7e3 +- 5%".
  std::size_t line;
  std::optional<double> nominal;  ///< The value beside a min and a max.
};

struct PartsList {
  std::vector<ListedPart> parts;
  std::string note;  ///< On how it was read, or nothing.
};

/// Whether one of the first rows names the columns of a parts list.
bool starts_as_parts_list(std::string_view text);
/// Throws Fault.
PartsList read_parts_list(std::string_view text);

}  // namespace pincer::detail
