// Memory for the forms of one context. It is returned to the system all at once, at the end.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <new>
#include <utility>

namespace pincer::detail {

constexpr std::size_t cache_line = 64;

/// Chunks whose sizes are powers of two, with a free list for each size.
class Storage {
 public:
  Storage() = default;
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;
  ~Storage();

  void* allocate(std::size_t bytes) {
    const std::size_t level = level_of(bytes);
    Chunk* chunk = free_[level];
    if (chunk == nullptr) return allocate_for_good(std::max(cache_line, std::size_t{1} << level));
    free_[level] = chunk->next;
    return chunk;
  }

  void deallocate(void* memory, std::size_t bytes) noexcept {
    Chunk*& head = free_[level_of(bytes)];
    head = new (memory) Chunk{head};
  }

  /// Whole cache lines.
  void* allocate_for_good(std::size_t bytes) {
    if (bytes > left_) add_slab(bytes);
    left_ -= bytes;
    return std::exchange(unused_, unused_ + bytes);
  }

 private:
  struct Chunk {
    Chunk* next;
  };
  static std::size_t level_of(std::size_t bytes) noexcept { return std::bit_width((bytes - 1) | sizeof(Chunk)); }

  void add_slab(std::size_t bytes);

  std::array<Chunk*, 65> free_{};
  Chunk* slabs_ = nullptr;  // The first cache line of each links to the one before.
  std::byte* unused_ = nullptr;
  std::size_t left_ = 0, next_slab_ = 4096;
};

}  // namespace pincer::detail
