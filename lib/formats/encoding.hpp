// Text as it was saved.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pincer::detail {

/// Reads the character at `position` and moves past it. A byte that is not part of valid UTF-8 is taken as Latin-1.
char32_t next_character(std::string_view text, std::size_t& position);
void append_utf8(std::string& text, char32_t character);

/// White space of any kind, visible or not.
bool is_blank(char32_t character);
constexpr bool is_digit(char32_t character) { return character >= '0' && character <= '9'; }
std::string lower_case(std::string_view ascii);

/// UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends.
std::string decode(std::string_view bytes);

}  // namespace pincer::detail
