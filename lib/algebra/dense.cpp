#include "algebra/dense.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

void subtract(double* row, double factor, const double* other, std::size_t count) {
  if (factor == 0) return;
  spend_flops(count);
  add_multiple(row, -factor, other, count);
}

}  // namespace

bool is_finite(std::span<const double> values) {
  return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

double largest_magnitude(std::span<const double> values) {
  // Four at a time, so that no maximum waits for the one before.
  std::array<double, 4> most{};
  std::size_t i = 0;
  for (; i + 4 <= values.size(); i += 4) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) most[k] = std::max(most[k], std::abs(values[i + k]));
  }
  for (; i < values.size(); ++i) most[0] = std::max(most[0], std::abs(values[i]));
  return std::ranges::max(most);
}

void add_multiple(double* row, double factor, const double* other, std::size_t count) {
  // In pairs, which -O2 does not do by itself.
  using Two = double __attribute__((vector_size(16)));
  std::size_t j = 0;
#pragma GCC unroll 2
  for (; j + 2 <= count; j += 2) {
    const Two sum = Two{row[j], row[j + 1]} + factor * Two{other[j], other[j + 1]};
    std::memcpy(row + j, &sum, sizeof sum);
  }
  if (j < count) row[j] += factor * other[j];
}

bool DenseLu::factor(std::span<const double> matrix, std::size_t n) {
  n_ = n;
  factors_.assign(matrix.begin(), matrix.begin() + n * n);
  swaps_.resize(n);
  scales_.resize(n);
  for (std::size_t i = 0; i < n; ++i) scales_[i] = 1 / largest_magnitude(matrix.subspan(i * n, n));
  double* const a = factors_.data();
  for (std::size_t k = 0; k < n; ++k) {
    spend(n - k);
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (std::abs(a[i * n + k]) * scales_[i] > std::abs(a[pivot * n + k]) * scales_[pivot]) pivot = i;
    }
    if (a[pivot * n + k] == 0) return false;
    swaps_[k] = pivot;
    if (pivot != k) std::swap_ranges(a + k * n, a + k * n + n, a + pivot * n);
    std::swap(scales_[k], scales_[pivot]);
    for (std::size_t i = k + 1; i < n; ++i) {
      a[i * n + k] /= a[k * n + k];
      subtract(a + i * n + k + 1, a[i * n + k], a + k * n + k + 1, n - k - 1);
    }
  }
  return is_finite(factors_);
}

void DenseLu::solve(std::span<double> b) const {
  spend_flops(n_ * n_);
  for (std::size_t i = 0; i < n_; ++i) {
    std::swap(b[i], b[swaps_[i]]);
    for (std::size_t k = 0; k < i; ++k) b[i] -= factors_[i * n_ + k] * b[k];
  }
  for (std::size_t i = n_; i-- > 0;) {
    for (std::size_t k = i + 1; k < n_; ++k) b[i] -= factors_[i * n_ + k] * b[k];
    b[i] /= factors_[i * n_ + i];
  }
}

bool DenseLu::invert(std::span<double> inverse) const {
  const std::size_t n = n_;
  double* const x = inverse.data();
  std::fill_n(x, n * n, 0.0);
  for (std::size_t i = 0; i < n; ++i) x[i * n + i] = 1;
  for (std::size_t i = 0; i < n; ++i) {
    if (swaps_[i] != i) std::swap_ranges(x + i * n, x + i * n + n, x + swaps_[i] * n);
    for (std::size_t k = 0; k < i; ++k) subtract(x + i * n, factors_[i * n + k], x + k * n, n);
  }
  for (std::size_t i = n; i-- > 0;) {
    spend(n);
    for (std::size_t k = i + 1; k < n; ++k) subtract(x + i * n, factors_[i * n + k], x + k * n, n);
    for (std::size_t j = 0; j < n; ++j) x[i * n + j] /= factors_[i * n + i];
  }
  return is_finite(inverse.first(n * n));
}

std::vector<std::size_t> pivot_columns(std::span<const double> matrix, std::size_t rows, std::size_t columns) {
  std::vector<double> a(matrix.begin(), matrix.begin() + rows * columns);
  std::vector<std::size_t> chosen;
  if (a.empty() || !is_finite(a)) return chosen;
  for (std::size_t i = 0; i < rows; ++i) {
    const std::span<double> row = std::span(a).subspan(i * columns, columns);
    const double most = largest_magnitude(row);
    for (double& entry : row) entry = most > 0 ? entry / most : 0;
  }
  // The largest entry of a row changes only when the row does, which is seldom if the matrix is sparse.
  std::vector<double> largest_of(rows);
  for (std::size_t i = 0; i < rows; ++i) largest_of[i] = largest_magnitude(std::span(a).subspan(i * columns, columns));
  while (chosen.size() < rows) {
    const std::size_t row = std::ranges::max_element(largest_of) - largest_of.begin();
    if (std::exchange(largest_of[row], 0) == 0) break;
    const std::span<double> own = std::span(a).subspan(row * columns, columns);
    const std::size_t column = std::ranges::max_element(own, {}, [](double x) { return std::abs(x); }) - own.begin();
    for (std::size_t i = 0; i < rows; ++i) {
      const std::span<double> other = std::span(a).subspan(i * columns, columns);
      if (largest_of[i] == 0 || other[column] == 0) continue;
      spend_flops(4 * columns);
      subtract(other.data(), other[column] / own[column], own.data(), columns);
      other[column] = 0;
      largest_of[i] = largest_magnitude(other);
    }
    spend_flops(2 * (rows + columns));
    chosen.push_back(column);
  }
  return chosen;
}

}  // namespace pincer::detail
