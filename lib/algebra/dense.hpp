// Floating-point elimination for tiny dense systems, with no guarantee. Matrices are stored row after row.
#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace pincer::detail {

bool is_finite(std::span<const double> values);
double largest_magnitude(std::span<const double> values);

inline double dot(std::span<const double> x, std::span<const double> y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

/// row += factor·other, for rows that do not overlap.
void add_multiple(double* row, double factor, const double* other, std::size_t count);
inline void add_multiple(std::span<double> row, double factor, std::span<const double> other) {
  add_multiple(row.data(), factor, other.data(), row.size());
}

/// PA = LU with partial pivoting on scaled rows. It keeps its memory from one matrix to the next.
class DenseLu {
 public:
  /// False if the n×n matrix is singular or not finite, after which nothing may be solved.
  bool factor(std::span<const double> matrix, std::size_t n);
  /// Replaces b by the x for which Ax = b.
  void solve(std::span<double> b) const;
  /// Writes the n×n inverse. False if it is not finite.
  bool invert(std::span<double> inverse) const;

 private:
  std::size_t n_ = 0;
  std::vector<double> factors_, scales_;
  std::vector<std::size_t> swaps_;
};

/// The columns of a matrix that complete pivoting on scaled rows picks, best first: as many as its rank.
std::vector<std::size_t> pivot_columns(std::span<const double> matrix, std::size_t rows, std::size_t columns);

}  // namespace pincer::detail
