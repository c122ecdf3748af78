// Interval Gauss elimination.
#pragma once

#include <span>

#include "pincer/interval.hpp"

namespace pincer::detail {

/// `a` is n × n, row after row, with n = b.size(); no entry of either is empty. True proves every matrix in `a`
/// regular, and then `b` has become a box that holds every solution of every system in (a, b). False if no pivot
/// excludes zero. Both are overwritten either way. It allocates nothing and skips entries that are exactly zero.
bool eliminate(std::span<Interval> a, std::span<Interval> b);

}  // namespace pincer::detail
