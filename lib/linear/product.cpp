// The matrix product, once for each SIMD target.
#include <algorithm>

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
    const auto left = hn::LoadU(tag, panel), right = hn::LoadU(tag, panel + lanes);
#pragma GCC unroll 6
    for (std::size_t i = 0; i < tile_rows; ++i) {
      const auto factor = hn::Set(tag, rows[i][k]);
      sums[i][0] = hn::MulAdd(factor, left, sums[i][0]);
      sums[i][1] = hn::MulAdd(factor, right, sums[i][1]);
    }
  }
  double tile[tile_rows][tile_columns];
#pragma GCC unroll 6
  for (std::size_t i = 0; i < tile_rows; ++i) {
    hn::StoreU(sums[i][0], tag, tile[i]);
    hn::StoreU(sums[i][1], tag, tile[i] + lanes);
  }
  for (std::size_t i = 0; i < c.rows; ++i) {
    std::size_t j = 0;
    for (; j + lanes <= c.columns; j += lanes) {
      hn::StoreU(hn::MulAdd(hn::Set(tag, sign), hn::LoadU(tag, &tile[i][j]), hn::LoadU(tag, &c(i, j))), tag, &c(i, j));
    }
    for (; j < c.columns; ++j) c(i, j) += sign * tile[i][j];
  }
}

void add_tiles(Block<double> c, double sign, View a, View b) {
  Vector panel(b.rows * tile_columns);
  for (std::size_t j = 0; j < c.columns; j += tile_columns) {
    const std::size_t width = std::min(tile_columns, c.columns - j);
    spend_flops(c.rows * b.rows);
    for (std::size_t k = 0; k < b.rows; ++k) std::copy_n(&b(k, j), width, &panel[k * tile_columns]);
    for (std::size_t i = 0; i < c.rows; i += tile_rows) {
      const std::size_t height = std::min(tile_rows, c.rows - i);
      add_tile(c.part(i, j, height, width), sign, a.part(i, 0, height, a.columns), panel.data());
    }
  }
}

}  // namespace pincer::detail::linear::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pincer::detail::linear {

void add_product(Block<double> c, double sign, View a, View b) { PINCER_DISPATCH(add_tiles)(c, sign, a, b); }

}  // namespace pincer::detail::linear
#endif
