// The coefficients of one kind of symbol, as a sorted list of blocks of four. Symbols made together tend to appear
// together, so a block costs one comparison for four terms, and its arithmetic is two vector operations.
//
// Nothing here bounds a rounding error: the callers do, from the magnitudes that these functions return.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstdint>

#include "affine/storage.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {

inline Pair lesser(Pair x, Pair y) noexcept { return x < y ? x : y; }
inline Pair greater(Pair x, Pair y) noexcept { return x > y ? x : y; }
inline double lane_sum(Pair x) noexcept { return x[0] + x[1]; }

/// The symbols from width·key on.
struct Block {
  static constexpr std::size_t width = 4;

  /// A block with one term.
  static Block of(std::uint64_t index, double coefficient) noexcept {
    static constexpr PairBits masks[] = {{0, 0}, {0, 0}, {-1, 0}, {0, -1}, {0, 0}, {0, 0}};
    const auto bits = PairBits(both(coefficient));
    return {Pair(bits & masks[index % width + 2]), Pair(bits & masks[index % width]), index / width};
  }

  Block() = default;
  Block(Pair first, Pair second, std::uint64_t number) noexcept : low(first), high(second), key(number) {}
  Block(const Block&) = default;
  /// Member by member: a copy of the padding would go through the stack, and stall.
  Block& operator=(const Block& other) noexcept {
    low = other.low;
    high = other.high;
    key = other.key;
    return *this;
  }

  double operator[](std::size_t lane) const noexcept { return lane < 2 ? low[lane] : high[lane - 2]; }
  /// Its lanes add up to the sum of the four magnitudes.
  Pair magnitude() const noexcept { return magnitudes(low) + magnitudes(high); }

  Pair low, high;
  std::uint64_t key;
};

using Terms = boost::container::small_vector<Block, 2, StorageAllocator<Block>>;

/// Weights that need no multiplication.
struct Plus {};
struct Minus {};
inline Pair operator*(Plus /*weight*/, Pair x) noexcept { return x; }
inline Pair operator*(Minus /*weight*/, Pair x) noexcept { return -x; }

template <class Weight>
Block scaled(Weight a, const Block& x) noexcept {
  return {a * x.low, a * x.high, x.key};
}
inline Block operator+(const Block& x, const Block& y) noexcept { return {x.low + y.low, x.high + y.high, x.key}; }

[[gnu::noinline]] inline void change_size(Terms& terms, std::size_t size) {
  if (terms.size() + 1 == size) {
    terms.emplace_back(Pair{}, Pair{}, 0);
  } else {
    terms.resize(size, boost::container::default_init);
  }
}

/// Keeps the leading blocks, and leaves new ones undefined.
inline void resize(Terms& terms, std::size_t size) {
  if (terms.size() != size) [[unlikely]] {
    change_size(terms, size);
  }
}

/// Calls visit(index, coefficient) for each term that is not zero.
template <class Visit>
void for_each_term(const Terms& terms, Visit visit) {
  for (const Block& block : terms) {
    for (std::size_t lane = 0; lane < Block::width; ++lane) {
      if (block[lane] != 0) visit(block.key * Block::width + lane, block[lane]);
    }
  }
}

/// Calls visit(a, b) for each two blocks of x and y that have the same key.
template <class Visit>
[[gnu::always_inline]] inline void for_each_shared(const Terms& x, const Terms& y, Visit visit) {
  if (x.empty() || y.empty()) return;
  if (x.size() + y.size() == 2) [[likely]] {
    if (x[0].key == y[0].key) visit(x[0], y[0]);
    return;
  }
  const Block *a = x.data(), *const a_end = a + x.size();
  const Block *b = y.data(), *const b_end = b + y.size();
  while (a != a_end && b != b_end) {
    if (a->key == b->key) {
      visit(*a++, *b++);
    } else {
      ++(a->key < b->key ? a : b);
    }
  }
}

inline Pair magnitude(const Terms& terms) noexcept {
  Pair sum{};
  for (const Block& block : terms) sum += block.magnitude();
  return sum;
}

