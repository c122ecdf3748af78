// Nodes and findings as bytes, for other processes and for checkpoints. Numbers go as they lie in memory, bit for bit,
// which on all supported machines is little-endian. A list starts with its length in 64 bits.
// A struct lists its members once, in `static auto fields(auto& self) { return std::tie(self.a, self.b); }`.
#pragma once

#include <cstring>
#include <optional>
#include <ranges>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

#include "pincer/interval.hpp"

namespace pincer::detail {

struct IncompleteBytes : std::runtime_error {
  IncompleteBytes() : std::runtime_error("a message from another process is incomplete") {}
};

template <class T>
constexpr bool is_plain = std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, Interval>;

template <class T>
void encode(std::string& bytes, const T& value) {
  if constexpr (is_plain<T>) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    encode(bytes, value.size());
    bytes.append(value);
  } else if constexpr (std::ranges::range<T>) {
    encode(bytes, value.size());
    for (const auto& element : value) encode(bytes, element);
  } else if constexpr (requires { value.has_value(); }) {
    encode(bytes, value.has_value());
    if (value) encode(bytes, *value);
  } else {
    std::apply([&](const auto&... members) { (encode(bytes, members), ...); }, T::fields(value));
  }
}

template <class... Values>
std::string encoded(const Values&... values) {
  std::string bytes;
  (encode(bytes, values), ...);
  return bytes;
}

/// Takes a value off the front of the bytes. A list is appended to.
template <class T>
void decode(std::string_view& bytes, T& value) {
  const auto require = [&bytes](std::size_t size) {
    if (size > bytes.size()) throw IncompleteBytes();
  };
  if constexpr (is_plain<T>) {
    require(sizeof value);
    std::memcpy(static_cast<void*>(&value), bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  } else if constexpr (std::ranges::range<T>) {
    std::size_t count = 0;
    decode(bytes, count);
    require(count);
    value.resize(value.size() + count);
    for (std::size_t k = value.size() - count; k < value.size(); ++k) decode(bytes, value[k]);
  } else if constexpr (requires { value.has_value(); }) {
    bool has_value = false;
    decode(bytes, has_value);
    if (has_value) decode(bytes, value.emplace());
  } else {
    std::apply([&](auto&... members) { (decode(bytes, members), ...); }, T::fields(value));
  }
}

template <class... Values>
void decode_all(std::string_view& bytes, Values&... values) {
  (decode(bytes, values), ...);
}

}  // namespace pincer::detail
