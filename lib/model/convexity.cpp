#include "model/convexity.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "algebra/disjoint_sets.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

// Both are relative to the largest coefficient. A block that needs a larger shift is taken not to be convex.
constexpr double negligible_pivot = 1e-11, largest_shift = 1e-7;

// Cholesky's method with pivoting, in doubles, as far as the pivots are positive.
std::vector<std::vector<double>> cholesky_columns(std::vector<double> matrix, std::size_t n, double scale) {
  std::vector<std::vector<double>> columns;
  while (columns.size() < n) {
    std::size_t p = 0;
    for (std::size_t i = 0; i < n; ++i) p = matrix[i * n + i] > matrix[p * n + p] ? i : p;
    if (!(matrix[p * n + p] > negligible_pivot * scale)) break;
    std::vector<double>& column = columns.emplace_back(n);
    const double root = std::sqrt(matrix[p * n + p]);
    for (std::size_t i = 0; i < n; ++i)
      column[i] = std::abs(matrix[i * n + p]) > 1e-14 * scale ? matrix[i * n + p] / root : 0;
    for (std::size_t i = 0; i < n; ++i) {
      spend_flops(column[i] == 0 ? 1 : n);
      for (std::size_t j = 0; j < n && column[i] != 0; ++j) matrix[i * n + j] -= column[i] * column[j];
    }
  }
  return columns;
}

std::optional<SumOfSquares> as_squares(std::vector<QuadraticEntry> entries) {
  std::map<std::uint32_t, std::size_t> places;
  std::vector<std::uint32_t> names;
  for (const QuadraticEntry& entry : entries) {
    if (entry.first != entry.second) continue;
    if (entry.weight.lo() <= 0 || !places.emplace(entry.first, names.size()).second) return std::nullopt;
    names.push_back(entry.first);
  }
  const std::size_t n = names.size();
  const auto is_placed = [&](const QuadraticEntry& entry) {
    return places.contains(entry.first) && places.contains(entry.second);
  };
  if (n == entries.size() || !std::ranges::all_of(entries, is_placed)) return std::nullopt;
  require_memory(4 * n * n * sizeof(double));
  std::vector<Interval> rest(n * n);
  for (const QuadraticEntry& entry : entries) {
    const std::size_t i = places[entry.first], j = places[entry.second];
    rest[i * n + j] += entry.weight * 0.5;
    rest[j * n + i] += entry.weight * 0.5;
  }
  std::vector<double> matrix(n * n);
  std::ranges::transform(rest, matrix.begin(), &Interval::mid);
  const double scale = *std::ranges::max_element(matrix);
  if (!(scale < 1e100)) return std::nullopt;

  SumOfSquares block;
  for (const std::vector<double>& column : cholesky_columns(std::move(matrix), n, scale)) {
    auto& factor = block.factors.emplace_back();
    for (std::size_t i = 0; i < n; ++i) {
      if (column[i] == 0) continue;
      if (!std::isfinite(column[i])) return std::nullopt;
      spend(n);
      factor.emplace_back(names[i], column[i]);
      for (std::size_t j = 0; j < n; ++j)
        rest[i * n + j] -= column[j] == 0 ? Interval() : Interval(column[i]) * column[j];
    }
  }
  // With these shifts on its diagonal, what is left is diagonally dominant.
  for (QuadraticEntry& entry : entries) {
    if (entry.first != entry.second) continue;
    const std::size_t i = places[entry.first];
    double shift = -rest[i * n + i].lo();
    for (std::size_t j = 0; j < n; ++j) shift = add_up(shift, j == i ? 0 : rest[i * n + j].magnitude());
    if (!(shift <= largest_shift * scale)) return std::nullopt;
    entry.weight = entry.weight + std::max(shift, 0.0);
  }
  block.entries = std::move(entries);
  return block;
}

}  // namespace

std::vector<SumOfSquares> convex_blocks(std::span<const QuadraticEntry> entries) {
  DisjointSets sets;
  spend(16 * entries.size());
  for (const QuadraticEntry& entry : entries) sets.unite(entry.first, entry.second);
  std::map<std::uint32_t, std::vector<QuadraticEntry>> groups;
  for (const QuadraticEntry& entry : entries) groups[sets.root_of(entry.first)].push_back(entry);
  std::vector<SumOfSquares> blocks;
  for (auto& [root, group] : groups) {
    if (std::optional<SumOfSquares> block = as_squares(std::move(group))) blocks.push_back(std::move(*block));
  }
  return blocks;
}

}  // namespace pincer::detail
