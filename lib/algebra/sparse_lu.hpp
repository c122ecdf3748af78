// Floating-point elimination for square systems of any size, with no guarantee.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "algebra/dense.hpp"

namespace pincer::detail {

struct MatrixEntry {
  std::uint32_t row, column;
  double value;
};

/// By KLU; a small or nearly full matrix goes to DenseLu, which is faster there.
class SparseLu {
 public:
  SparseLu();
  SparseLu(SparseLu&& other) noexcept;
  SparseLu& operator=(SparseLu&& other) noexcept;
  ~SparseLu();

  /// No place stands twice. False if the n×n matrix is singular or not finite, after which nothing may be solved.
  bool factor(std::span<const MatrixEntry> entries, std::size_t n);
  /// Replaces b by the x for which Ax = b.
  void solve(std::span<double> b) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> sparse_;
  DenseLu dense_;
  std::vector<double> matrix_;
};

}  // namespace pincer::detail
