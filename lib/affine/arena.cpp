#include <vector>

#include "affine/form.hpp"

namespace pincer::detail {

Storage::~Storage() {
  while (slabs_ != nullptr) ::operator delete (std::exchange(slabs_, slabs_->next), std::align_val_t{cache_line});
}

void Storage::add_slab(std::size_t bytes) {
  const std::size_t size = std::max(next_slab_, bytes + cache_line);
  auto* const slab = static_cast<std::byte*>(::operator new (size, std::align_val_t{cache_line}));
  slabs_ = new (slab) Chunk{slabs_};
  unused_ = slab + cache_line;
  left_ = size - cache_line;
  // glibc keeps free memory up to twice the largest allocation, of at most 32 MB. With a slower growth it would return
  // the pages of each context to the system, and the next context would have to fault them in again.
  next_slab_ = std::min(3 * next_slab_, std::size_t{16} << 20);
}

void recycle(SharedForm* form) noexcept { as_sparse(form)->arena->give_back(*as_sparse(form)); }

SparseForm* Arena::make() {
  static_assert(sizeof(SparseForm) % cache_line == 0);
  auto* form = new (storage_.allocate_for_good(sizeof(SparseForm))) SparseForm(*this, storage_);
  form->next_made = std::exchange(made_, form);
  return form;
}

// The forms hold nothing but memory of storage_, and need no destruction.
void Arena::destroy() noexcept { delete this; }

void Arena::name_error(SparseForm& form) {
  if (options_.symbol_budget != 0 && symbols_in_use_ >= options_.symbol_budget) condense_all();
  form.signature |= std::uint64_t{1} << (32 + error_symbols_ % 32);
  append(form.error_terms, error_symbols_++, form.error);
  ++symbols_in_use_;
  form.radius = padded(form.radius + form.error);
  form.error = 0;
}

void Arena::condense_all() {
  std::vector<SparseForm*> live;
  for (SparseForm* form = made_; form != nullptr; form = form->next_made) {
    if (form->owners != 0 && !form->error_terms.empty()) live.push_back(form);
  }
  // Freeing a quarter of the budget spreads the cost over as many operations.
  const std::size_t kept = options_.symbol_budget - 1 - options_.symbol_budget / 4;
  keep_best_symbols(live, kept);
  symbols_in_use_ = kept;
}

}  // namespace pincer::detail
