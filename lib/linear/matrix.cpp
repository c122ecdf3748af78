#include "linear/matrix.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {

Matrix::Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns) {
  require_memory(rows * columns * sizeof(double));
  spend_flops(4 * rows * columns);
  entries_.resize(rows * columns);
}

Matrix magnitudes(View a) {
  Matrix result(a.rows, a.columns);
  for (std::size_t i = 0; i < a.rows; ++i) {
    for (std::size_t j = 0; j < a.columns; ++j) result(i, j) = std::abs(a(i, j));
  }
  return result;
}

Matrix product(View a, View b) {
  Matrix result(a.rows, b.columns);
  add_product(result.block(), 1, a, b);
  return result;
}

ProductError::ProductError(std::size_t terms)
    : relative(static_cast<double>(terms + 2) * 0x1p-53),
      absolute(static_cast<double>(terms + 2) * std::numeric_limits<double>::denorm_min()) {}

// The factor 4 pays for the roundings of these two formulas as well.
double ProductError::above(double computed) const { return (computed + 2 * absolute) * (1 + 4 * relative); }
double ProductError::below(double computed) const {
  return std::max(0.0, (std::min(computed, largest) - 2 * absolute) * (1 - 4 * relative));
}

Vector product_up(View a, std::span<const double> x) {
  if (std::ranges::all_of(x, [](double entry) { return entry == 0; })) return Vector(a.rows);
  const ProductError error(a.columns);
  Vector result = magnitude_product(a, x);
  for (double& entry : result) entry = error.above(entry);
  return result;
}

}  // namespace pincer::detail::linear
