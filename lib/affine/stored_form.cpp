#include "pincer/stored_form.hpp"

#include "affine/form.hpp"

namespace pincer::detail {

FormFacts facts_of(const Affine& x) {
  const Arena* arena = form_of(x) != nullptr ? form_of(x)->arena : nullptr;
  return {arena, arena != nullptr ? arena->options() : AffineOptions{}, AffineAccess::regularity(x),
          static_cast<int>(AffineAccess::origin(x))};
}

Affine with_facts(Affine sum, Interval range, Regularity regularity, int origin) {
  if (origin < 0 || origin > 2 || regularity < Regularity::nowhere || regularity > Regularity::smooth)
    throw Error("this is not a stored affine form");
  return AffineAccess::make(range, AffineAccess::release(sum), regularity, static_cast<AffineAccess::Origin>(origin));
}

}  // namespace pincer::detail
