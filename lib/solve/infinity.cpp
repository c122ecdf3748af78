#include "solve/infinity.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::solving {
namespace {

// A value in factor·s^degree, where s >= 1 is the size of the largest coordinate.
struct Growth {
  Interval factor;
  int degree = 0;
};

constexpr int highest_degree = 1000;

class GrowthArithmetic {
 public:
  explicit GrowthArithmetic(Interval size) : size_(size) {}

  Interval factor_at(Growth x, int degree) const {
    return x.degree == degree ? x.factor : x.factor * pow(size_, x.degree - degree);
  }

  Growth apply(Operation f, Growth a, Growth b) const {
    const Growth result = apply_unlimited(f, a, b);
    return std::abs(result.degree) <= highest_degree ? result : Growth{factor_at(result, 0)};
  }

 private:
  Growth apply_unlimited(Operation f, Growth a, Growth b) const {
    const int degree = std::max(a.degree, b.degree);
    switch (f.op) {
      case Op::add:
      case Op::sub:
      case Op::min:
      case Op::max:
      case Op::hypot: return {enclose(f, factor_at(a, degree), factor_at(b, degree)), degree};
      case Op::neg:
      case Op::abs: return {enclose(f, a.factor), a.degree};
      case Op::mul: return {a.factor * b.factor, a.degree + b.degree};
      case Op::div: return {a.factor / b.factor, a.degree - b.degree};
      case Op::sqr: return {sqr(a.factor), 2 * a.degree};
      case Op::sqrt: return {sqrt(factor_at(a, (a.degree + 1) / 2 * 2)), (a.degree + 1) / 2};
      case Op::pown:
        if (std::abs(f.exponent) <= highest_degree) return {enclose(f, a.factor), f.exponent * a.degree};
        break;
      case Op::exp:
        // e^(c·s) >= (c·s)^16/16! > (c/8)^16·s^16 for c > 0.
        if (const double c = factor_at(a, 1).lo(); c > 0 && c < infinity)
          return {unchecked(pow(Interval(c) / 8, 16).lo(), infinity), 16};
        break;
      case Op::log:
        // log(C·s^d) = log C + d·log s, and log(s)/s falls beyond e.
        if (const double least = size_.lo(); a.degree > 0 && least >= 3) {
          return {log(a.factor) / size_ + a.degree * unchecked(0, (log(Interval(least)) / least).hi()), 1};
        }
        break;
      default: break;
    }
    return {enclose(f, factor_at(a, 0), factor_at(b, 0))};
  }

  Interval size_;
};

// Of the points at which the coordinate `largest_side` is the largest in size, and has this sign.
bool excludes(const Graph& graph, std::span<const Interval> targets, const Box& box, std::size_t largest_side,
              double sign, double least) {
  const Interval size = meet(box[largest_side] * sign, unchecked(least, infinity));
  if (size.is_empty()) return true;
  const GrowthArithmetic arithmetic(size);
  std::vector<Growth> values;
  for (const Node& node : graph.nodes) {
    if (node.op == Op::constant) {
      values.push_back({graph.constants[node.index].value});
    } else if (node.op == Op::select) {
      values.push_back({Interval::entire()});
    } else if (node.op != Op::variable) {
      values.push_back(arithmetic.apply(node.operation(), values[node.inputs().front()], values[node.inputs().back()]));
    } else if (const Interval side = box[node.index]; node.index == largest_side) {
      values.push_back({sign, 1});
    } else {
      values.push_back(side.magnitude() <= least ? Growth{side} : Growth{meet(side / size, unchecked(-1, 1)), 1});
    }
  }
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const Growth value = values[graph.outputs[i]];
    if (meet(value.factor, arithmetic.factor_at({targets[i]}, value.degree)).is_empty()) return true;
  }
  return false;
}

}  // namespace

bool is_excluded_by_growth(const Graph& graph, std::span<const Interval> targets, const Box& box) {
  double least = 0;
  for (const Interval side : box) least = std::max(least, side.mignitude());
  if (least < 1) return false;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!excludes(graph, targets, box, j, -1, least) || !excludes(graph, targets, box, j, 1, least)) return false;
  }
  return true;
}

}  // namespace pincer::detail::solving