/// The first block of [first, last) whose key is not below `key`.
template <class Iterator>
Iterator find_block(Iterator first, Iterator last, std::uint64_t key) {
  return std::partition_point(first, last, [key](const Block& block) { return block.key < key; });
}

/// Adds a term whose index is above all that are there.
[[gnu::always_inline]] inline void append(Terms& terms, std::uint64_t index, double coefficient) {
  const Block block = Block::of(index, coefficient);
  if (!terms.empty() && terms.back().key == block.key) {
    terms.back() = terms.back() + block;
  } else {
    terms.emplace_back(block.low, block.high, block.key);
  }
}

/// z = a·x; z may be x.
template <class Weight>
[[gnu::always_inline]] inline void scale(Terms& z, Weight a, const Terms& x) {
  const std::size_t size = x.size();
  if (size == 0) return z.clear();
  resize(z, size);
  const Block* from = x.data();
  Block* to = z.data();
  to[0] = scaled(a, from[0]);
  for (std::size_t i = 1; i < size; ++i) to[i] = scaled(a, from[i]);
}

template <class A, class B>
[[gnu::noinline]] Pair merge_lists(Terms& z, A a, const Terms& x, B b, const Terms& y) {
  std::size_t i = x.size();
  std::size_t j = y.size();
  std::size_t size = i + j;
  for_each_shared(x, y, [&size](const Block&, const Block&) { --size; });
  resize(z, size);
  const Block* const xs = x.data();
  const Block* const ys = y.data();
  Block* to = z.data() + size;
  Pair sum{};
  const auto put = [&](const Block& block) {
    *--to = block;
    sum += block.magnitude();
  };
  // From the back, so that no block of x is overwritten before it is read.
  while (i != 0 && j != 0) {
    if (xs[i - 1].key == ys[j - 1].key) {
      put(scaled(a, xs[--i]) + scaled(b, ys[--j]));
    } else if (xs[i - 1].key > ys[j - 1].key) {
      put(scaled(a, xs[--i]));
    } else {
      put(scaled(b, ys[--j]));
    }
  }
  while (i != 0) put(scaled(a, xs[--i]));
  while (j != 0) put(scaled(b, ys[--j]));
  return sum;
}

/// z = a·x + b·y; z may be x, but not y. Returns the magnitude of z.
template <class A, class B>
[[gnu::always_inline]] inline Pair merge(Terms& z, A a, const Terms& x, B b, const Terms& y) {
  if (x.size() == 1 && y.size() == 1 && x[0].key == y[0].key) {
    resize(z, 1);
    return (z[0] = scaled(a, x[0]) + scaled(b, y[0])).magnitude();
  }
  if (!y.empty()) return merge_lists(z, a, x, b, y);
  scale(z, a, x);
  return magnitude(z);
}

/// The magnitudes of the blocks that accumulate() touched.
struct Change {
  Pair before{}, after{};
};

/// z += b·y, at a cost that does not grow with z unless y brings a new block that belongs in the middle.
template <class Weight>
[[gnu::always_inline]] inline void accumulate(Terms& z, Weight b, const Terms& y, Change& change) {
  const std::size_t size = z.size();
  for (const Block& block : y) {
    Block* const end = z.data() + size;
    // Sums mostly grow at the back.
    Block* const near = size > 2 && end[-2].key <= block.key ? end - 2 : z.data();
    Block* const found = find_block(near, end, block.key);
    if (found != end && found->key == block.key) {
      change.before += found->magnitude();
      *found = *found + scaled(b, block);
      change.after += found->magnitude();
    } else {
      z.emplace_back(b * block.low, b * block.high, block.key);
      change.after += block.magnitude();
    }
  }
  if (size != 0 && z.size() != size && z[size].key < z[size - 1].key) {
    std::inplace_merge(z.data(), z.data() + size, z.data() + z.size(),
                       [](const Block& p, const Block& q) { return p.key < q.key; });
  }
}

}  // namespace pincer::detail
