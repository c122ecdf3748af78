// The sparse Jacobian of a graph.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace pincer::detail {

/// Immutable. differentiate() says what its entries mean where a function is not smooth.
class Jacobian {
 public:
  /// A derivative that is not identically zero, and where graph() computes it.
  struct Entry {
    std::uint32_t row, column, output;
    NodeId node;
  };

  /// Of the outputs of a graph, by the variables from `first_column` on.
  explicit Jacobian(const Graph& functions, std::size_t first_column = 0, bool has_curvatures = false);
  /// Of all the outputs. A small model with only an objective has curvatures too.
  explicit Jacobian(const Model& model);

  /// Its outputs are the functions, and then the derivatives.
  const Graph& graph() const noexcept { return graph_; }
  std::size_t rows() const noexcept { return rows_.size(); }
  std::span<const Entry> row(std::size_t i) const { return rows_[i]; }
  std::span<const Entry> column(std::size_t j) const { return columns_[j]; }
  /// The output that is the second derivative of function 0 by a variable, if there is one.
  std::optional<std::uint32_t> curvature(std::size_t j) const { return curvatures_[j]; }

 private:
  Graph graph_;
  std::vector<std::vector<Entry>> rows_, columns_;
  std::vector<std::optional<std::uint32_t>> curvatures_;
};

}  // namespace pincer::detail
