// Safe bounds on a polytope: the simplex method suggests sums of rows, which are then checked with rounding counted.
#pragma once

#include <span>
#include <vector>

#include "solve/simplex.hpp"

namespace pincer::detail::solving {

/// The points z of [-1, 1]^columns at which each row a_i·z lies in its range. Scratch for one thread.
class Polytope {
 public:
  void clear(std::size_t columns);
  /// For finite numbers. A row that is too large or too small to scale, or that says nothing, is left out.
  void add_row(std::span<const double> row, Interval range);

  /// Encloses the first sides.size() coordinates of its points. False if it has none.
  bool enclose(std::span<Interval> sides);

 private:
  bool apply(std::size_t variable);

  std::size_t columns_ = 0;
  bool is_empty_ = false;
  std::vector<double> matrix_, weights_, sum_;
  std::vector<Interval> ranges_, sides_, reached_;
  Simplex simplex_;
};

}  // namespace pincer::detail::solving
