// Proofs that quadratic forms are convex (Lemma Squares).
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail {

/// weight·x_first·x_second. `column` is the caller's name for the product.
struct QuadraticEntry {
  std::uint32_t first, second, column;
  Interval weight;
};

/// The sum of the entries is nowhere below that of the squares of the factors, which are linear in x.
struct SumOfSquares {
  std::vector<QuadraticEntry> entries;  ///< Those given, with the weights of squares raised a little.
  std::vector<std::vector<std::pair<std::uint32_t, double>>> factors;
};

/// Splits a form into blocks that share no x, and gives those with a mixed product that are convex, or all but convex.
std::vector<SumOfSquares> convex_blocks(std::span<const QuadraticEntry> entries);

}  // namespace pincer::detail
