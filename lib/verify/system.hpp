// Equations with their sparse Jacobian.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail {

/// As many equations as variables to solve them for. The other variables are held.
struct Square {
  std::vector<std::size_t> rows, columns;
  std::size_t size() const noexcept { return rows.size(); }
};

/// The first `n` equations and variables.
Square leading_square(std::size_t n);

/// Immutable. Its points and boxes have a coordinate for each unknown, followed by one for each parameter.
class System {
 public:
  /// An entry of the Jacobian that is not identically zero, and the node of with_jacobian() that computes it.
  struct Entry {
    std::uint32_t column;
    NodeId node;
  };

  /// The equations are the first `count` outputs. The parameters are those of the whole graph, in its order.
  System(const Graph& graph, std::size_t count);

  std::size_t equations() const noexcept { return values_.outputs.size(); }
  std::size_t unknowns() const noexcept { return dimension() - parameters_.size(); }
  std::size_t dimension() const noexcept { return values_.arity; }
  const Box& parameters() const noexcept { return parameters_; }

  const Graph& values() const noexcept { return values_; }
  /// Its outputs are the equations, then the entries row after row.
  const Graph& with_jacobian() const noexcept { return with_jacobian_; }
  std::span<const Entry> row(std::size_t i) const {
    return std::span(entries_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }

  /// The sides of the unknowns, followed by the whole ranges of the parameters.
  Box with_parameters(std::span<const Interval> box) const;

 private:
  Graph values_, with_jacobian_;
  Box parameters_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> starts_{0};
};

/// Whether the equations outside the square are proved to be zero on the whole box.
bool vanishes_outside(const System& system, const Square& square, const Box& box);

}  // namespace pincer::detail
