#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ostream>

#include "pincer/affine.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace {

std::string decimal(double x, int digits) {
  std::array<char, 32> text{};
  const auto end =
      std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::general, std::clamp(digits, 1, 17));
  return {text.data(), end.ptr};
}

}  // namespace

std::string to_string(const Affine& x, int digits) {
  return detail::guarded([&] {
    std::string range = to_string(x.outer(), digits);
    if (!x.outer().is_bounded()) return range;
    std::string text = decimal(x.centre(), digits);
    for (const Term& term : x.terms()) {
      text += term.coefficient < 0 ? " - " : " + ";
      text += decimal(std::abs(term.coefficient), digits);
      text += term.symbol == Symbol::range ? "*a" : "*e";
      text += std::to_string(term.index);
    }
    if (x.private_error() != 0) text += " +- " + decimal(x.private_error(), digits);
    return text + " in " + range;
  });
}

std::ostream& operator<<(std::ostream& stream, const Affine& x) {
  return stream << to_string(x, static_cast<int>(stream.precision()));
}

}  // namespace pincer
