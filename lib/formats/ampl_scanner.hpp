// The letters and numbers of an .nl file. The header is always text, and the rest may be binary.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/source.hpp"

namespace pincer::detail {

class AmplScanner {
 public:
  explicit AmplScanner(std::string_view content) : content_(content) {}

  /// The numbers on the next line of the header: at least `least`, and padded with zeros to `most`.
  std::vector<long> header_line(std::size_t least, std::size_t most);
  /// What follows is binary, in the byte order of this machine or in the other.
  void switch_to_binary(bool is_swapped);

  bool is_at_end();
  char letter();
  /// In a binary file it has so many bytes.
  long integer(std::size_t bytes = 4);
  /// An integer from 0 to `end` - 1. `what` names it in the message.
  std::size_t index(std::size_t end, std::string_view what);
  /// Not NaN.
  double real();
  std::string name();

  /// Throws Fault at the last item.
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  std::string_view word();
  std::string_view bytes(std::size_t count);
  template <class Number>
  Number binary();

  std::string_view content_;
  std::size_t position_ = 0, last_ = 0;
  bool is_binary_ = false, is_swapped_ = false;
};

}  // namespace pincer::detail
