// The Taylor coefficients of a whole graph along a curve, one order after another (Lemma Series). They hold at the
// points where the graph is smooth, which the caller proves.
#pragma once

#include <algorithm>
#include <climits>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {

/// A graph with the derivatives that the recurrences of its functions need. It is immutable, so threads share it.
class SeriesProgram {
 public:
  static constexpr int any_degree = INT_MAX / 4;

  struct Step {
    int degree = 0;                    ///< The coefficients above it are zero.
    std::array<NodeId, 2> partials{};  ///< By the operands of a function, where their degree is not zero.
  };

  /// Variable i is a polynomial of at most degrees[i] along the curve, and parameters are constant.
  SeriesProgram(const Graph& graph, std::span<const int> degrees, int order);

  const Graph& graph() const { return graph_; }
  const Step& step(NodeId id) const { return steps_[id]; }
  int order() const { return static_cast<int>(ends_.size()) - 1; }
  /// The nodes before this one are needed for so many orders beyond the current one.
  std::size_t end(int further_orders) const { return ends_[further_orders]; }

 private:
  Graph graph_;
  std::vector<Step> steps_;
  std::vector<std::size_t> ends_;
};

/// The coefficients in an arithmetic that has, beside constant() and apply():
///
///     add(n, x), add(n, x, y), take(k)   the sum of n·x and n·x·y for integers n, over k
///     divisor(y), divide(x, divisor)     x / y, for many x
///     range(x)                           an interval that holds x
template <class Arithmetic>
class GraphSeries {
 public:
  using Value = typename Arithmetic::Value;

  /// The order is at most that of the program.
  GraphSeries(const SeriesProgram& program, Arithmetic& arithmetic, int order)
      : program_(program), graph_(program.graph()), arithmetic_(arithmetic), order_(order), stride_(order + 1) {
    const std::size_t size = program.end(order);
    require_memory(size * stride_ * sizeof(Value));
    table_.resize(size * stride_);
    divisors_.resize(size);
    for (NodeId id = 0; id < size; ++id) {
      const Node& node = graph_.nodes[id];
      if (node.op == Op::constant) at(id, 0) = arithmetic.constant(graph_.constants[node.index].value);
      if (node.op == Op::parameter) at(id, 0) = arithmetic.constant(graph_.parameters[node.index]->bounds.outer());
    }
  }

  /// A coefficient of a node. That of order zero of a constant or a parameter may be replaced by a better one.
  Value& at(NodeId id, int k) { return table_[id * stride_ + k]; }
  const Value& output(std::size_t index, int k) { return at(graph_.outputs[index], k); }

  /// Computes order k, after all before it. variable(i) is that coefficient of variable i.
  template <class Variables>
  void compute(int k, const Variables& variable) {
    const std::size_t end = program_.end(order_ - k);
    spend(end * (k + 1));
    for (NodeId id = 0; id < end; ++id) {
      const Node& node = graph_.nodes[id];
      if (k > program_.step(id).degree || node.op == Op::constant || node.op == Op::parameter) continue;
      at(id, k) = node.op == Op::variable ? variable(node.index)
                  : node.op == Op::select ? branch(node, k)
                  : k == 0                ? value(id)
                                          : coefficient(id, k);
    }
  }

 private:
  int degree(NodeId id) const { return program_.step(id).degree; }

  Value value(NodeId id) {
    const Node& node = graph_.nodes[id];
    const auto [a, b, c] = node.operands;
    Value result = arithmetic_.apply(node.operation(), at(a, 0), operand_count(node.op) == 2 ? at(b, 0) : Value());
    arithmetic_.range(result);
    if (degree(id) > 0 && (node.op == Op::div || node.op == Op::recip || node.op == Op::sqrt))
      divisors_[id] = arithmetic_.divisor(node.op == Op::sqrt ? result : at(node.inputs().back(), 0));
    return result;
  }

  Value branch(const Node& node, int k) {
    const auto [a, b, c] = node.operands;
    const Interval condition = arithmetic_.range(at(a, 0));
    if (condition.hi() < 0) return at(b, k);
    return condition.lo() >= 0 ? at(c, k) : arithmetic_.constant(Interval::entire());
  }

  // Adds factor·x_j·y_(k-j) for j from `first` to `last`.
  void convolve(int factor, NodeId x, NodeId y, int k, int first, int last) {
    for (int j = std::max(first, k - degree(y)); j <= std::min(last, degree(x)); ++j)
      arithmetic_.add(factor, at(x, j), at(y, k - j));
  }

  // The same for x = y and j from `first` to k - first, where the terms come in pairs.
  void convolve_square(int factor, NodeId x, int k, int first) {
    convolve(2 * factor, x, x, k, first, (k - 1) / 2);
    if (k % 2 == 0) convolve(factor, x, x, k, k / 2, k / 2);
  }

  Value coefficient(NodeId w, int k) {
    const Node& node = graph_.nodes[w];
    const auto [a, b, c] = node.operands;
    switch (node.op) {
      case Op::neg: arithmetic_.add(-1, at(a, k)); break;
      case Op::add:
      case Op::sub:
        if (degree(b) < k) return at(a, k);
        arithmetic_.add(1, at(a, k));
        arithmetic_.add(node.op == Op::add ? 1 : -1, at(b, k));
        break;
      case Op::mul: convolve(1, a, b, k, 0, k); break;
      case Op::sqr: convolve_square(1, a, k, 0); break;
      case Op::div:  // w·b = a.
        arithmetic_.add(1, at(a, k));
        [[fallthrough]];
      case Op::recip:
        convolve(-1, node.inputs().back(), w, k, 1, k);
        return arithmetic_.divide(arithmetic_.take(1), divisors_[w]);
      case Op::sqrt:  // w·w = a.
        arithmetic_.add(1, at(a, k));
        convolve_square(-1, w, k, 1);
        return arithmetic_.divide(arithmetic_.take(2), divisors_[w]);
      default:
        // w' = Σ g·u' over operands u with partials g, so k·w_k = Σ Σ_j j·u_j·g_(k-j).
        for (std::size_t i = 0; i < node.inputs().size(); ++i) {
          const NodeId u = node.operands[i];
          for (int j = 1; j <= std::min(k, degree(u)); ++j) convolve(j, u, program_.step(w).partials[i], k, j, j);
        }
        return arithmetic_.take(k);
    }
    return arithmetic_.take(1);
  }

  const SeriesProgram& program_;
  const Graph& graph_;
  Arithmetic& arithmetic_;
  int order_;
  std::size_t stride_;
  std::vector<Value> table_, divisors_;
};

/// The arithmetic of GraphSeries for intervals.
class IntervalSums {
 public:
  using Value = Interval;

  static Interval constant(Interval value) { return value; }
  static Interval apply(Operation f, Interval a, Interval b) { return enclose(f, a, b); }
  void add(int factor, Interval x) { sum_ += factor == 1 ? x : factor == -1 ? -x : x * static_cast<double>(factor); }
  void add(int factor, const Interval& x, const Interval& y) { add(factor, &x == &y ? sqr(x) : x * y); }
  Interval take(int divisor) {
    const Interval sum = std::exchange(sum_, {});
    return divisor == 1 ? sum : sum / Interval(divisor);
  }
  static Interval divisor(Interval x) { return x; }
  static Interval divide(Interval x, Interval divisor) { return x / divisor; }
  static Interval range(Interval x) { return x; }

 private:
  Interval sum_;
};

}  // namespace pincer::detail
