// What the tests of the readers ask of a problem.
#pragma once

#include <doctest/doctest.h>

#include <string>

#include "pincer/read.hpp"

namespace pincer::test {

/// The message of the Error that `read` throws, or "accepted".
template <class Read>
std::string refusal(Read read) {
  try {
    read();
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

/// The cause must be in the first line, for the lines after it repeat the input.
inline void check_says(const std::string& message, std::string_view words) {
  CHECK_MESSAGE(message.substr(0, message.find('\n')).find(words) != std::string::npos, message, " lacks: ", words);
}

inline Problem from_file(std::string_view content, std::string_view name = {}) {
  return ProblemFile(content).problem(name);
}

inline void check_file_refused(const std::string& content, std::string_view words) {
  check_says(refusal([&] { from_file(content); }), words);
}

inline bool is_feasible(const Problem& problem, const Box& point) {
  for (const auto& [function, relation] : problem.constraints) {
    const Interval value = function(point);
    if (value.is_empty()) return false;
    const bool holds = relation == Relation::less    ? value.hi() < 0
                       : relation == Relation::equal ? value == 0
                                                     : value.hi() <= 0;
    if (!holds) return false;
  }
  return true;
}

inline std::string repeated(std::string_view piece, std::size_t count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

}  // namespace pincer::test
