// What travels between processes, as bytes. They run the same program, so values go as they lie in memory, bit for bit.
#pragma once

#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "search/driver.hpp"

namespace pincer::detail::message {

template <class T>
requires std::is_trivially_copyable_v<T>
void put(std::string& bytes, const T& value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }

template <class T>
void put(std::string& bytes, const std::vector<T>& values) {
  put(bytes, values.size());
  for (const T& value : values) put(bytes, value);
}

inline void put(std::string& bytes, const Cell& cell) {
  put(bytes, cell.box);
  put(bytes, cell.priority);
  put(bytes, cell.kind);
  put(bytes, cell.notes);
}

inline std::string of_cells(std::span<const Cell> cells) {
  std::string bytes;
  put(bytes, cells.size());
  for (const Cell& cell : cells) put(bytes, cell);
  return bytes;
}

/// Takes values off the front of a message, in the order in which they were put.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  template <class T>
  requires std::is_trivially_copyable_v<T>
  void get(T& value) {
    require(sizeof value);
    std::memcpy(&value, rest_.data(), sizeof value);
    rest_.remove_prefix(sizeof value);
  }

  /// Appends to `values`.
  template <class T>
  void get(std::vector<T>& values) {
    std::size_t count = 0;
    get(count);
    require(count);
    values.resize(values.size() + count);
    for (T& value : std::span(values).last(count)) get(value);
  }

  void get(Cell& cell) {
    get(cell.box);
    get(cell.priority);
    get(cell.kind);
    get(cell.notes);
  }

 private:
  void require(std::size_t size) const {
    if (size > rest_.size()) throw std::runtime_error("a message from another process is incomplete");
  }

  std::string_view rest_;
};

}  // namespace pincer::detail::message
