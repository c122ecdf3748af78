#pragma once

#include <vector>

namespace pincer::detail::bvp {

/// below·x[i-1] + diagonal·x[i] + above·x[i+1] = right
template <class Number>
struct Row {
  Number below{}, diagonal{}, above{}, right{};
};

/// Lemma Two Sweeps: eliminates from both ends toward each row, so that every right side enters every x[i] once, and
/// intervals do not widen as they would in back substitution. Nothing is returned if `is_pivot` refuses a divisor.
template <class Number, class Test>
std::vector<Number> solve_tridiagonal(const std::vector<Row<Number>>& rows, Test is_pivot) {
  const std::size_t n = rows.size();
  // The diagonal and the right side of each row, once the rows before it are eliminated.
  std::vector<Number> pivots(n), x(n);
  for (std::size_t i = 0; i < n; ++i) {
    pivots[i] = rows[i].diagonal;
    x[i] = rows[i].right;
    if (i == 0) continue;
    if (!is_pivot(pivots[i - 1])) return {};
    const Number factor = rows[i].below / pivots[i - 1];
    pivots[i] -= factor * rows[i - 1].above;
    x[i] -= factor * x[i - 1];
  }
  // What eliminating the rows after row i takes from its diagonal and its right side.
  Number from_diagonal{}, from_right{};
  for (std::size_t i = n; i-- > 0;) {
    const Number both = pivots[i] - from_diagonal, pivot = rows[i].diagonal - from_diagonal;
    if (!is_pivot(both) || (i > 0 && !is_pivot(pivot))) return {};
    x[i] = (x[i] - from_right) / both;
    if (i == 0) break;
    const Number factor = rows[i - 1].above / pivot;
    from_diagonal = factor * rows[i].below;
    from_right = factor * (rows[i].right - from_right);
  }
  return x;
}

}  // namespace pincer::detail::bvp
