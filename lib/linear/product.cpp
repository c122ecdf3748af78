// The products of matrices and vectors, once for each SIMD target.
#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"
#include "linear/matrix.hpp"
#include "simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linear/product.cpp"
#include <hwy/foreach_target.h>
// Highway's main header follows the one that repeats this file.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::linear::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<double>;
constexpr std::size_t lanes = hn::MaxLanes(Tag{});
// A tile of the result is held in twelve registers.
constexpr std::size_t tile_rows = 6, tile_columns = 2 * lanes;
// A panel of so many rows of the right factor stays in the first-level cache.
constexpr std::size_t panel_rows = 256;

/// c += sign·a·panel, where c is at most one tile and the panel has tile_columns entries a row.
void add_tile(Block<double> c, double sign, View a, const double* panel) {
  const Tag tag;
  const double* rows[tile_rows];
  hn::Vec<Tag> sums[tile_rows][2];
#pragma GCC unroll 6
  for (std::size_t i = 0; i < tile_rows; ++i) {
    rows[i] = &a(std::min(i, c.rows - 1), 0);
    sums[i][0] = sums[i][1] = hn::Zero(tag);
  }
  for (std::size_t k = 0; k < a.columns; ++k, panel += tile_columns) {
    const auto left = hn::Load(tag, panel), right = hn::Load(tag, panel + lanes);
#pragma GCC unroll 6
    for (std::size_t i = 0; i < tile_rows; ++i) {
      const auto factor = hn::Set(tag, rows[i][k]);
      sums[i][0] = hn::MulAdd(factor, left, sums[i][0]);
      sums[i][1] = hn::MulAdd(factor, right, sums[i][1]);
    }
  }
  if (c.rows == tile_rows && c.columns == tile_columns) {
#pragma GCC unroll 12
    for (std::size_t k = 0; k < 2 * tile_rows; ++k) {
      double* const to = &c(k / 2, k % 2 * lanes);
      hn::StoreU(hn::MulAdd(hn::Set(tag, sign), sums[k / 2][k % 2], hn::LoadU(tag, to)), tag, to);
    }
    return;
  }
  double tile[tile_rows][tile_columns];
#pragma GCC unroll 6
  for (std::size_t i = 0; i < tile_rows; ++i) {
    hn::StoreU(sums[i][0], tag, tile[i]);
    hn::StoreU(sums[i][1], tag, tile[i] + lanes);
  }
  for (std::size_t i = 0; i < c.rows; ++i) {
    for (std::size_t j = 0; j < c.columns; ++j) c(i, j) += sign * tile[i][j];
  }
}

/// Copies at most tile_columns columns, and fills the rest with zeros.
void pack(View b, double* panel) {
  const Tag tag;
  for (std::size_t k = 0; k < b.rows; ++k, panel += tile_columns) {
    if (b.columns == tile_columns) {
      hn::Store(hn::LoadU(tag, &b(k, 0)), tag, panel);
      hn::Store(hn::LoadU(tag, &b(k, lanes)), tag, panel + lanes);
    } else {
      for (std::size_t j = 0; j < tile_columns; ++j) panel[j] = j < b.columns ? b(k, j) : 0;
    }
  }
}

void add_tiles(Block<double> c, double sign, View a, View b) {
  HWY_ALIGN double panel[panel_rows * tile_columns];
  for (std::size_t k = 0; k < b.rows; k += panel_rows) {
    const std::size_t depth = std::min(panel_rows, b.rows - k);
    for (std::size_t j = 0; j < c.columns; j += tile_columns) {
      const std::size_t width = std::min(tile_columns, c.columns - j);
      spend_flops(c.rows * depth);
      pack(b.part(k, j, depth, width), panel);
      for (std::size_t i = 0; i < c.rows; i += tile_rows) {
        const std::size_t height = std::min(tile_rows, c.rows - i);
        add_tile(c.part(i, j, height, width), sign, a.part(i, k, height, depth), panel);
      }
    }
  }
}

/// a·x or |a|·x.
void times_vector(View a, bool takes_magnitudes, const double* x, double* result) {
  const Tag tag;
  const auto dropped = hn::Set(tag, takes_magnitudes ? -0.0 : 0.0);
  const auto add = [&](const double* row, std::size_t j, hn::Vec<Tag> sum) HWY_ATTR {
    return hn::MulAdd(hn::AndNot(dropped, hn::LoadU(tag, row + j)), hn::LoadU(tag, x + j), sum);
  };
  for (std::size_t i = 0; i < a.rows; ++i) {
    const double* const row = a.row(i).data();
    auto left = hn::Zero(tag), right = left;
    std::size_t j = 0;
    for (; j + 2 * lanes <= a.columns; j += 2 * lanes) {
      left = add(row, j, left);
      right = add(row, j + lanes, right);
    }
    double sum = hn::GetLane(hn::SumOfLanes(tag, hn::Add(left, right)));
    for (; j < a.columns; ++j) sum += (takes_magnitudes ? std::abs(row[j]) : row[j]) * x[j];
    result[i] = sum;
  }
}

}  // namespace pincer::detail::linear::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pincer::detail::linear {

void add_product(Block<double> c, double sign, View a, View b) { PINCER_DISPATCH(add_tiles)(c, sign, a, b); }

namespace {

Vector vector_product(View a, bool takes_magnitudes, std::span<const double> x) {
  spend_flops(a.rows * a.columns);
  Vector result(a.rows);
  PINCER_DISPATCH(times_vector)(a, takes_magnitudes, x.data(), result.data());
  return result;
}

}  // namespace

Vector product(View a, std::span<const double> x) { return vector_product(a, false, x); }
Vector magnitude_product(View a, std::span<const double> x) { return vector_product(a, true, x); }

}  // namespace pincer::detail::linear
#endif
