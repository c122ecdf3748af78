#include "json.hpp"

#include <fmt/core.h>

#include <cmath>

namespace pincer::cli {

Json::Json(double value) {
  if (std::isnan(value)) {
    text_ = "null";
  } else if (std::isinf(value)) {
    text_ = value > 0 ? R"("inf")" : R"("-inf")";
  } else {
    text_ = fmt::format("{}", value == 0 ? 0 : value);
    // Digits alone would be read as an integer, which from 2^53 up need not be the double.
    if (std::abs(value) >= 0x1p53 && text_.find('e') == std::string::npos) text_ += ".0";
  }
}

Json::Json(std::string_view string) : text_(1, '"') {
  for (const char c : string) {
    if (c == '"' || c == '\\') text_ += '\\';
    if (static_cast<unsigned char>(c) < ' ') {
      text_ += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      text_ += c;
    }
  }
  text_ += '"';
}

Json::Json(Interval interval) : Json(interval.is_empty() ? Json() : array({interval.lo(), interval.hi()})) {}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json result;
  result.text_ = std::string("{}");
  for (const auto& [key, value] : members) result.add(key, value);
  return result;
}

Json Json::array(std::initializer_list<Json> elements) {
  Json result;
  result.text_ = std::string("[]");
  for (const Json& element : elements) result.push(element);
  return result;
}

Json Json::box(std::span<const Variable> variables, std::span<const Interval> sides) {
  Json result = object();
  for (std::size_t i = 0; i < variables.size(); ++i) result.add(variables[i].name, sides[i]);
  return result;
}

Json& Json::add(std::string_view key, const Json& value) {
  append(Json(key).text_ + ": " + value.text_);
  return *this;
}

Json& Json::push(const Json& element) {
  append(element.text_);
  return *this;
}

void Json::append(std::string_view item) {
  const char closer = text_.back();
  text_.pop_back();
  text_.append(text_.size() > 1 ? ", " : "").append(item).push_back(closer);
}

}  // namespace pincer::cli
