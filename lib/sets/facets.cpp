#include "sets/facets.hpp"

#include <bit>
#include <limits>

namespace pincer::detail::sets {
namespace {

struct Wedge {
  std::span<const Vector> generators;
  std::size_t dimension;
  const std::function<void(const Normal&, std::size_t)>& visit;
  // At a set of k rows, as bits: the determinant of those rows of the first k generators chosen.
  std::span<Interval> minors;

  void extend(std::size_t chosen, std::size_t next) const {
    if (chosen + 1 == dimension) return finish(next);
    for (std::size_t k = next; k + dimension <= generators.size() + chosen + 1; ++k) {
      for (unsigned rows = 1; rows < minors.size(); ++rows) {
        if (static_cast<std::size_t>(std::popcount(rows)) == chosen + 1) minors[rows] = expand(generators[k], rows);
      }
      extend(chosen + 1, k + 1);
    }
  }

  // Laplace's expansion along a new first column.
  Interval expand(const Vector& column, unsigned rows) const {
    if (std::has_single_bit(rows)) return column[std::countr_zero(rows)];
    Interval sum;
    double sign = 1;
    for (unsigned rest = rows; rest != 0; rest &= rest - 1, sign = -sign) {
      const int row = std::countr_zero(rest);
      if (column[row] != 0) sum += minors[rows ^ (1U << row)] * (sign * column[row]);
    }
    return sum;
  }

  void finish(std::size_t next) const {
    Normal normal;
    for (std::size_t row = 0; row < dimension; ++row) {
      const Interval minor = minors[(minors.size() - 1) ^ (std::size_t{1} << row)];
      normal[row] = row % 2 == 0 ? minor : -minor;
    }
    visit(normal, next);
  }
};

}  // namespace

void for_each_normal(std::span<const Vector> generators, std::size_t dimension,
                     const std::function<void(const Normal&, std::size_t)>& visit) {
  std::array<Interval, std::size_t{1} << max_dimension> minors;
  minors[0] = 1;
  Wedge{generators, dimension, visit, std::span(minors).first(std::size_t{1} << dimension)}.extend(0, 0);
}

std::size_t most_generators(std::size_t dimension, std::size_t normals) {
  if (dimension == 1) return std::numeric_limits<std::size_t>::max();
  std::size_t count = dimension;
  // C(count + 1, d - 1) = C(count, d - 1)·(count + 1) / (count + 2 - d)
  for (std::size_t choices = dimension; (choices = choices * (count + 1) / (count + 2 - dimension)) <= normals;)
    ++count;
  return count;
}

Interval project(const Normal& normal, const Vector& vector, std::size_t dimension) {
  Interval sum = normal[0] * vector[0];
  for (std::size_t i = 1; i < dimension; ++i) {
    if (vector[i] != 0) sum += normal[i] * vector[i];
  }
  return sum;
}

}  // namespace pincer::detail::sets
