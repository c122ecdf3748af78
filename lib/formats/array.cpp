#include "formats/array.hpp"

#include "formats/complex.hpp"
#include "formats/limits.hpp"

namespace pincer::detail {
namespace {

template <class Entry>
Array generate(Terms& terms, Dimensions shape, Entry entry) {
  if (shape.size() == 1) return entry(0);
  terms.spend(shape.size());
  std::vector<NodeId> entries(shape.size());
  for (std::size_t i = 0; i < entries.size(); ++i) entries[i] = entry(i);
  return {shape, std::move(entries)};
}

Array matrix_product(Terms& terms, const Array& a, const Array& b, Offset at) {
  const std::size_t inner = a.shape().columns, columns = b.shape().columns;
  const Dimensions shape = checked_shape(1, a.shape().rows, b.shape().columns, at);
  terms.spend(2 * shape.size() * inner);
  return generate(terms, shape, [&](std::size_t i) {
    NodeId sum = terms.number(0);
    for (std::size_t k = 0; k < inner; ++k) {
      sum = terms.apply(Op::add, sum, terms.apply(Op::mul, a[i / columns * inner + k], b[k * columns + i % columns]));
    }
    return sum;
  });
}

}  // namespace

std::string Dimensions::describe() const {
  if (size() == 1) return "a scalar";
  const std::string depth = layers > 1 ? std::to_string(layers) + "x" : "";
  return "a " + depth + std::to_string(rows) + "x" + std::to_string(columns) + " array";
}

Array::Array(Dimensions shape, std::vector<NodeId> entries) : shape_(shape), scalar_(entries.front()) {
  if (entries.size() > 1) entries_ = std::make_shared<const std::vector<NodeId>>(std::move(entries));
}

Dimensions checked_shape(double layers, double rows, double columns, Offset at) {
  if (layers < 1 || rows < 1 || columns < 1) fail(at, "a dimension must be at least 1");
  if (layers * rows * columns > limits::variables) {
    fail(at, "this array is too large: the limit is {} variables or entries", {std::to_string(limits::variables)});
  }
  return {static_cast<std::uint32_t>(layers), static_cast<std::uint32_t>(rows), static_cast<std::uint32_t>(columns)};
}

Array combine(Terms& terms, const Array& a, Symbol operation, const Array& b, Offset at) {
  if (a.complex() != nullptr || b.complex() != nullptr) return combine_complex(terms, a, operation, b);
  const Dimensions left = a.shape(), right = b.shape();
  const auto entrywise = [&](Op op) {
    return generate(terms, a.is_scalar() ? right : left, [&](std::size_t i) { return terms.apply(op, a[i], b[i]); });
  };
  if (operation == Symbol::times) {
    if (a.is_scalar() || b.is_scalar()) return entrywise(Op::mul);
    if (left.columns == right.rows && left.layers == 1 && right.layers == 1) return matrix_product(terms, a, b, at);
    fail(at, "cannot multiply {} by {}; a dot product is x'*y", {left.describe(), right.describe()});
  }
  if (operation == Symbol::divide) {
    if (!b.is_scalar()) fail(at, "cannot divide by {}", {right.describe()});
    return entrywise(Op::div);
  }
  if (left != right) fail(at, "cannot add or subtract {} and {}", {left.describe(), right.describe()});
  return entrywise(operation == Symbol::plus ? Op::add : Op::sub);
}

Array negate(Terms& terms, const Array& a) {
  if (a.complex() != nullptr) return combine_complex(terms, terms.number(-1), Symbol::times, a);
  return generate(terms, a.shape(), [&](std::size_t i) { return terms.apply(Op::neg, a[i]); });
}

Array transpose(Terms& terms, const Array& a, Offset at) {
  const Dimensions shape = a.shape();
  if (shape.layers > 1) fail(at, "cannot transpose {}", {shape.describe()});
  return generate(terms, {1, shape.columns, shape.rows},
                  [&](std::size_t i) { return a[i % shape.rows * shape.columns + i / shape.rows]; });
}

Array part_of(Terms& terms, const Array& a, std::span<const Slice> indices, long first, Offset at) {
  if (indices.size() > 3) fail(at, "an array has at most three indices");
  const Dimensions whole = a.shape();
  Dimensions part = whole;
  std::uint32_t* const extents[] = {&part.layers, &part.rows, &part.columns};
  std::array<std::size_t, 3> starts{};
  // An extent of one needs no index.
  std::size_t axis = part.layers > 1 || indices.size() == 3 ? 0 : part.rows > 1 || indices.size() == 2 ? 1 : 2;
  for (const Slice& slice : indices) {
    const long last = first + *extents[axis] - 1, from = slice.from.value_or(first), to = slice.to.value_or(last);
    for (const long index : {from, to}) {
      if (index >= first && index <= last) continue;
      fail(at, "the index {} is outside {} to {}; x(i) counts from 1 and x[i] from 0",
           {std::to_string(index), std::to_string(first), std::to_string(last)});
    }
    if (from > to) fail(at, "this range of indices is empty");
    starts[axis] = from - first;
    *extents[axis++] = to - from + 1;
  }
  return generate(terms, part, [&](std::size_t i) {
    const std::size_t layer = starts[0] + i / part.columns / part.rows, row = starts[1] + i / part.columns % part.rows;
    return a[(layer * whole.rows + row) * whole.columns + starts[2] + i % part.columns];
  });
}

Array jacobian_of(Terms& terms, const Array& a, std::span<const NodeId> variables, Offset at) {
  const Dimensions shape = a.shape();
  if (shape.size() != std::max(shape.rows, shape.columns)) fail(at, "cannot differentiate {}", {shape.describe()});
  const std::size_t n = variables.size();
  return generate(terms, checked_shape(1, shape.size(), n, at),
                  [&](std::size_t i) { return terms.derivative(a[i / n], variables[i % n]); });
}

Array stack(Terms& terms, std::span<const Array> blocks, bool is_vertical, Offset at) {
  std::vector<NodeId> entries;
  std::size_t breadth = 0;
  for (const Array& block : blocks) {
    const Array upright = is_vertical ? block : transpose(terms, block, at);
    if (breadth == 0) breadth = upright.shape().columns;
    if (upright.shape().columns != breadth) {
      fail(at, "cannot put {} next to {}", {block.shape().describe(), blocks.front().shape().describe()});
    }
    terms.spend(upright.shape().size());
    for (std::size_t i = 0; i < upright.shape().size(); ++i) entries.push_back(upright[i]);
  }
  const std::size_t length = entries.size() / breadth;
  const Array whole(checked_shape(1, length, breadth, at), std::move(entries));
  return is_vertical ? whole : transpose(terms, whole, at);
}

}  // namespace pincer::detail
