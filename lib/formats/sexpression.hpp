// The bracketed lists in which FPCore is written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/source.hpp"

namespace pincer::detail {

struct Datum {
  enum class Kind : std::uint8_t { atom, string, list };

  Kind kind = Kind::atom;
  Offset at = 0;
  std::string_view text{};  ///< Of an atom, or between the quotes of a string.
  std::vector<Datum> items{};

  bool is_atom() const { return kind == Kind::atom; }
  bool is_list() const { return kind == Kind::list; }
  /// The atom that a list starts with, in lower case; otherwise empty.
  std::string head() const;
  /// The text without its escapes.
  std::string unescaped() const;
};

/// Whether the text starts as a list or its comment does.
bool starts_as_sexpression(std::string_view text);

/// Throws Fault.
std::vector<Datum> read_sexpressions(std::string_view text);

}  // namespace pincer::detail
