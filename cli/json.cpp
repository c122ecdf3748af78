#include "json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "text.hpp"

namespace pincer::cli {
namespace {

// Digits alone would be read as an integer, which from 2^53 up need not be the double.
void mark_as_double(std::string& text, double value) {
  if (std::abs(value) >= 0x1p53 && text.find_first_of(".e") == std::string::npos) text += ".0";
}

}  // namespace

Json::Json(double value) {
  if (std::isnan(value)) {
    text_ = "null";
  } else if (std::isinf(value)) {
    text_ = value > 0 ? R"("inf")" : R"("-inf")";
  } else {
    text_ = fmt::format("{}", value == 0 ? 0 : value);
    mark_as_double(text_, value);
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

Json::Json(Interval interval) : Json(ends(interval, Side::below, Side::above)) {}

Json Json::inner(const std::optional<Interval>& interval) {
  return interval ? ends(*interval, Side::above, Side::below) : Json();
}

Json Json::ends(Interval interval, Side lower, Side upper) {
  if (interval.is_empty()) return {};
  if (interval.is_point()) lower = upper = Side::exact;
  return array({number(interval.lo(), lower), number(interval.hi(), upper)});
}

Json Json::number(double value, Side side) {
  Json result(value);
  if (value == 0 || std::isinf(value)) return result;
  if (side == Side::exact) {
    result.text_ = exact_decimal(value);
  } else {
    const bool is_below = side == Side::below;
    const Interval shortest = Interval::parse(result.text_);
    if ((is_below ? shortest.hi() : shortest.lo()) == value) return result;
    // Rounding to 18 digits errs by less than 1e-17 of the value, which is less than half an ulp.
    for (const int digits : {17, 18}) {
      result.text_ = rounded_ends(value, digits)[is_below ? 0 : 1];
      if (std::strtod(result.text_.c_str(), nullptr) == value) break;
    }
  }
  mark_as_double(result.text_, value);
  return result;
}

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

Json Json::box(std::span<const Variable> variables, std::span<const Interval> sides, std::optional<Rounding> rounding) {
  Json result = object();
  for (std::size_t i = 0; i < variables.size(); ++i) {
    result.add(variables[i].name, !rounding                      ? ends(sides[i], Side::exact, Side::exact)
                                  : rounding == Rounding::inward ? inner(sides[i])
                                                                 : Json(sides[i]));
  }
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
