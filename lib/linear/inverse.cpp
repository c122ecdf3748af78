// An approximate inverse by recursive LU factorisation, which does nearly all its work in matrix products. No bound
// rests on it.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "limits/budget.hpp"
#include "linear/matrix.hpp"

namespace pincer::detail::linear {
namespace {

// Blocks of at most this size are done entry by entry.
constexpr std::size_t leaf = 8;
constexpr std::size_t strip = 64;

/// x ← L⁻¹x, where L is the part of `lu` below a diagonal of ones.
void solve_lower(View lu, Block<double> x) {
  const std::size_t n = lu.rows, half = n / 2, rest = n - half;
  if (n <= leaf) {
    for (std::size_t i = 1; i < n; ++i) {
      for (std::size_t k = 0; k < i; ++k) add_multiple(x.row(i), -lu(i, k), x.row(k));
    }
    return;
  }
  const Block<double> top = x.part(0, 0, half, x.columns), bottom = x.part(half, 0, rest, x.columns);
  solve_lower(lu.part(0, 0, half, half), top);
  add_product(bottom, -1, lu.part(half, 0, rest, half), top);
  solve_lower(lu.part(half, half, rest, rest), bottom);
}

/// x ← U⁻¹x, where U is the upper triangle of `lu`.
void solve_upper(View lu, Block<double> x) {
  const std::size_t n = lu.rows, half = n / 2, rest = n - half;
  if (n <= leaf) {
    for (std::size_t i = n; i-- > 0;) {
      for (std::size_t k = i + 1; k < n; ++k) add_multiple(x.row(i), -lu(i, k), x.row(k));
      for (double& entry : x.row(i)) entry /= lu(i, i);
    }
    return;
  }
  const Block<double> top = x.part(0, 0, half, x.columns), bottom = x.part(half, 0, rest, x.columns);
  solve_upper(lu.part(half, half, rest, rest), bottom);
  add_product(top, -1, lu.part(0, half, half, rest), bottom);
  solve_upper(lu.part(0, 0, half, half), top);
}

/// Factorises the columns from `first` up to `end`, exchanging whole rows of `a` and the entries of `order`.
bool factorise(Block<double> a, std::size_t first, std::size_t end, std::vector<std::size_t>& order) {
  if (end - first > leaf) {
    const std::size_t half = (end - first) / 2, middle = first + half;
    if (!factorise(a, first, middle, order)) return false;
    const Block<double> upper = a.part(first, middle, half, end - middle);
    solve_lower(a.part(first, first, half, half), upper);
    add_product(a.part(middle, middle, a.rows - middle, end - middle), -1, a.part(middle, first, a.rows - middle, half),
                upper);
    return factorise(a, middle, end, order);
  }
  for (std::size_t k = first; k < end; ++k) {
    spend(a.rows);
    std::size_t pivot = k;
    double most = std::abs(a(k, k));
    for (std::size_t i = k + 1; i < a.rows; ++i) {
      if (std::abs(a(i, k)) > most) most = std::abs(a(pivot = i, k));
    }
    if (a(pivot, k) == 0) return false;
    if (pivot != k) std::ranges::swap_ranges(a.row(k), a.row(pivot));
    std::swap(order[k], order[pivot]);
    for (std::size_t i = k + 1; i < a.rows; ++i) {
      a(i, k) /= a(k, k);
      for (std::size_t j = k + 1; j < end; ++j) a(i, j) -= a(i, k) * a(k, j);
    }
  }
  return true;
}

/// The power of two that brings the largest of the numbers near one.
double scale_of(std::span<const double> numbers) {
  return std::ldexp(1.0, -std::clamp(std::ilogb(largest_magnitude(numbers)), -1022, 1022));
}

}  // namespace

// It solves with the transpose, since that makes c·a - I small and not only a·c - I.
std::optional<Matrix> approximate_inverse(View a) {
  const std::size_t n = a.rows;
  Vector row_scales(n), column_scales(n);
  Matrix lu(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    spend(n);
    row_scales[i] = scale_of(a.row(i));
    for (std::size_t j = 0; j < n; ++j) lu(j, i) = a(i, j) * row_scales[i];
  }
  for (std::size_t j = 0; j < n; ++j) {
    column_scales[j] = scale_of(lu.row(j));
    for (double& entry : lu.block().row(j)) entry *= column_scales[j];
  }
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  if (!factorise(lu.block(), 0, n, order)) return std::nullopt;

  Matrix solved(n, n);
  for (std::size_t i = 0; i < n; ++i) solved(i, i) = 1;
  // L⁻¹ is a triangle too, so each strip of its columns starts at the diagonal.
  for (std::size_t j = 0; j < n; j += strip) {
    solve_lower(lu.view().part(j, j, n - j, n - j), solved.block().part(j, j, n - j, std::min(strip, n - j)));
  }
  solve_upper(lu.view(), solved.block());
  Matrix inverse = std::move(lu);
  for (std::size_t k = 0; k < n; ++k) {
    spend(n);
    const std::size_t i = order[k];
    for (std::size_t j = 0; j < n; ++j) inverse(i, j) = solved(j, k) * column_scales[i] * row_scales[j];
  }
  if (!is_finite(inverse.entries())) return std::nullopt;
  return inverse;
}

}  // namespace pincer::detail::linear
