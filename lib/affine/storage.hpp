// Memory for the forms of one context. It is returned to the system all at once, at the end.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <memory_resource>
#include <new>

namespace pincer::detail {

/// Chunks whose sizes are powers of two, with a free list for each size.
class Storage {
 public:
  void* allocate(std::size_t bytes) {
    const std::size_t level = level_of(bytes);
    Chunk* chunk = free_[level];
    if (chunk == nullptr) return allocate_for_good(std::size_t{1} << level);
    free_[level] = chunk->next;
    return chunk;
  }

  void deallocate(void* memory, std::size_t bytes) noexcept {
    Chunk*& head = free_[level_of(bytes)];
    head = new (memory) Chunk{head};
  }

  void* allocate_for_good(std::size_t bytes) { return slabs_.allocate(bytes, alignof(std::max_align_t)); }

 private:
  struct Chunk {
    Chunk* next;
  };
  static std::size_t level_of(std::size_t bytes) noexcept { return std::bit_width((bytes - 1) | sizeof(Chunk)); }

  std::array<Chunk*, 65> free_{};
  std::pmr::monotonic_buffer_resource slabs_{4096, std::pmr::new_delete_resource()};
};

template <class T>
struct StorageAllocator {
  using value_type = T;

  explicit StorageAllocator(Storage* source) noexcept : storage(source) {}
  template <class U>
  StorageAllocator(const StorageAllocator<U>& other) noexcept : storage(other.storage) {}

  T* allocate(std::size_t count) { return static_cast<T*>(storage->allocate(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { storage->deallocate(memory, count * sizeof(T)); }
  bool operator==(const StorageAllocator&) const = default;

  Storage* storage;
};

}  // namespace pincer::detail
