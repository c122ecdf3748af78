#include "flow/frame.hpp"

#include <span>

#include "algebra/dense.hpp"
#include "flow/ball.hpp"
#include "limits/budget.hpp"

namespace pincer::detail::ode {
namespace {

double row_sum(std::span<const double> columns, std::size_t n, std::size_t row) {
  double sum = 0;
  for (std::size_t k = row; k < columns.size(); k += n) sum = add_up(sum, std::abs(columns[k]));
  return sum;
}

// Nearly orthonormal vectors, by Gram-Schmidt on the longest remaining column. Unit vectors complete them.
std::vector<double> orthogonal_frame(std::vector<double> columns, std::size_t n) {
  const double size = std::max(largest_magnitude(columns), underflow_allowance);
  for (double& entry : columns) entry /= size;
  for (std::size_t i = 0; i < n * n; ++i) columns.push_back(i % (n + 1) == 0 ? 0x1p-40 : 0);
  std::vector<double> frame(n * n);
  for (std::size_t j = 0; j < n; ++j) {
    spend_flops(4 * columns.size());
    const std::span<double> axis(&frame[j * n], n);
    double longest = -1;
    for (std::size_t k = 0; k < columns.size(); k += n) {
      const std::span<const double> column(&columns[k], n);
      const double square = dot(column, column);
      if (square <= longest) continue;
      longest = square;
      std::ranges::copy(column, axis.begin());
    }
    for (std::size_t k = 0; k < j; ++k) {
      const std::span<const double> earlier(&frame[k * n], n);
      add_multiple(axis, -dot(axis, earlier), earlier);
    }
    const double norm = std::sqrt(dot(axis, axis));
    for (double& entry : axis) entry = norm > 0 ? entry / norm : 0;
    for (std::size_t k = 0; k < columns.size(); k += n) {
      const std::span<double> column(&columns[k], n);
      add_multiple(column, -dot(column, axis), axis);
    }
  }
  return frame;
}

// Replaces the columns by n in an orthogonal frame, and adds to the box what they then lack.
void fold_columns(std::vector<double>& columns, std::vector<double>& box) {
  const std::size_t n = box.size();
  std::vector<double> sums(n), extents(n);
  for (std::size_t i = 0; i < n; ++i) sums[i] = row_sum(columns, n, i);
  std::vector<double> frame = orthogonal_frame(columns, n);
  for (std::size_t k = 0; k < n * n; ++k) frame[k] = sums[k % n] == 0 ? 0 : frame[k];
  for (std::size_t k = 0; k < columns.size(); k += n) {
    spend_flops(4 * n * n);
    for (std::size_t j = 0; j < n; ++j) {
      const double coordinate = dot({&columns[k], n}, {&frame[j * n], n});
      extents[j] = add_up(extents[j], std::abs(coordinate));
      add_multiple(&columns[k], -coordinate, &frame[j * n], n);
    }
  }
  for (std::size_t k = 0; k < n * n; ++k) frame[k] *= extents[k / n];
  for (std::size_t i = 0; i < n; ++i) {
    if (sums[i] == 0) continue;
    const double rounding = static_cast<double>(n + 4) * 0x1p-52 * (sums[i] + row_sum(frame, n, i));
    box[i] = add_up(add_up(box[i], row_sum(columns, n, i)), rounding + underflow_allowance);
  }
  columns = std::move(frame);
}

}  // namespace

double ErrorFrame::radius(std::size_t coordinate) const {
  return add_up(row_sum(generators, n, coordinate), box[coordinate]);
}

void ErrorFrame::condense() {
  const std::size_t block = n * n;
  for (std::size_t k = 0; k < block; ++k) generators.push_back(k % (n + 1) == 0 ? std::exchange(box[k / n], 0) : 0);
  const auto is_outgrown = [&](std::size_t level) {
    const auto rest = std::span(generators).subspan(level * block);
    for (std::size_t i = 0; i < n; ++i) {
      if (row_sum(rest.subspan(block), n, i) < row_sum(rest.first(block), n, i)) return false;
    }
    return true;
  };
  std::size_t level = 0;
  while (level + 1 < levels_for(n) && !is_outgrown(level)) ++level;
  std::vector<double> folded(generators.begin() + static_cast<std::ptrdiff_t>(level * block), generators.end());
  fold_columns(folded, box);
  generators.resize(level * block);
  generators.insert(generators.end(), folded.begin(), folded.end());
  generators.resize(levels_for(n) * block);
}

}  // namespace pincer::detail::ode
