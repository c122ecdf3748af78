// Tables of parts, as spreadsheets save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/source.hpp"

namespace pincer::detail {

struct ListedPart {
  std::string statement;  ///< Such as "r1 in 4.7e3 +- 5%".
  std::size_t line;
};

/// Whether one of the first rows names the columns of a parts list.
bool starts_as_parts_list(std::string_view text);
/// Throws Fault.
std::vector<ListedPart> read_parts_list(std::string_view text);

}  // namespace pincer::detail
