// An approximate solution of a system, and what its residual becomes under an approximate inverse C.
#pragma once

#include <optional>

#include "linear/system.hpp"

namespace pincer::detail::linear {

/// x̃ = head + tail, exactly.
struct Approximation {
  Vector head, tail;
  Box residual;  ///< Holds b - A·x̃, for the centre and the tails of the system.
};

/// Iterative refinement with exact residuals. Only a thin system gets a tail. Nothing if it overflows.
std::optional<Approximation> refine(const System& system, View inverse);

/// One component of z = C·(b - A·x̃):  z ∈ offset + reach·t, where the range symbols can make t any value in [-1, 1].
struct Correction {
  Interval offset;
  Interval reach;  ///< Encloses one number, which is not negative.
};

std::vector<Correction> corrections(const System& system, View inverse, const Approximation& x);

}  // namespace pincer::detail::linear
