#include "evaluate/series.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>

#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr Interval one = unchecked(1, 1);

Interval or_entire(Interval x) { return x.is_empty() ? Interval::entire() : x; }

// An operation, its partial derivatives, theirs, and so on, as one graph in which each node's derivative is a sum of
// products of other nodes and its operands' derivatives (Lemma Series).
class Recurrence {
 public:
  explicit Recurrence(Op op) {
    const auto builder = std::make_shared<Builder>();
    const auto traced = [&](NodeId id) { return FunctionAccess::expression(builder, id); };
    const NodeId a = builder->variable(0);
    output_ = builder->apply(op, a, builder->variable(1));
    for (std::size_t& end : ends_) {
      end = builder->size();
      for (NodeId id = steps_.size(); id < end; ++id) {
        Step step{builder->node(id), builder->constant_value(id).value_or(Interval()), id == a};
        const std::span<const NodeId> inputs = step.node.inputs();
        step.varies =
            step.varies || std::any_of(inputs.begin(), inputs.end(), [this](NodeId k) { return steps_[k].varies; });
        if (step.varies && id != a) {
          const auto partials =
              derivatives(step.node.operation(), traced(inputs.front()), traced(inputs.back()), traced(id));
          for (std::size_t k = 0; k < inputs.size(); ++k) {
            if (steps_[inputs[k]].varies) step.partials[k] = FunctionAccess::node_in(*builder, partials[k]);
          }
        }
        steps_.push_back(step);
      }
    }
  }

  std::vector<Interval> operator()(Interval a, Interval b, int order) const {
    std::vector<Interval> table(ends_[order] * (order + 1));
    const auto at = [&](std::size_t id, int k) -> Interval& { return table[id * (order + 1) + k]; };
    at(0, 0) = a;
    at(1, 0) = b;
    if (order > 0) at(0, 1) = one;
    for (std::size_t id = 2; id < ends_[order]; ++id) {
      const Node& node = steps_[id].node;
      at(id, 0) = node.op == Op::constant ? steps_[id].constant
                                          : enclose(node.operation(), at(node.operands[0], 0), at(node.operands[1], 0));
    }
    for (int k = 1; k <= order; ++k) {
      for (std::size_t id = 2; id < ends_[order - k]; ++id) {
        // w' = Σ g·u' over operands u with partials g, so k·w_k = Σ Σ_j j·u_j·g_(k-j).
        const Step& step = steps_[id];
        Interval sum;
        for (std::size_t i = 0; i < step.node.inputs().size(); ++i) {
          const NodeId operand = step.node.operands[i];
          for (int j = 1; j <= k && steps_[operand].varies; ++j)
            sum += at(operand, j) * j * at(step.partials[i], k - j);
        }
        at(id, k) = sum / unchecked(k, k);
      }
    }
    return {&at(output_, 0), &at(output_, order) + 1};
  }

 private:
  struct Step {
    Node node;
    Interval constant;
    bool varies = false;
    std::array<NodeId, 2> partials{};
  };

  std::vector<Step> steps_;
  std::array<std::size_t, max_series_order + 1> ends_{};  // Order k needs the steps before ends_[k].
  NodeId output_ = 0;
};

// Each is built at its first use and never changed.
const Recurrence& recurrence_of(Op op) {
  struct Slot {
    std::once_flag once;
    std::unique_ptr<const Recurrence> recurrence;
  };
  static std::array<Slot, static_cast<std::size_t>(Op::select)> slots;
  Slot& slot = slots[static_cast<std::size_t>(op)];
  std::call_once(slot.once, [&] { slot.recurrence = std::make_unique<const Recurrence>(op); });
  return *slot.recurrence;
}

// Entry k is binomial(n, k)·a^(n - k).
std::vector<Interval> power_series(int n, Interval a, int order) {
  std::vector<Interval> coefficients(order + 1);
  Interval binomial = one;
  for (int k = 0; k <= order && (n < 0 || k <= n); ++k) {
    coefficients[k] = binomial * enclose({Op::pown, n - k}, a);
    binomial = binomial * (n - k) / unchecked(k + 1, k + 1);
  }
  return coefficients;
}

}  // namespace

std::vector<Interval> series(Operation f, Interval a, Interval b, int order) {
  std::vector<Interval> coefficients = f.op == Op::pown || f.op == Op::sqr
                                           ? power_series(f.op == Op::sqr ? 2 : f.exponent, a, order)
                                           : recurrence_of(f.op)(a, b, order);
  for (Interval& coefficient : coefficients) coefficient = or_entire(coefficient);
  return coefficients;
}

// Lemma Secant.
Interval secant_slope(Operation f, Interval a, Interval centre, Interval b) {
  if (f.op == Op::sqr) return a + centre;
  if (!a.is_bounded() || next_up(a.lo()) >= a.hi()) return Interval::entire();
  const bool is_smooth_inside = regularity(f, unchecked(next_up(a.lo()), next_down(a.hi())), b) == Regularity::smooth;
  if (!is_smooth_inside && f.op != Op::abs) return Interval::entire();

  const Interval curvature = is_smooth_inside ? series(f, a, b, 2)[2] : unchecked(0, infinity);
  Interval slope = Interval::entire();
  if (regularity(f, centre, b) == Regularity::smooth) {
    slope = derivatives(f, centre, b, enclose(f, centre, b))[0] + curvature * (a - centre);
  }
  if (curvature.lo() < 0 && curvature.hi() > 0) return slope;

  const auto secant = [&](double t, double t0) {
    const Interval rise = enclose(f, unchecked(t, t), b) - enclose(f, unchecked(t0, t0), b);
    return or_entire(rise / (unchecked(t, t) - t0));
  };
  const Interval left = secant(a.lo(), centre.lo());
  const Interval right = secant(a.hi(), centre.hi());
  return meet(slope, curvature.lo() >= 0 ? unchecked(left.lo(), right.hi()) : unchecked(right.lo(), left.hi()));
}

}  // namespace pincer::detail
