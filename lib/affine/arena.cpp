#include <vector>

#include "affine/form.hpp"

namespace pincer::detail {

void recycle(SharedForm* form) noexcept {
  auto* whole = static_cast<SparseForm*>(form);
  whole->arena->give_back(whole);
}

SparseForm* Arena::make() {
  auto* form = new (storage_.allocate_for_good(sizeof(SparseForm))) SparseForm(*this, storage_);
  form->next_made = std::exchange(made_, form);
  return form;
}

void Arena::strip(SparseForm& form) noexcept {
  SparseForm* const next_made = form.next_made;
  form.~SparseForm();
  (new (&form) SparseForm(*this, storage_))->next_made = next_made;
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
