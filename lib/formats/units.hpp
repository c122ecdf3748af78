// Values as they are printed on parts and in their lists.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pincer::detail {

/// An unsigned value in the language of statements: 4.7k from "4.7k", "4.7 kΩ" or "4k7", and 5 from "5V". Nothing if it
/// is none of these.
std::optional<std::string> plain_value(std::string_view text);

}  // namespace pincer::detail
