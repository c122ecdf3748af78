// Words and numbers in a picture.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "pincer/interval.hpp"

namespace pincer::detail::svg {

/// Any bytes as XML character data of at most `most` characters. What XML cannot hold becomes U+FFFD.
std::string escaped(std::string_view text, std::size_t most);

/// With digits enough to tell the ends of `gauge` apart.
std::string enclosure_text(Interval x, Interval gauge, Rounding rounding = Rounding::outward);

}  // namespace pincer::detail::svg
