#include "formats/ampl_scanner.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>

#include "limits/budget.hpp"

namespace pincer::detail {

void AmplScanner::refuse(const std::string& cause) const {
  if (is_binary_) throw Fault(whole_text, "at byte " + std::to_string(last_) + ": " + cause);
  throw Fault(last_, cause);
}

std::vector<long> AmplScanner::header_line(std::size_t least, std::size_t most) {
  const std::size_t end = content_.find('\n', position_);
  last_ = position_;
  if (end == std::string_view::npos) refuse("the file is cut short in its header");
  if (position_ == 0) ++position_;
  std::vector<long> numbers;
  while (numbers.size() < most && !is_at_end() && position_ < end) numbers.push_back(integer());
  if (numbers.size() < least) refuse("this line of the header needs " + std::to_string(least) + " numbers");
  if (std::ranges::any_of(numbers, [](long count) { return count < 0; })) refuse("a count cannot be negative");
  numbers.resize(most);
  position_ = end + 1;
  return numbers;
}

void AmplScanner::switch_to_binary(bool is_swapped) {
  is_binary_ = true;
  is_swapped_ = is_swapped;
}

bool AmplScanner::is_at_end() {
  while (!is_binary_ && position_ < content_.size()) {
    position_ = std::min(content_.find_first_not_of(" \t\r\n", position_), content_.size());
    if (!content_.substr(position_).starts_with('#')) break;
    position_ = std::min(content_.find('\n', position_), content_.size());
  }
  return position_ >= content_.size();
}

std::string_view AmplScanner::bytes(std::size_t count) {
  spend(4);
  if (!is_at_end()) last_ = position_;
  if (count > content_.size() - position_) refuse("the file is cut short here");
  position_ += count;
  return content_.substr(position_ - count, count);
}

// One that runs up to the end of the file may have lost its last digits.
std::string_view AmplScanner::word() {
  if (!is_at_end()) last_ = position_;
  const std::size_t end = content_.find_first_of(" \t\r\n#", position_);
  if (end == std::string_view::npos && !is_at_end())
    refuse("the file is cut short here, or its last line has no line end");
  return bytes(end - position_);
}

template <class Number>
Number AmplScanner::binary() {
  std::array<char, sizeof(Number)> raw{};
  std::ranges::copy(bytes(raw.size()), raw.begin());
  if (is_swapped_) std::ranges::reverse(raw);
  return std::bit_cast<Number>(raw);
}

char AmplScanner::letter() { return bytes(1)[0]; }

long AmplScanner::integer(std::size_t bytes) {
  if (is_binary_) return bytes == 2 ? binary<std::int16_t>() : binary<std::int32_t>();
  const std::string_view text = word();
  std::int32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size())
    refuse("expected an integer, but found " + in_quotes(text));
  return value;
}

std::size_t AmplScanner::index(std::size_t end, std::string_view what) {
  const long value = integer();
  if (value < 0 || static_cast<std::size_t>(value) >= end)
    refuse("there is no " + std::string(what) + " " + std::to_string(value));
  return value;
}

double AmplScanner::real() {
  double value = 0;
  if (is_binary_) {
    value = binary<double>();
  } else {
    std::string_view text = word();
    if (text.starts_with('+')) text.remove_prefix(1);
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size())
      refuse("expected a number that a double holds, but found " + in_quotes(text));
  }
  if (std::isnan(value)) refuse("this is not a number");
  return value;
}

std::string AmplScanner::name() {
  return std::string(is_binary_ ? bytes(index(content_.size(), "name of length")) : word());
}

}  // namespace pincer::detail
