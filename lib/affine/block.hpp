// The coefficients of one kind of symbol, as a sorted list of blocks of four. Symbols made together tend to appear
// together, so a block costs one comparison for four terms, and its arithmetic is one vector operation.
#pragma once

#include <cstdint>
#include <cstring>

#include "affine/storage.hpp"
#include "interval/outward.hpp"

namespace pincer::detail {

inline Pair lesser(Pair x, Pair y) noexcept { return x < y ? x : y; }
inline double lane_sum(Pair x) noexcept { return x[0] + x[1]; }

/// The symbols from width·key on.
struct Block {
  static constexpr std::size_t width = 4;
  // These are never arguments or results, as targets pass them in different ways.
  using Lanes [[gnu::vector_size(32), gnu::aligned(8)]] = double;
  using Bits [[gnu::vector_size(32), gnu::aligned(8)]] = std::int64_t;

  /// A block with one term.
  static Block of(std::uint64_t index, double coefficient) noexcept {
    alignas(cache_line) static constexpr std::int64_t window[] = {0, 0, 0, -1, 0, 0, 0};
    Bits mask;
    std::memcpy(&mask, window + 3 - index % width, sizeof(mask));
    return {Lanes(Bits(Lanes{coefficient, coefficient, coefficient, coefficient}) & mask), index / width};
  }

  /// The start of a sum. Adding -0 changes nothing, and so costs nothing.
  static Block zero() noexcept { return {-Lanes{}, 0}; }

  double operator[](std::size_t lane) const noexcept { return lanes[lane]; }
  Block sizes() const noexcept { return {Lanes(Bits(lanes) & INT64_MAX), key}; }
  /// Its lanes add up to the sum of the four.
  Pair folded() const noexcept { return Pair{lanes[0], lanes[1]} + Pair{lanes[2], lanes[3]}; }
  /// Its lanes add up to the sum of the four magnitudes.
  Pair magnitude() const noexcept { return sizes().folded(); }

  Lanes lanes;
  std::uint64_t key;
};

inline Block operator*(Plus /*sign*/, const Block& x) noexcept { return {x.lanes, x.key}; }
inline Block operator*(Minus /*sign*/, const Block& x) noexcept { return {-x.lanes, x.key}; }
inline Block operator*(double a, const Block& x) noexcept { return {a * x.lanes, x.key}; }
inline Block operator+(const Block& x, const Block& y) noexcept { return {x.lanes + y.lanes, x.key}; }
inline Block operator-(const Block& x, const Block& y) noexcept { return {x.lanes - y.lanes, x.key}; }

/// A small vector of blocks, which fills one cache line. It holds a single block itself, and more in a chunk.
class TermList {
 public:
  explicit TermList(Storage& storage) noexcept : storage_(&storage) {}
  TermList(const TermList&) = delete;
  TermList& operator=(const TermList&) = delete;

  std::size_t size() const noexcept { return size_; }
  std::size_t capacity() const noexcept { return capacity_; }
  bool empty() const noexcept { return size_ == 0; }
  Block* begin() noexcept { return size_ > 1 ? chunk_ : &single_; }
  const Block* begin() const noexcept { return size_ > 1 ? chunk_ : &single_; }
  Block* end() noexcept { return begin() + size_; }
  const Block* end() const noexcept { return begin() + size_; }
  Block& operator[](std::size_t i) noexcept { return begin()[i]; }

  /// The block of a list that has just one.
  const Block& single() const noexcept { return single_; }
  /// The blocks of a list that has several, or is about to.
  Block* several() noexcept { return chunk_; }
  const Block* several() const noexcept { return chunk_; }
  /// After so many blocks, which are at least two, have been written there.
  void set_several(std::size_t size) noexcept { size_ = static_cast<std::uint32_t>(size); }
  void assign(const Block& block) noexcept {
    single_.lanes = block.lanes;
    single_.key = block.key;
    size_ = 1;
  }
  void clear() noexcept { size_ = 0; }

  void reserve(std::size_t size) {
    if (size > capacity_) [[unlikely]] {
      grow(size);
    }
  }

  /// Within the capacity. It keeps the leading blocks, though it may move them, and leaves new ones undefined.
  void set_size(std::size_t size) noexcept {
    if (size_ == 1 && size > 1) chunk_[0] = Plus{} * single_;
    if (size_ > 1 && size == 1) single_ = Plus{} * chunk_[0];
    size_ = static_cast<std::uint32_t>(size);
  }

  void resize(std::size_t size) {
    reserve(size);
    set_size(size);
  }

  /// Gives back the chunk of a list that has at most one block.
  void release() noexcept {
    if (capacity_ > 1) storage_->deallocate(chunk_, capacity_ * sizeof(Block));
    capacity_ = 1;
  }

 private:
  void grow(std::size_t size);

  Block single_;
  std::uint32_t size_ = 0, capacity_ = 1;
  Block* chunk_ = nullptr;
  Storage* storage_;
};

}  // namespace pincer::detail
