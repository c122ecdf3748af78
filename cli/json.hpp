// JSON output, in the conventions of docs/commands.md.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer::cli {

/// A value, held as its text.
class Json {
 public:
  Json(std::nullptr_t = nullptr) : text_("null") {}
  Json(bool value) : text_(value ? "true" : "false") {}
  template <std::integral Integer>
  Json(Integer value) : text_(std::to_string(value)) {}
  /// The shortest decimal that reads back as it, or "inf" or "-inf"; null for NaN.
  Json(double value);
  Json(std::string_view string);
  Json(const std::string& string) : Json(std::string_view(string)) {}
  Json(const char* string) : Json(std::string_view(string)) {}
  Json(Status status) : Json(to_string(status)) {}
  /// [lo, hi], or null if it is empty. Each end reads back as the same double, and as a decimal errs outward.
  Json(Interval interval);
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});
  static Json array(std::initializer_list<Json> elements = {});
  /// As Json(Interval), but the decimals err inward.
  static Json inner(const std::optional<Interval>& interval);
  /// An object from the name of each variable to its side, with all the digits of each end unless it may be rounded.
  static Json box(std::span<const Variable> variables, std::span<const Interval> sides,
                  std::optional<Rounding> rounding = std::nullopt);

  /// Appends to an object.
  Json& add(std::string_view key, const Json& value);
  /// Appends to an array.
  Json& push(const Json& element);

  const std::string& text() const { return text_; }

 private:
  enum class Side { below, exact, above };
  /// A decimal that reads back as `value`, and lies on that side of it.
  static Json number(double value, Side side);
  static Json ends(Interval interval, Side lower, Side upper);

  void append(std::string_view item);

  std::string text_;
};

}  // namespace pincer::cli
