// Formatting with fmt: "{}" gives 17 significant digits, and "{:.6}" six. Intervals are rounded outward.
#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "pincer/affine.hpp"
#include "pincer/interval.hpp"

namespace pincer::detail {

class EnclosureFormatter {
 public:
  constexpr auto parse(fmt::format_parse_context& context) {
    auto next = context.begin();
    if (next != context.end() && *next == '.') {
      for (digits_ = 0, ++next; next != context.end() && *next >= '0' && *next <= '9'; ++next) {
        digits_ = std::min(10 * digits_ + (*next - '0'), 17);
      }
    }
    if (digits_ == 0 || (next != context.end() && *next != '}')) {
      throw fmt::format_error("an interval or affine form takes only a precision, as in {:.6}");
    }
    return next;
  }

  template <class Enclosure, class FormatContext>
  auto format(const Enclosure& x, FormatContext& context) const {
    const std::string text = to_string(x, digits_);
    return std::copy(text.begin(), text.end(), context.out());
  }

 private:
  int digits_ = 17;
};

}  // namespace pincer::detail

template <>
struct fmt::formatter<pincer::Interval> : pincer::detail::EnclosureFormatter {};

template <>
struct fmt::formatter<pincer::Affine> : pincer::detail::EnclosureFormatter {};
