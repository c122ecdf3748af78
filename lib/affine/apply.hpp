// Affine forms for the evaluators in lib/. These functions assume the standard floating-point environment.
#pragma once

#include "functions/catalogue.hpp"
#include "pincer/affine.hpp"
#include "pincer/enclosure.hpp"

namespace pincer::detail {

/// Any operation of one or two operands; Op::select is if_negative(). Move in an operand at its last use: it then
/// lends its storage, and its private error needs no symbol.
Affine apply(Operation f, Affine a, Affine b = {});

Regularity regularity_of(const Affine& x) noexcept;

/// x, of which it is also known that all its values lie in `range`.
Affine narrowed(Affine x, Interval range);

/// A parameter in the context of these forms. If they are all constants it has no symbol.
Affine parameter_beside(std::span<const Affine> forms, Interval range);

/// All the bounds at once.
Estimate estimate_of(const Affine& x);

}  // namespace pincer::detail
