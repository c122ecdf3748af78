// The Taylor coefficients of a graph along a straight line x + t·d: as intervals, and as expressions.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "expression/builder.hpp"
#include "taylor/graph_series.hpp"

namespace pincer::detail {

/// For each output, encloses the coefficient of t^order for all x in the box at which it is smooth, and all d.
Box line_coefficients(const SeriesProgram& program, std::span<const Interval> box, std::span<const Interval> direction,
                      int order);

/// The arithmetic of GraphSeries for the nodes of a builder. It takes no Op::select.
class NodeSums {
 public:
  /// Nothing stands for zero.
  using Value = std::optional<NodeId>;

  explicit NodeSums(Builder& builder) : builder_(builder) {}
  NodeId node(Value x) { return x ? *x : builder_.number(0); }

  static Value constant(Interval /*value*/) { return {}; }  // SymbolicSeries puts in the constants themselves.
  Value apply(Operation f, Value a, Value b) {
    return builder_.apply(f.op == Op::pow ? Builder::real_power : f, node(a), node(b));
  }
  void add(int factor, Value x);
  void add(int factor, Value x, Value y);
  Value take(int divisor);
  Value divisor(Value x) { return node(x); }
  Value divide(Value x, Value divisor) { return x ? apply({Op::div}, x, divisor) : x; }
  static Interval range(Value /*x*/) { return Interval::entire(); }

 private:
  bool is_zero(Value x) const { return !x || builder_.constant_value(*x) == Interval(); }

  Builder& builder_;
  Value sum_;
};

/// The coefficients as nodes, which equal them wherever the graph is smooth. The builder and the program must outlive
/// it, and the program must have no Op::select.
class SymbolicSeries {
 public:
  /// x and d have a node for each variable. If degrees are given, those of the program, variable j is x +
  /// d·t^degrees[j].
  SymbolicSeries(Builder& builder, const SeriesProgram& program, std::vector<NodeId> x, std::vector<NodeId> d,
                 std::vector<int> degrees = {});

  /// The order is at most that of the program.
  NodeId coefficient(std::size_t output, int order);

 private:
  NodeSums sums_;
  GraphSeries<NodeSums> table_;
  std::vector<NodeId> x_, d_;
  std::vector<int> degrees_;
  int computed_ = 0;
};

bool has_branches(const Graph& graph);

}  // namespace pincer::detail
