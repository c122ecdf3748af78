// What must be stored with the terms of an affine form so that it can be made again. Python's pickles use this.
#pragma once

#include "pincer/affine.hpp"

namespace pincer::detail {

struct FormFacts {
  const void* context = nullptr;  ///< The same for all forms of one context, and null for a constant.
  AffineOptions options{};
  Regularity regularity = Regularity::smooth;
  int origin = 0;  ///< 0 if it was computed, 1 for a variable, and 2 for one whose ends are doubles.
};

FormFacts facts_of(const Affine& x);

/// The sum of a form's terms, with the range and the facts of that form.
Affine with_facts(Affine sum, Interval range, Regularity regularity, int origin);

}  // namespace pincer::detail
