// The normals to the facets of a zonotope.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>

#include "pincer/interval.hpp"

namespace pincer::detail::sets {

constexpr std::size_t max_dimension = 8;

// Entries beyond the dimension are zero.
using Vector = std::array<double, max_dimension>;
using Normal = std::array<Interval, max_dimension>;

/// For each choice of dimension - 1 generators, calls visit(normal, next): `normal` encloses the ν for which ν·y is the
/// determinant of y and those chosen, and `next` is the place after the last of them.
void for_each_normal(std::span<const Vector> generators, std::size_t dimension,
                     const std::function<void(const Normal&, std::size_t)>& visit);

/// The most generators, and at least `dimension`, that give no more than `normals` normals.
std::size_t most_generators(std::size_t dimension, std::size_t normals);

Interval project(const Normal& normal, const Vector& vector, std::size_t dimension);

}  // namespace pincer::detail::sets
