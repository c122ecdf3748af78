// Messages that show the place. A reader knows only offsets and throws Fault; Source::read turns that into Error.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "pincer/error.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {

using Offset = std::uint32_t;
constexpr Offset whole_text = -1;

struct Fault : Error {
  Fault(Offset place, const std::string& cause) : Error(cause), at(place) {}
  Offset at;
};

/// Throws Fault, with each {} of the pattern replaced by the next word.
[[noreturn]] void fail(Offset at, std::string_view pattern, std::initializer_list<std::string_view> words = {});

/// What the user wrote, in quotes: shortened, and with nothing that a terminal would obey.
std::string in_quotes(std::string_view text);

/// "; did you mean 'sin'?" for the nearest of the candidates, or nothing if none is near.
std::string suggestion(std::string_view word, std::span<const std::string_view> candidates);

/// The same for a function, but only where the word looks mistyped. A name such as acot or sind is another function.
std::string function_suggestion(std::string_view word, std::span<const std::string_view> candidates);

/// Counts one level of recursion for as long as it lives.
class Nesting {
 public:
  /// `weight` is the number of levels that one pair of brackets may take.
  Nesting(int& depth, Offset at, int weight = 1);
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

struct Source {
  std::string_view text;
  std::string_view origin{};   ///< The name of a file; empty for a statement.
  std::size_t first_line = 1;  ///< The number of the text's first line in that file.

  /// The innermost one whose read() is running on this thread, to which offsets therefore refer.
  static inline constinit thread_local const Source* being_read = nullptr;

  template <class Body>
  auto read(Body body) const {
    require_size();
    struct Scope {
      const Source* outer;
      ~Scope() { being_read = outer; }
    } const scope{std::exchange(being_read, this)};
    try {
      return guarded(body);
    } catch (const Fault& fault) {
      throw Error(describe(fault));
    }
  }

  void require_size() const;
  std::string describe(const Fault& fault) const;
};

}  // namespace pincer::detail
