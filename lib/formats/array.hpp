// The values of formulas: scalars, which in statements may be complex, and the vectors, matrices and stacks of matrices
// of Minibex. Their entries are nodes.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/terms.hpp"

namespace pincer::detail {

struct Dimensions {
  std::uint32_t layers = 1, rows = 1, columns = 1;

  std::size_t size() const { return std::size_t{layers} * rows * columns; }
  bool operator==(const Dimensions&) const = default;
  /// "a scalar", "a 3x1 array".
  std::string describe() const;
};

struct ComplexValue;

/// Cheap to copy. Entries lie row after row.
class Array {
 public:
  Array(NodeId scalar = 0) : scalar_(scalar) {}
  Array(Dimensions shape, std::vector<NodeId> entries);
  explicit Array(std::shared_ptr<const ComplexValue> value) : complex_(std::move(value)) {}

  /// Null unless it is a complex scalar, which has no entries.
  const ComplexValue* complex() const { return complex_.get(); }
  Dimensions shape() const { return shape_; }
  bool is_scalar() const { return !entries_; }
  NodeId operator[](std::size_t i) const { return is_scalar() ? scalar_ : (*entries_)[i]; }

 private:
  Dimensions shape_;
  NodeId scalar_ = 0;
  std::shared_ptr<const std::vector<NodeId>> entries_;
  std::shared_ptr<const ComplexValue> complex_;
};

/// Fails unless an array of these extents is within the limit.
Dimensions checked_shape(double layers, double rows, double columns, Offset at);

/// a + b, a - b, a * b or a / b, as in linear algebra.
Array combine(Terms& terms, const Array& a, Symbol operation, const Array& b, Offset at);
Array negate(Terms& terms, const Array& a);
Array transpose(Terms& terms, const Array& a, Offset at);
/// The indices from `from` to `to`, or all if there are none.
struct Slice {
  std::optional<long> from{}, to{};
};
/// The part at these indices, which count from `first`.
Array part_of(Terms& terms, const Array& a, std::span<const Slice> indices, long first, Offset at);
/// The derivatives of a scalar or a vector by some variables: a row for each of its entries.
Array jacobian_of(Terms& terms, const Array& a, std::span<const NodeId> variables, Offset at);
/// The blocks one below the other, or side by side.
Array stack(Terms& terms, std::span<const Array> blocks, bool is_vertical, Offset at);

}  // namespace pincer::detail
