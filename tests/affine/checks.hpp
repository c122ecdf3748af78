// What the tests of affine forms share: a walk over a graph, and the checks against the oracle.
#pragma once

#include <array>
#include <span>

#include "pincer/affine.hpp"
#include "pincer/function.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

namespace pincer::test {

/// Every combination of choices, and a budget so small that it condenses all the time.
constexpr std::array<AffineOptions, 7> all_options{{
    {},
    {.product = Product::crude},
    {.product = Product::optimal},
    {.linearisation = Linearisation::min_range},
    {.linearisation = Linearisation::min_range, .product = Product::crude},
    {.linearisation = Linearisation::min_range, .product = Product::optimal},
    {.symbol_budget = 3},
}};

/// With `lends`, each value is moved into its last use; otherwise every operand is a copy.
Affine evaluate(const Function& f, std::span<const Affine> variables, bool lends);

/// Whether `value` lies in outer(), and within the error of centre + Σ x_i·α_i, for the α of this point of the box.
/// The box's sides are the context's variables from the `first` on.
bool holds_at(const Affine& x, const Box& box, std::span<const double> point, const Bracket& value,
              std::size_t first = 0);

/// Arb's recipe for y = f(variables): containment at fixed α, and the inner estimates at the witnesses.
void check_against_oracle(const Function& f, const Affine& y, std::span<const Affine> variables, Random& random,
                          std::size_t first = 0);

std::size_t count_terms(const Affine& x, Symbol symbol);

}  // namespace pincer::test
