// Dense matrices of doubles. Eigen is not used here: its template instances would be shared with those of a user who
// compiles it with other flags.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "algebra/dense.hpp"

namespace pincer::detail::linear {

using Vector = std::vector<double>;

/// A rectangle of a matrix that is stored row after row.
template <class Number>
struct Block {
  Number* data;
  std::size_t rows, columns, stride;

  Number& operator()(std::size_t i, std::size_t j) const { return data[i * stride + j]; }
  std::span<Number> row(std::size_t i) const { return {data + i * stride, columns}; }
  Block part(std::size_t i, std::size_t j, std::size_t height, std::size_t width) const {
    return {data + i * stride + j, height, width, stride};
  }
  operator Block<const Number>() const { return {data, rows, columns, stride}; }
};
using View = Block<const double>;

class Matrix {
 public:
  /// Of zeros.
  Matrix(std::size_t rows, std::size_t columns);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double& operator()(std::size_t i, std::size_t j) { return entries_[i * columns_ + j]; }
  double operator()(std::size_t i, std::size_t j) const { return entries_[i * columns_ + j]; }
  std::span<const double> row(std::size_t i) const { return view().row(i); }
  std::span<double> entries() { return entries_; }
  Block<double> block() { return {entries_.data(), rows_, columns_, columns_}; }
  View view() const { return {entries_.data(), rows_, columns_, columns_}; }
  /// The first rows() columns.
  View square() const { return view().part(0, 0, rows_, rows_); }

 private:
  std::size_t rows_, columns_;
  Vector entries_;
};

Matrix magnitudes(View a);

/// c += sign·a·b for a sign of ±1. `c` overlaps neither factor.
void add_product(Block<double> c, double sign, View a, View b);
Matrix product(View a, View b);
Vector product(View a, std::span<const double> x);
/// |a|·x.
Vector magnitude_product(View a, std::span<const double> x);

/// Lemma Products: an entry of product() with this many terms is within relative·(|a|·|b|) + absolute of the exact one.
struct ProductError {
  explicit ProductError(std::size_t terms);
  /// Bounds on the exact entry from the computed one, if neither factor has a negative entry.
  double above(double computed) const;
  double below(double computed) const;

  double relative, absolute;
};

/// At least |a|·x, for x >= 0. An entry is infinite or NaN if it overflows.
Vector product_up(View a, std::span<const double> x);

/// A finite matrix c for which c·a is near the identity, with no guarantee. Nothing if elimination breaks down.
std::optional<Matrix> approximate_inverse(View a);

}  // namespace pincer::detail::linear
