// Linear combinations of lists of terms. A weight is a double, Plus or Minus. The result must have the capacity for
// the blocks of all operands.
//
// Nothing here bounds a rounding error: the callers do, from the magnitudes that these functions return.
#pragma once

#include <algorithm>

#include "affine/block.hpp"
#include "affine/target.hpp"

namespace pincer::detail {

/// Calls visit(index, coefficient) for each term that is not zero.
template <class Visit>
void for_each_term(const TermList& terms, Visit visit) {
  for (const Block& block : terms) {
    for (std::size_t lane = 0; lane < Block::width; ++lane) {
      if (block[lane] != 0) visit(block.key * Block::width + lane, block[lane]);
    }
  }
}

/// Calls shared(a·u, b·v) for each two blocks u of x and v of y that have the same key, and alone(a·u) or alone(b·v)
/// for the others, in order. On the short path, lists that are not empty have the same key.
template <class Path, class A, class B, class Shared, class Alone>
void for_each_weighted(Path /*path*/, A a, const TermList& x, B b, const TermList& y, Shared shared, Alone alone) {
  if (Path::is_short) {
    if (x.empty()) {
      if (!y.empty()) alone(b * y.single());
    } else if (y.empty()) {
      alone(a * x.single());
    } else {
      shared(a * x.single(), b * y.single());
    }
    return;
  }
  const Block *u = x.begin(), *const x_end = u + x.size();
  const Block *v = y.begin(), *const y_end = v + y.size();
  while (u != x_end && v != y_end) {
    if (u->key == v->key) [[likely]] {
      shared(a * *u++, b * *v++);
    } else if (u->key < v->key) {
      alone(a * *u++);
    } else {
      alone(b * *v++);
    }
  }
  for (; u != x_end; ++u) alone(a * *u);
  for (; v != y_end; ++v) alone(b * *v);
}

inline Pair magnitude(const TermList& terms) noexcept {
  Pair sum{};
  for (const Block& block : terms) sum += block.magnitude();
  return sum;
}

/// The first block of [first, last) whose key is not below `key`.
template <class Iterator>
Iterator find_block(Iterator first, Iterator last, std::uint64_t key) {
  return std::partition_point(first, last, [key](const Block& block) { return block.key < key; });
}

/// Adds a term whose index is above all that are there, and makes room for it.
inline void append(TermList& terms, std::uint64_t index, double coefficient) {
  const Block block = Block::of(index, coefficient);
  if (!terms.empty() && terms.end()[-1].key == block.key) {
    terms.end()[-1].lanes += block.lanes;
  } else {
    terms.resize(terms.size() + 1);
    terms.end()[-1] = Plus{} * block;
  }
}

/// Gives z the capacity for the blocks of x and y.
void reserve_for_merge(TermList& z, const TermList& x, const TermList& y);

/// z = a·x; z may be x.
template <class Path, class Weight>
void scale(Path /*path*/, TermList& z, Weight a, const TermList& x) noexcept {
  const std::size_t size = x.size();
  if (size == 0) return z.clear();
  if (Path::is_short || size == 1) return z.assign(a * x.single());
  const Block* const from = x.several();
  Block* const to = z.several();
  z.set_several(size);
  if (to == from) {
#pragma GCC unroll 2
    for (std::size_t i = 0; i < size; ++i) to[i].lanes = (a * to[i]).lanes;
  } else {
    for (std::size_t i = 0; i < size; ++i) to[i] = a * from[i];
  }
}

/// z = a·x + b·y, whose magnitudes it adds to `sizes`. Only on the short path may z be x or y.
template <class Path, class A, class B>
void merge(Path path, TermList& z, A a, const TermList& x, B b, const TermList& y, Block& sizes) noexcept {
  const std::size_t i = x.size(), j = y.size();
  if (i + j == 0) return z.clear();
  const auto for_each_sum = [&](auto way, auto put) {
    const auto alone = [&](const Block& block) {
      put(block);
      sizes = sizes + block.sizes();
    };
    for_each_weighted(
        way, a, x, b, y, [&](const Block& u, const Block& v) { alone(u + v); }, alone);
  };
  if (Path::is_short || i + j == 1 || (i == 1 && j == 1 && x.single().key == y.single().key)) {
    return for_each_sum(ShortPath{}, [&](const Block& block) { z.assign(block); });
  }
  Block *const first = z.several(), *last = first;
  for_each_sum(path, [&](const Block& block) { *last++ = Plus{} * block; });
  z.set_several(last - first);
}

/// The magnitudes of the blocks that accumulate() touched.
struct Change {
  Block before = Block::zero(), after = Block::zero();
};

/// Sorts a list that is sorted before `middle` and from there on.
void merge_runs(TermList& terms, std::size_t middle) noexcept;

/// z += y, for blocks with the same key.
inline void accumulate(Block& z, const Block& y, Change& change) noexcept {
  const Block changed = z + y;
  change.before = change.before + z.sizes();
  change.after = change.after + changed.sizes();
  z.lanes = changed.lanes;
}

/// z += b·y, at a cost that does not grow with z unless y brings a new block that belongs in the middle.
template <class Weight>
void accumulate(TermList& z, Weight b, const TermList& y, Change& change) noexcept {
  if (y.empty()) return;
  const std::size_t size = z.size();
  const Block* first = y.begin();
  const Block* const last = first + y.size();
  for (; first != last; ++first) {
    const Block block = b * *first;
    Block* const end = z.begin() + size;
    // Sums mostly grow at the back.
    Block* found = end;
    if (size != 0 && end[-1].key >= block.key) {
      found = end[-1].key == block.key ? end - 1 : find_block(z.begin(), end - 1, block.key);
    }
    if (found != end && found->key == block.key) {
      accumulate(*found, block, change);
    } else {
      z.set_size(z.size() + 1);
      z.end()[-1] = Plus{} * block;
      change.after = change.after + block.sizes();
    }
  }
  if (z.size() != size && size != 0 && z[size].key < z[size - 1].key) [[unlikely]] {
    merge_runs(z, size);
  }
}

}  // namespace pincer::detail
