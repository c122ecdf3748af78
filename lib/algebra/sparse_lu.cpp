// The only file that knows KLU.
#include "algebra/sparse_lu.hpp"

#include <klu.h>

#include <cmath>

#include "limits/budget.hpp"

namespace pincer::detail {

struct SparseLu::Factors {
  Factors() {
    klu_defaults(&common);
    common.tol = 0.1;  // The default keeps to the diagonal, which in the equations of Lagrange may be all but zero.
  }
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  ~Factors() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }

  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;
};

SparseLu::SparseLu() = default;
SparseLu::SparseLu(SparseLu&& other) noexcept = default;
SparseLu& SparseLu::operator=(SparseLu&& other) noexcept = default;
SparseLu::~SparseLu() = default;

bool SparseLu::factor(std::span<const MatrixEntry> entries, std::size_t n) {
  constexpr std::size_t small = 48;
  sparse_.reset();
  if (n <= small || 8 * entries.size() >= n * n) {
    require_memory(n * n * sizeof(double));
    matrix_.assign(n * n, 0);
    for (const auto& [row, column, value] : entries) matrix_[row * n + column] = value;
    return dense_.factor(matrix_, n);
  }
  spend(8 * entries.size());
  std::vector<int> starts(n + 2), rows(entries.size());
  std::vector<double> values(entries.size());
  for (const MatrixEntry& entry : entries) ++starts[entry.column + 2];
  for (std::size_t j = 0; j < n; ++j) starts[j + 2] += starts[j + 1];
  for (const auto& [row, column, value] : entries) {
    if (!std::isfinite(value)) return false;
    const int place = starts[column + 1]++;
    rows[place] = static_cast<int>(row);
    values[place] = value;
  }
  sparse_ = std::make_unique<Factors>();
  sparse_->symbolic = klu_analyze(static_cast<int>(n), starts.data(), rows.data(), &sparse_->common);
  if (sparse_->symbolic == nullptr) return false;
  // The factorisation cannot be interrupted, so its estimated size is charged first.
  require_memory(static_cast<std::size_t>(std::max(24 * sparse_->symbolic->lnz, 0.0)));
  sparse_->numeric = klu_factor(starts.data(), rows.data(), values.data(), sparse_->symbolic, &sparse_->common);
  return sparse_->numeric != nullptr;
}

void SparseLu::solve(std::span<double> b) const {
  if (!sparse_) return dense_.solve(b);
  klu_solve(sparse_->symbolic, sparse_->numeric, static_cast<int>(b.size()), 1, b.data(), &sparse_->common);
}

}  // namespace pincer::detail
