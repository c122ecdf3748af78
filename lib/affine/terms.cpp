#include "affine/terms.hpp"

#include <limits>
#include <memory>
#include <new>

namespace pincer::detail {

void TermList::grow(std::size_t size) {
  // A chunk's size is a power of two, so filling it makes the growth geometric.
  const std::size_t capacity = std::bit_ceil(size * sizeof(Block)) / sizeof(Block);
  if (capacity > std::numeric_limits<std::uint32_t>::max()) throw std::bad_alloc();
  auto* const chunk = static_cast<Block*>(storage_->allocate(capacity * sizeof(Block)));
  if (size_ > 1) std::uninitialized_copy_n(chunk_, size_, chunk);
  release();
  chunk_ = chunk;
  capacity_ = static_cast<std::uint32_t>(capacity);
}

void reserve_for_merge(TermList& z, const TermList& x, const TermList& y) {
  std::size_t size = x.size() + y.size();
  // Long lists often have most of their keys in common.
  if (std::min(x.size(), y.size()) > 8) {
    size = std::min(size, std::max(x.end()[-1].key, y.end()[-1].key) - std::min(x.begin()->key, y.begin()->key) + 1);
  }
  z.reserve(size);
}

void merge_runs(TermList& terms, std::size_t middle) noexcept {
  std::inplace_merge(terms.begin(), terms.begin() + middle, terms.end(),
                     [](const Block& p, const Block& q) { return p.key < q.key; });
}

}  // namespace pincer::detail
